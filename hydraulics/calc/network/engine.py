"""The EPANET engine, opened on a network in l/s and metres and set to converge tightly."""

import locale
import os
import re
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from pathlib import Path
from typing import Any

import numpy as np

from calcnote import Problem, Text
from hydraulics.calc.network.equivalent import with_same_losses
from hydraulics.calc.network.inp import Names, engine_inp
from hydraulics.calc.network.model import NetworkData
from hydraulics.calc.network.solution import NoSolutionError
from hydraulics.calc.network.state import Floats, Indexes


class NodeValue(IntEnum):
    DEMAND = 9
    HEAD = 10
    PRESSURE = 11
    QUALITY = 12
    LEAST_VOLUME = 18
    VOLUME = 24
    DELIVERED = 31  # to consumers: `DEMAND` adds emitters and leaks
    WANTED = 32


class LinkValue(IntEnum):
    ROUGHNESS = 2
    INITIAL_STATUS = 4
    FLOW = 8
    VELOCITY = 9
    STATUS = 11
    SETTING = 12
    ENERGY = 13
    INNER_STATE = 16
    POWER = 18


class _Option(IntEnum):
    TRIALS = 0
    ACCURACY = 1
    HEAD_ERROR = 5
    FLOW_CHANGE = 6
    EXTRA_TRIALS = 14
    DAMP_LIMIT = 17


_TRIALS = 300
# Accuracy, and the accuracy from which steps are damped. Later pairs serve when valves hunt, or
# when rounding keeps the flows from settling any better.
_ATTEMPTS = ((1e-7, 0.0), (1e-6, 0.0), (1e-6, 0.01), (1e-5, 0.1), (1e-4, 0.1), (1e-3, 0.0))
# From a nearby solution, a looser accuracy is enough once every head loss is also checked.
_NEARBY_TRIALS, _NEARBY_ACCURACY, _NEARBY_HEAD_ERROR_M = 60, 1e-4, 1e-3
_FIRST_ERROR = 100  # lower codes are warnings
_UNBALANCED, _UNSTABLE, _ILL_CONDITIONED = 1, 2, 110
_FRESH_FLOWS = 10
_LOST_L_S, _LOST_SHARE = 0.1, 1e-3  # the share is of the largest flow
_MOST_CAUSES = 20
_LOCALE_LOCK = threading.Lock()
_REFUSED = Text("EPANET refuses this network: {cause}", "EPANET refuse ce réseau : {cause}")


class EngineError(Exception):
    pass


class Engine:
    """Arrays follow `network.points` and `network.links`, whatever order EPANET keeps them in.

    `call("setlinkvalue", index, …)` reaches the whole toolkit; `node_indexes` and `link_indexes`
    hold the indexes that it takes.
    """

    def __init__(self, toolkit: Any, handle: int) -> None:
        self._toolkit, self.handle = toolkit, handle
        self.node_indexes = self.link_indexes = np.zeros(0, dtype=np.intp)
        self._network = NetworkData()
        self._flows: Floats = np.zeros(0)
        self._node_order = self._link_order = self.node_indexes  # the same, from zero
        self._starts = self._ends = self.node_indexes  # of each link, in EPANET's own order

    def call(self, function: str, *arguments: Any) -> Any:
        code, *values = getattr(self._toolkit, f"EN_{function}")(self.handle, *arguments)
        if code >= _FIRST_ERROR:
            raise EngineError(code)
        return values[0] if len(values) == 1 else values

    def prepare(self, network: NetworkData, names: Names) -> None:
        self.node_indexes = self._indexes(self._toolkit.EN_getnodeindex, names.nodes.values())
        self.link_indexes = self._indexes(self._toolkit.EN_getlinkindex, names.links.values())
        self._node_order, self._link_order = self.node_indexes - 1, self.link_indexes - 1
        self._network = network
        # From a file in SI units, EPANET 2.3 converts kilowatts to horsepower twice, which gives
        # 1.341 times the head. A power set through the toolkit is converted once.
        for index, pump in zip(
            self.link_indexes[len(network.pipes) :], network.pumps, strict=False
        ):
            if pump.power_kw:
                self.call("setlinkvalue", int(index), LinkValue.POWER, pump.power_kw)
        ends = [self.call("getlinknodes", link + 1) for link in range(len(self.link_indexes))]
        self._starts, self._ends = np.array(ends, dtype=np.intp).reshape(-1, 2).T.copy() - 1
        for option in (_Option.FLOW_CHANGE, _Option.EXTRA_TRIALS):
            self.call("setoption", option, 0)
        self._aim_at(*_ATTEMPTS[0])
        self.call("openH")

    def solve(self) -> bool:
        """Solve time zero afresh, as tightly as it will converge. False if it will not."""
        for attempt in _ATTEMPTS:
            self._aim_at(*attempt)
            self.call("initH", _FRESH_FLOWS)
            code = self._toolkit.EN_runH(self.handle)[0]
            if code >= _FIRST_ERROR and (code != _ILL_CONDITIONED or attempt is _ATTEMPTS[-1]):
                raise EngineError(code)
            if self._is_sound(code):
                return bool(np.isfinite(self.node_values(NodeValue.HEAD)).all())
        return False

    def solve_nearby(self, *, insist: bool = False) -> bool:
        """Solve the present instant from the present flows and statuses, after a small change."""
        self._aim_at(_NEARBY_ACCURACY, 0.0, _NEARBY_TRIALS, _NEARBY_HEAD_ERROR_M)
        if self._is_sound(self._toolkit.EN_runH(self.handle)[0]):
            return True
        for attempt in _ATTEMPTS[-3:] if insist else ():
            self._aim_at(*attempt, _NEARBY_TRIALS)
            if self._is_sound(self._toolkit.EN_runH(self.handle)[0]):
                return True
        return False

    def keeps_water(self) -> bool:
        """False if some node does not balance, which EPANET can leave without any warning.

        A pressure valve may give more than it takes, and a demand that is cut off is drawn
        through the closed links.
        """
        flow = self._flows = self._values(self._toolkit.EN_getlinkvalues_NPY, LinkValue.FLOW)
        gaps = self._values(self._toolkit.EN_getnodevalues_NPY, NodeValue.DEMAND)
        gaps += np.bincount(self._starts, flow, len(gaps))
        gaps -= np.bincount(self._ends, flow, len(gaps))
        worst = np.abs(gaps).max()
        return bool(worst <= _LOST_L_S or worst <= _LOST_L_S + _LOST_SHARE * np.abs(flow).max())

    def node_values(self, value: int) -> Floats:
        return self._values(self._toolkit.EN_getnodevalues_NPY, value)[self._node_order]

    def link_values(self, value: int) -> Floats:
        return self._values(self._toolkit.EN_getlinkvalues_NPY, value)[self._link_order]

    def solved_flows(self) -> Floats:
        """Those of the last solve, which has read them already to check them."""
        return self._flows[self._link_order]

    def link_positions(self, identifiers: Iterable[str]) -> Indexes:
        position = {link.id: index for index, link in enumerate(self._network.links)}
        return np.array([position[name] for name in identifiers], dtype=np.intp)

    def remove_demands(self, nodes: Iterable[int]) -> list[tuple[int, int, float]]:
        """Gives what `restore_demands` takes to undo it."""
        removed = [
            (index, category, self.call("getbasedemand", index, category))
            for index in self.node_indexes[list(nodes)].tolist()
            for category in range(1, self.call("getnumdemands", index) + 1)
        ]
        self.restore_demands((index, category, 0.0) for index, category, _ in removed)
        return removed

    def restore_demands(self, demands: Iterable[tuple[int, int, float]]) -> None:
        for demand in demands:
            self.call("setbasedemand", *demand)

    def _values(self, getter: Any, value: int) -> Floats:
        code, values = getter(self.handle, value)
        if code >= _FIRST_ERROR:
            raise EngineError(code)
        return np.asarray(values, dtype=float)

    def _is_sound(self, code: int) -> bool:
        # The binding of EN_getstatistic is unusable in epanet-plus 0.3: go by the warning.
        return code not in (_UNBALANCED, _UNSTABLE) and code < _FIRST_ERROR and self.keeps_water()

    def _indexes(self, find: Any, names: Iterable[str]) -> Indexes:
        return np.array([find(self.handle, name)[1] for name in names], dtype=np.intp)

    def _aim_at(
        self, accuracy: float, damp_limit: float, trials: int = _TRIALS, head_error_m: float = 0.0
    ) -> None:
        set_option, handle = self._toolkit.EN_setoption, self.handle
        set_option(handle, _Option.ACCURACY, accuracy)
        set_option(handle, _Option.DAMP_LIMIT, damp_limit)
        set_option(handle, _Option.TRIALS, trials)
        set_option(handle, _Option.HEAD_ERROR, head_error_m)


def engine_version() -> str:
    import epanet

    number = epanet.EN_getversion()[1]
    return f"{number // 10_000}.{number // 100 % 100}.{number % 100}"


@contextmanager
def open_engine(network: NetworkData) -> Iterator[Engine]:
    """Hydraulics are open on entry. An error of EPANET's leaves as a `NoSolutionError`.

    A law that EPANET lacks is fitted at 1 m/s; pass `with_same_losses(network, velocity)` to do better.
    """
    import epanet

    network = with_same_losses(network)
    text, names = engine_inp(network)
    with tempfile.TemporaryDirectory(prefix="foggara-") as folder:
        model, report = Path(folder, "network.inp"), Path(folder, "network.rpt")
        with decimal_points():
            handle = epanet.EN_createproject()[1]
        engine = Engine(epanet, handle)
        try:
            try:
                with decimal_points():
                    _load(engine, text, model, report)
                engine.prepare(network, names)
                yield engine
            finally:
                epanet.EN_closeH(handle)
                epanet.EN_deleteproject(handle)  # this also completes the report
        except EngineError as error:
            causes = _causes(report, names) or [epanet.EN_geterror(error.args[0])[1]]
            raise NoSolutionError(*(Problem(_REFUSED.format(cause=c)) for c in causes)) from None


def _load(engine: Engine, text: str, model: Path, report: Path) -> None:
    if str(model).isascii():
        model.write_text(text, encoding="ascii")
        engine.call("open", str(model), str(report), "")
    else:  # on Windows the engine cannot open such a path; without a report, errors say less
        engine.call("openfrombuffer", text, "", os.devnull, "")


@contextmanager
def decimal_points() -> Iterator[None]:
    """EPANET switches the whole process to the system's decimal mark, then may misread its file."""
    with _LOCALE_LOCK:
        before = locale.setlocale(locale.LC_NUMERIC)
        locale.setlocale(locale.LC_NUMERIC, "C")
        try:
            yield
        finally:
            locale.setlocale(locale.LC_NUMERIC, before)


def _causes(report: Path, names: Names) -> list[str]:
    """The errors of the report, each with the line that it quotes, under the user's identifiers."""
    text = report.read_text(encoding="ascii", errors="replace") if report.exists() else ""
    own = {
        name: identifier
        for group in ("nodes", "links", "curves", "patterns", "rules")
        for name, identifier in names.back(group).items()
    }
    errors = re.findall(
        r"(?:Error (?!200)\d+:.*(?<=:)\n.*|Error (?!200)\d+:.*|.*ill-conditioned.*)", text
    )
    causes = (
        re.sub(r"\b[NLCPR]\d+\b", lambda n: own.get(n[0], n[0]), " ".join(e.split()))
        for e in errors
    )
    return list(dict.fromkeys(causes))[:_MOST_CAUSES]
