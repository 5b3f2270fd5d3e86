"""The `criticality` calculation."""

from dataclasses import dataclass

import numpy as np

from calcnote import (
    InputError,
    Monitor,
    Note,
    NoteBuilder,
    Quantity,
    Text,
    calculation,
    field,
    from_rule,
    listing,
)
from calcnote.figures import Plan
from calcnote.tables import number_column, text_column
from hydraulics.calc.analyses.criticality.outages import (
    SOLVES_EACH,
    outage_part,
    present_supply,
    wanted_l_s,
)
from hydraulics.calc.analyses.layout import ASSUMPTIONS, CHECKS, METHOD, MOST_ROWS, RESULTS
from hydraulics.calc.analyses.loads import write_design_load
from hydraulics.calc.analyses.pressure_driven import pressure_driven, write_relation
from hydraulics.calc.analyses.trials import open_trials, shared_out, write_engine
from hydraulics.calc.counting import counted
from hydraulics.calc.network import rules
from hydraulics.calc.network.inputs import LIMITS
from hydraulics.calc.network.load import PIPES, NetworkUnderLoad, require_known
from hydraulics.calc.network.model import columns
from hydraulics.calc.network.model.columns import Name
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.plan import bare_plan, theme
from hydraulics.calc.network.solve import require_solvable
from hydraulics.calc.network.state import Floats, State

TITLE = Text("Criticality of the pipes", "Criticité des conduites")
_SHARE = Text("Share of the demand lost", "Part de la demande perdue")
_CUT_OFF = Text("Demand cut off", "Demande isolée")
_SHORT = Text("Lost for want of pressure", "Perdue par manque de pression")
_NOTHING = Text(
    "The network needs a pipe and a demand for an outage to cost anything.",
    "Il faut au moins un tronçon et une demande pour évaluer l'effet d'une coupure.",
)
_METHOD = Text(
    "Each pipe is closed in turn, alone, and the network is solved by EPANET at time zero. Consumers that no longer have any way to a source are cut off; the others receive what their pressure allows. Only what is lost beyond the normal state is counted. Tanks keep their level, so a pipe that only fills one loses nothing here.",
    "Chaque tronçon est fermé à son tour, seul, et le réseau est calculé par EPANET à l'instant initial. Les abonnés qui ne sont plus reliés à aucune source sont isolés ; les autres reçoivent ce que permet leur pression. Seul est compté ce qui manque en plus de l'état normal. Les réservoirs gardent leur niveau : un tronçon qui ne fait que les remplir ne prive ici personne.",
)
_WORST = Text(
    "The most critical pipe is {pipe}: without it, {lost} are not delivered, {share} of the demand.",
    "Le tronçon le plus critique est {pipe} : sans lui, {lost} ne sont plus distribués, soit {share} de la demande.",
)
_COUNTS = Text(
    "Of {tried}, an outage cuts consumers off for {cutting}, only lowers the pressure too far for {lowering}, and deprives no one for {harmless}.",
    "Sur {tried}, la coupure isole des abonnés dans {cutting} cas, fait seulement trop baisser la pression dans {lowering} cas, et ne prive personne dans {harmless} cas.",
)
_ALREADY_SHORT = Text(
    "With every pipe in service, {lacking} of the demand already cannot be delivered.",
    "Tous les tronçons étant en service, {lacking} de la demande ne peuvent déjà pas être distribués.",
)
_UNSOLVED = Text(
    "Without one of these pipes, the network has no balanced state. Only the demand that they cut off is known: {names}.",
    "Sans l'un de ces tronçons, le réseau n'a pas d'état équilibré. Seule est connue la demande qu'ils isolent : {names}.",
)


class CriticalityInputs(NetworkUnderLoad):
    tried_pipes: list[Name] = field(
        Text("Pipes to take out", "Tronçons à couper"),
        default=[],
        max_length=columns.MOST_ROWS,
        group=LIMITS,
        help=Text("Left empty, each of them in turn.", "À défaut, chacun à son tour."),
    )
    min_pressure_m: float = from_rule(rules.MIN_PRESSURE, group=LIMITS)
    max_lost_percent: float = field(
        Text("Demand that one break may cost", "Demande perdue admise pour une casse"),
        "%",
        default=25,
        ge=0,
        le=100,
        group=LIMITS,
    )


@dataclass(frozen=True)
class _Losses:
    """Arrays follow `pipes`, the positions of those tried; NaN where there was no solution."""

    state: State
    pipes: list[int]
    cut_off_l_s: Floats
    short_l_s: Floats
    cut_off_nodes: Floats
    short_nodes: Floats

    @property
    def names(self) -> list[str]:
        return [self.state.link_ids[pipe] for pipe in self.pipes]

    @property
    def lost_l_s(self) -> Floats:
        return self.cut_off_l_s + self.short_l_s

    @property
    def percent(self) -> Floats:
        return np.round(100 * self.lost_l_s / wanted_l_s(self.state).sum(), 9)

    @property
    def worst_first(self) -> list[int]:
        return list(np.argsort(-np.fmax(self.lost_l_s, self.cut_off_l_s), kind="stable"))


@calculation(
    "criticality",
    TITLE,
    Text(
        "The demand that is lost with each pipe out of service.",
        "Demande non desservie quand chaque tronçon est hors service.",
    ),
    stage="network",
    key_figure="max_lost_percent",
    pace="long",
    dataset="network",
    order=70,
)
def criticality(inputs: CriticalityInputs, monitor: Monitor) -> Note:
    network = pressure_driven(inputs.loaded(), inputs.min_pressure_m)
    require_solvable(network)
    state = State(network)
    names = state.link_ids[state.pipes]
    require_known(inputs, "tried_pipes", inputs.tried_pipes, names, PIPES)
    if not (names and wanted_l_s(state).any()):
        raise InputError(_NOTHING)
    with open_trials(state) as trials:
        delivered = float(present_supply(trials, trials.base.cut_off)[0].sum())
    pipes = [state.link_index[name] for name in dict.fromkeys(inputs.tried_pipes or names)]
    monitor.report(0, Text("Closing each pipe", "Coupure de chaque tronçon"))
    found = shared_out(monitor, outage_part, state, None, pipes, SOLVES_EACH)
    return _note(inputs, _Losses(state, pipes, *np.array(found, dtype=float).T), delivered)


def _note(inputs: CriticalityInputs, losses: _Losses, delivered_l_s: float) -> Note:
    note, wanted = NoteBuilder(TITLE), float(wanted_l_s(losses.state).sum())
    _publish(note, losses)
    if wanted - delivered_l_s > 1e-3 * wanted:
        note.warning(_ALREADY_SHORT.format(lacking=Quantity(wanted - delivered_l_s, "l/s", 2)))
    note.heading(ASSUMPTIONS)
    write_design_load(note, inputs)
    demand = note.given("Q", wanted, "l/s", words.TOTAL_DEMAND, 2, result="total_demand_l_s")
    note.heading(METHOD)
    note.paragraph(_METHOD)
    write_relation(note, losses.state.network)
    write_engine(note, losses.state)
    note.heading(RESULTS)
    note.add(_plan(losses))
    order = losses.worst_first
    title = Text("The most critical pipes", "Tronçons les plus critiques")
    harmful = [row for row in order if losses.lost_l_s[row] != 0]
    if harmful:
        _write_table(note, inputs, losses, title, harmful[:MOST_ROWS], "critical-pipes")
    label = Text("Largest demand lost", "Plus forte demande perdue")
    lost = note.given("ΔQ", losses.lost_l_s[order[0]], "l/s", label, 2, result="max_lost_l_s")
    label = Text("Largest share of the demand lost", "Plus forte part de la demande perdue")
    note.step("τ", 100 * lost / demand, "%", label, 1, result="max_lost_percent")
    note.heading(CHECKS)
    note.check_each(
        "lost-demand",
        Text("Demand lost with one pipe out", "Demande perdue pour un tronçon coupé"),
        dict(zip(losses.names, losses.percent.tolist(), strict=True)),
        "<=",
        inputs.max_lost_percent,
        "%",
        remedy=Text(
            "Close a loop round this pipe, double it, enlarge the other way round, or store water beyond it.",
            "Mailler autour de ce tronçon, le doubler, renforcer l'autre cheminement, ou prévoir une réserve à l'aval.",
        ),
    )
    if len(harmful) > MOST_ROWS:
        title = Text(
            "All pipes whose outage deprives someone",
            "Ensemble des tronçons dont la coupure prive des abonnés",
        )
        note.heading(title, annex=True)
        _write_table(note, inputs, losses, title, harmful, "all-pipes")
    return note.build()


def _publish(note: NoteBuilder, losses: _Losses) -> None:
    names, lost, percent = losses.names, losses.lost_l_s, losses.percent
    figures = {
        "cut_off_l_s": losses.cut_off_l_s,
        "short_l_s": losses.short_l_s,
        "lost_l_s": lost,
        "lost_percent": percent,
    }
    rows = (dict(zip(figures, row, strict=True)) for row in zip(*figures.values(), strict=True))
    note.result("pipes", dict(zip(names, rows, strict=True)))
    worst = losses.worst_first[0]
    note.result("worst_pipe", names[worst] if lost[worst] != 0 else None)
    if lost[worst] > 0:
        sizes = {"lost": Quantity(lost[worst], "l/s", 2), "share": Quantity(percent[worst], "%", 1)}
        note.finding(_WORST.format(pipe=names[worst], **sizes))
    cuts = losses.cut_off_l_s > 0
    counts = {"cutting": cuts, "lowering": ~cuts & (lost > 0), "harmless": lost == 0}
    tried = counted(len(names), "pipe{s} tried", "tronçon{s} essayé{s}")
    note.finding(_COUNTS.format(tried=tried, **{k: int(v.sum()) for k, v in counts.items()}))
    label = Text("Pipes that cut consumers off", "Tronçons qui isolent des abonnés")
    note.result("cutting_count", int(cuts.sum()), label, decimals=0)
    if unsolved := [names[row] for row in np.flatnonzero(np.isnan(lost))]:
        note.warning(_UNSOLVED.format(names=listing(unsolved)))


def _plan(losses: _Losses) -> Plan:
    plan, total = bare_plan(losses.state), wanted_l_s(losses.state).sum()
    plan.key, plan.title = (
        "plan",
        Text("Demand lost with each pipe out", "Demande perdue selon le tronçon coupé"),
    )
    shares = [0.1, 1, 5, 25]
    flows = [float(f"{total * share / 100:.2g}") for share in shares]
    for label, unit, values, breaks in (
        (Text("Demand lost", "Demande perdue"), "%", losses.percent, shares),
        (_CUT_OFF, "l/s", losses.cut_off_l_s, flows),
        (_SHORT, "l/s", losses.short_l_s, flows),
    ):
        by_link = np.full(len(plan.link_ids), np.nan)
        by_link[losses.pipes] = values
        plan.link_themes.append(theme(label, unit, by_link, breaks, 1 if unit == "%" else 2))
    return plan


def _write_table(
    note: NoteBuilder,
    inputs: CriticalityInputs,
    losses: _Losses,
    title: Text,
    rows: list[int],
    key: str,
) -> None:
    pipes = [losses.state.network.pipes[losses.pipes[row]] for row in rows]
    percent = losses.percent[rows]
    too_much = np.flatnonzero(percent > inputs.max_lost_percent)
    note.table(
        title,
        text_column(words.PIPE, (pipe.id for pipe in pipes)),
        number_column(words.LENGTH, (pipe.length_m for pipe in pipes), "m", 0),
        number_column(words.BORE, (pipe.diameter_mm for pipe in pipes), "mm", 1),
        number_column(Text("Nodes cut off", "Nœuds isolés"), losses.cut_off_nodes[rows], "", 0),
        number_column(_CUT_OFF, losses.cut_off_l_s[rows], "l/s"),
        number_column(Text("Nodes short", "Nœuds mal desservis"), losses.short_nodes[rows], "", 0),
        number_column(_SHORT, losses.short_l_s[rows], "l/s"),
        number_column(_SHARE, percent, "%", 1, flagged=too_much),
        key=key,
    )
