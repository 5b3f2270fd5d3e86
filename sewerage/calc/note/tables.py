"""The design table, collector by collector and from upstream."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from calcnote import Label, NoteBuilder, Quantity, Text
from calcnote.tables import Column, number_column, text_column
from sewerage.calc.inputs import CheckInputs
from sewerage.calc.note import words
from sewerage.calc.review import Review
from sewerage.calc.sections import Floats
from sewerage.calc.tree import Tree

_MOST_ROWS_IN_CHAPTER = 100
_PIECE = re.compile(r"(.+/)(\d+)")  # as the design names the pieces of a pipe that it cuts


@contextmanager
def is_long(note: NoteBuilder, rows: int, most: int = _MOST_ROWS_IN_CHAPTER) -> Iterator[None]:
    """Send what is written meanwhile to the annexes, if it has many rows."""
    detail = note.detail
    note.detail = "annex" if rows > most else detail
    yield
    note.detail = detail


class Rows:
    """Turns arrays by pipe into columns in reading order.

    Consecutive pieces of one pipe share a row, which shows their greatest values, where they agree
    in each array of `alike`. Without any, each piece has its own row.
    """

    def __init__(self, tree: Tree, *alike: np.ndarray) -> None:
        self.tree = tree
        self.order = [index for run in tree.collectors.values() for index in run]
        pieces = [_PIECE.fullmatch(tree.ids[index]) for index in self.order]
        stems = [piece[1] if piece and alike else at for at, piece in enumerate(pieces)]
        names = [name for name, run in tree.collectors.items() for _ in run]
        shown = (np.nan_to_num(values[self.order]).tolist() for values in alike)
        keys = list(zip(names, stems, *shown, strict=True))
        self._starts = [at for at, key in enumerate(keys) if not at or key != keys[at - 1]]
        self._collectors = [names[at] for at in self._starts]
        self.firsts = [self.order[at] for at in self._starts]
        self.lasts = [self.order[at - 1] for at in (*self._starts[1:], len(keys))]

    def gathered(self, values: np.ndarray, by: np.ufunc = np.maximum) -> np.ndarray:
        return by.reduceat(values[self.order], self._starts)

    def numbers(
        self,
        label: Label,
        values: Floats,
        unit: str = "",
        decimals: int = 2,
        failing: np.ndarray | None = None,
    ) -> Column:
        flagged = () if failing is None else np.flatnonzero(self.gathered(failing))
        return number_column(label, self.gathered(values).tolist(), unit, decimals, flagged=flagged)

    def texts(self, label: Label, values: Sequence[Label]) -> Column:
        return text_column(label, [values[index] for index in self.firsts])

    def _name(self, first: int, last: int) -> Label:
        name, end = self.tree.ids[first], self.tree.ids[last].rpartition("/")[2]
        run = Text("{name} to {end}", "{name} à {end}")
        return name if first == last else run.format(name=name, end=end)

    def write(self, note: NoteBuilder, title: Text, *columns: Column, remark: Label = "") -> None:
        with is_long(note, len(self.firsts)):
            note.table(
                title,
                text_column(Text("Coll.", "Coll."), self._collectors),
                text_column(words.PIPE, map(self._name, self.firsts, self.lasts)),
                *columns,
                remark=remark,
            )


def _over(values: Floats, limit: float) -> np.ndarray:
    return values > limit * (1 + 1e-9)


def _under(values: Floats, limit: float) -> np.ndarray:
    return values < limit * (1 - 1e-9)


def write_flows(note: NoteBuilder, review: Review) -> None:
    tree, storm = review.tree, review.storm
    rows = Rows(tree, review.flow_l_s.round(1), storm.area_ha)
    columns = [
        rows.texts(Text("From", "Amont"), [pipe.from_node for pipe in tree.pipes]),
        text_column(Text("To", "Aval"), [tree.pipes[index].to_node for index in rows.lasts]),
        number_column("L", rows.gathered(tree.length, np.add).tolist(), "m", 1),
    ]
    decimals, has_both = words.flow_decimals(review.flow_l_s), bool(review.wastewater.peak.any())
    if storm.surfaces:
        columns.append(rows.numbers("ΣA", storm.area_ha, "ha"))
        columns.append(rows.numbers("ΣC·A", storm.active_ha, "ha"))
        if review.inputs.storm_method == "rational-time":
            columns.append(rows.numbers("tc", storm.minutes, "min", 1))
            columns.append(rows.numbers("i", storm.intensity_l_s_ha, "l/s/ha", 1))
        if has_both:
            peak = Text("Peak wastewater", "Eaux usées en pointe")
            columns.append(rows.numbers(words.STORM_FLOW, storm.flow_l_s, "l/s", decimals))
            columns.append(rows.numbers(peak, review.wastewater.peak, "l/s", max(decimals, 1)))
    columns.append(rows.numbers(words.FLOW, review.flow_l_s, "l/s", decimals))
    rows.write(note, Text("Accumulated flows", "Débits cumulés"), *columns)


def write_collectors(note: NoteBuilder, review: Review) -> None:
    """The network at a glance."""
    tree, runs = review.tree, list(review.tree.collectors.values())

    def extremes(label: Label, values: Floats, unit: str, decimals: int) -> Column:
        cells: list[Label] = []
        for run in runs:
            low, high = (Quantity(float(pick(values[run])), "", decimals) for pick in (min, max))
            alike = np.ptp(values[run].round(decimals)) == 0
            wording = Text("{low}", "{low}") if alike else Text("{low} to {high}", "{low} à {high}")
            cells.append(wording.format(low=low, high=high))
        return Column(label=label, kind="number", values=[*cells], unit=unit)

    def greatest(en: str, fr: str, values: Floats, unit: str, decimals: int) -> Column:
        return number_column(Text(en, fr), [values[run].max() for run in runs], unit, decimals)

    lengths, depths = (
        [tree.length[run].sum() for run in runs],
        np.maximum(tree.depth_up, tree.depth_down),
    )
    total = sum(lengths) if len(runs) > 1 else None
    with is_long(note, len(runs)):
        note.table(
            Text("The collectors at a glance", "Caractéristiques des collecteurs"),
            text_column(
                words.COLLECTOR, tree.collectors, Text("Total", "Total") if total else None
            ),
            text_column(Text("From", "Amont"), [tree.pipes[run[0]].from_node for run in runs]),
            text_column(Text("To", "Aval"), [tree.pipes[run[-1]].to_node for run in runs]),
            number_column(words.LENGTH, lengths, "m", 0, footer=total),
            extremes(Text("Diameters", "Diamètres"), 1000 * tree.height, "mm", 0),
            extremes(Text("Slopes", "Pentes"), 100 * tree.slope, "%", 2),
            greatest(
                "Greatest flow",
                "Débit maximal",
                review.flow_l_s,
                "l/s",
                words.flow_decimals(review.flow_l_s),
            ),
            greatest("Greatest velocity", "Vitesse maximale", review.velocity, "m/s", 2),
            greatest("Greatest depth", "Profondeur maximale", depths, "m", 2),
            key="collectors",
        )


def write_hydraulics(note: NoteBuilder, review: Review, limits: CheckInputs) -> None:
    tree, decimals = review.tree, words.flow_decimals(review.flow_l_s)
    rows = Rows(tree, tree.height, tree.slope.round(7), review.flow_l_s.round(decimals))
    load = review.flow_l_s / np.where(review.full_flow_l_s > 0, review.full_flow_l_s, np.nan)
    cleansing = [(rule, rule.velocity(tree.conduits, review.fall)) for rule in limits.cleansing]
    too_fast = _over(review.velocity, limits.max_velocity_m_s)
    rows.write(
        note,
        Text("Hydraulic design table", "Calcul hydraulique des tronçons"),
        rows.texts(words.SECTION, [words.section_name(pipe) for pipe in tree.pipes]),
        rows.numbers(
            words.SLOPE, (100 * tree.slope).round(6), "%", 2, _under(tree.slope, limits.min_slope)
        ),
        rows.numbers("Q", review.flow_l_s, "l/s", decimals, review.overloaded),
        rows.numbers(Text("Qf", "Qps"), review.full_flow_l_s, "l/s", decimals),
        rows.numbers(Text("Vf", "Vps"), review.full_velocity, "m/s"),
        rows.numbers(Text("Q/Qf", "Q/Qps"), load, "", 2, review.overloaded),
        rows.numbers("h/D", review.filling, "", 2, _over(review.filling, limits.max_filling)),
        rows.numbers("h", 1000 * review.filling * tree.height, "mm", 0),
        rows.numbers("V", review.velocity, "m/s", 2, too_fast),
        *(
            rows.numbers(rule.heading, values, "m/s", 2, _under(values, rule.least_m_s))
            for rule, values in cleansing
        ),
        remark=Text(
            "Qf, Vf: flow and velocity at full section. An overloaded pipe is shown running full.",
            "Qps, Vps : débit et vitesse à pleine section. Un tronçon saturé est compté en charge.",
        ),
    )


def write_levels(note: NoteBuilder, review: Review, limits: CheckInputs) -> None:
    rows, tree = Rows(review.tree), review.tree
    depths = [
        rows.numbers(label, depth, "m", 2, _over(depth, limits.max_depth_m))
        for label, depth in (
            (Text("Depth up", "Prof. amont"), tree.depth_up),
            (Text("Depth down", "Prof. aval"), tree.depth_down),
        )
    ]
    rows.write(
        note,
        Text("Levels", "Calage altimétrique"),
        rows.numbers(Text("Ground up", "TN amont"), tree.ground_up, "m"),
        rows.numbers(Text("Ground down", "TN aval"), tree.ground_down, "m"),
        rows.numbers(Text("Invert up", "Fil d'eau amont"), tree.invert_up, "m"),
        rows.numbers(Text("Invert down", "Fil d'eau aval"), tree.invert_down, "m"),
        *depths,
        rows.numbers(
            Text("Least cover", "Couverture minimale"),
            tree.cover,
            "m",
            2,
            _under(tree.cover, limits.min_cover_m),
        ),
        rows.numbers(
            Text("Drop at the end", "Chute à l'aval"),
            np.where(tree.drop.round(3) == 0, np.nan, tree.drop),
            "m",
            2,
            tree.backfalls,
        ),
        remark=Text(
            "Depths are to the invert. Cover is to the inside crown: the wall of the pipe lies within it.",
            "Les profondeurs sont prises au fil d'eau. La couverture est comptée sur la génératrice supérieure intérieure : elle comprend l'épaisseur du tuyau.",
        ),
    )
