"""The `sewer-simulation` calculation: SWMM's dynamic wave as a second opinion."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calcnote import Monitor, Note, NoteBuilder, Quantity, Text, calculation, listing
from calcnote.expression import ratio, sqrt, symbol
from calcnote.figures import Axis, Chart, Series
from calcnote.tables import Column
from sewerage.calc.note import words
from sewerage.calc.note.profile import WaterLine, write_profiles
from sewerage.calc.note.tables import Rows
from sewerage.calc.review import Review
from sewerage.calc.sections import Floats
from sewerage.calc.swmm import scenarios
from sewerage.calc.swmm.engine import Simulation, simulate
from sewerage.calc.swmm.scenarios import SimulationInputs
from sewerage.calc.tree import Tree

TITLE = Text("Simulation of the sewers (SWMM)", "Simulation des collecteurs (SWMM)")
_STEADY = Text("Steady design flows", "Débits de calcul permanents")
_STORM = Text("Design storm", "Pluie de projet")
_FLOW = Text("Flow in SWMM", "Débit SWMM")
_CONTINUITY = Text("Continuity error", "Erreur de continuité")
_SURCHARGE_M = 0.005  # above the crown, beyond the engine's own tolerance
_MOST_POINTS = 400
_MARGIN_STEP = 10  # %


@dataclass(frozen=True)
class Outcome:
    """The steady run is read at its end, the storm at its worst."""

    key: str
    title: Text
    review: Review
    run: Simulation
    margin_percent: int = 0  # on the storm flows, that would keep the pipes from surcharging

    def _named(self, name: str) -> str:
        return name if self.key == "steady" else f"max_{name}"

    @cached_property
    def flow(self) -> Floats:
        return self.run.links(self._named("flow"))

    @cached_property
    def depth(self) -> Floats:
        return self.run.links(self._named("depth"))

    @cached_property
    def levels(self) -> tuple[Floats, Floats]:
        """At both ends. Over a drop, the water in a pipe stands above that of the manhole."""
        tree = self.review.tree
        up, down = self.run.heads(self._named("head")), self.run.tails(self._named("head"))
        up = np.maximum(up, tree.invert_up)
        falling = np.clip(
            2 * self.depth - np.minimum(up - tree.invert_up, tree.height), 0, tree.height
        )
        return up, np.maximum(down, tree.invert_down + falling * (tree.drop > 0))

    @cached_property
    def surcharge(self) -> Floats:
        tree, (up, down) = self.review.tree, self.levels
        return np.maximum(np.maximum(up - tree.invert_up, down - tree.invert_down) - tree.height, 0)

    @property
    def surcharged(self) -> list[str]:
        return [self.review.tree.ids[at] for at in np.flatnonzero(self.surcharge > _SURCHARGE_M)]

    @property
    def least_freeboard(self) -> float:
        """Below the ground, along the pipes under pressure."""
        tree, (up, down) = self.review.tree, self.levels
        freeboard = np.minimum(tree.ground_up - up, tree.ground_down - down)
        return max(float(freeboard[self.surcharge > _SURCHARGE_M].min()), 0)

    @cached_property
    def flooded(self) -> dict[str, float]:
        """Volumes lost, by manhole."""
        pipes, found = self.review.tree.pipes, dict[str, float]()
        for end, volumes in (
            ("to_node", self.run.tails("flood_volume")),
            ("from_node", self.run.heads("flood_volume")),
        ):
            found |= {
                getattr(pipes[at], end): float(volumes[at]) for at in np.flatnonzero(volumes > 0.01)
            }
        return found

    @property
    def under(self) -> Text:
        if self.key == "steady":
            return Text("Under the steady design flows", "Sous les débits de calcul permanents")
        return Text("Under the design storm", "Sous la pluie de projet")

    @property
    def water_line(self) -> WaterLine:
        return self.title, *self.levels


@calculation(
    "sewer-simulation",
    TITLE,
    Text(
        "Runs the network, drawn or designed, in SWMM's dynamic wave: surcharge, flooding, water lines.",
        "Simule le réseau, saisi ou dimensionné, par l'onde dynamique de SWMM : mises en charge, débordements, lignes d'eau.",
    ),
    stage="sewers",
    key_figure="surcharged_count",
    pace="quick",
    dataset="sewer",
    order=40,
)
def sewer_simulation(inputs: SimulationInputs, monitor: Monitor) -> Note:
    review, note = inputs.reviewed(), NoteBuilder(TITLE)
    loads = [
        ("steady", _STEADY, scenarios.steady(inputs, review)),
        ("storm", _STORM, scenarios.storm(inputs, review)),
    ]
    outcomes = [
        Outcome(key, title, review, simulate(review.tree, scenario, monitor, 0.1 + 0.35 * at))
        for at, (key, title, scenario) in enumerate(loads)
        if scenario
    ]
    if outcomes[-1].key == "storm":
        outcomes[-1] = replace(outcomes[-1], margin_percent=_margin(outcomes[-1], monitor))
    note.engine("SWMM", outcomes[0].run.raw["version"])
    _write_method(note, inputs)
    for outcome in outcomes:
        note.heading(outcome.title)
        _publish(note, outcome)
        (_write_steady if outcome.key == "steady" else _write_storm)(note, outcome)
    surcharged = {name for outcome in outcomes for name in outcome.surcharged}
    note.result(
        "surcharged_count",
        len(surcharged),
        Text("Surcharged pipes", "Tronçons en charge"),
        decimals=0,
    )
    write_profiles(note, review, [outcome.water_line for outcome in outcomes], of_water=True)
    note.heading(words.CHECKS)
    for outcome in outcomes:
        _write_checks(note, inputs, outcome)
    return note.build()


def _margin(storm: Outcome, monitor: Monitor) -> int:
    """Full pipes hold the peaks back, so these are read from a run in pipes that none can fill."""
    review, network = storm.review, storm.review.inputs
    if not storm.surcharged or (storm.flow <= 1.02 * review.flow_l_s).all():
        return 0
    pipes = [
        row.model_copy(update={"diameter_mm": 2 * (row.diameter_mm or 0)}) for row in network.pipes
    ]
    tree = Tree(network.model_copy(update={"pipes": pipes}))
    peaks = simulate(tree, storm.run.model.scenario, monitor, 0.8).links("max_flow")
    designed = review.storm.flow_l_s
    overrun = (peaks > review.full_flow_l_s) & ~review.overloaded & (designed > 0)
    excess = (peaks - review.flow_l_s)[overrun] / designed[overrun]
    return _MARGIN_STEP * math.ceil(100 * excess.max(initial=0) / _MARGIN_STEP)


def _write_method(note: NoteBuilder, inputs: SimulationInputs) -> None:
    note.heading(words.ASSUMPTIONS)
    note.input(
        inputs.model_copy(update={"source": "design" if inputs.runs_design else "drawn"}), "source"
    )
    note.input(inputs, "routing_step_s")
    note.paragraph(
        Text(
            "SWMM solves the Saint-Venant equations, and so sees the backwater that uniform flow ignores. Outfalls run at normal depth, lift stations pass all that arrives, manholes lose no head, and water that floods is lost.",
            "SWMM résout les équations de Saint-Venant et voit donc les remous qu'ignore le régime uniforme. Les exutoires sont à la hauteur normale, les postes relèvent tout ce qui arrive, les regards sont sans perte de charge et l'eau qui déborde est perdue.",
        )
    )
    label = Text(
        "Manning's n of each pipe, at its design flow",
        "Coefficient de Manning de chaque tronçon, à son débit de calcul",
    )
    note.equation(symbol("n"), symbol("R") ** ratio(2, 3) * sqrt(symbol("I")) / symbol("V"), label)


def _titled(outcome: Outcome, label: Text) -> Text:
    return Text("{run}: {label}", "{run} : {label}").format(
        run=outcome.title, label=Text(label.en.lower(), label.fr.lower())
    )


def _publish(note: NoteBuilder, outcome: Outcome) -> None:
    key, tree, error = outcome.key, outcome.review.tree, outcome.run.raw["continuity"]
    lost = sum(outcome.flooded.values())
    note.given("ε", error, "%", _CONTINUITY, 2)
    note.result(f"{key}.continuity_percent", error, _titled(outcome, _CONTINUITY), "%", 2)
    note.result(
        f"{key}.flooded_m3",
        lost,
        _titled(outcome, Text("Volume flooded", "Volume débordé")),
        "m³",
        0,
    )
    note.result(f"{key}.surcharged", outcome.surcharged)
    note.result(f"{key}.flooded", outcome.flooded)
    if key == "storm":
        note.result("storm.margin_percent", outcome.margin_percent)
    rows = zip(tree.ids, outcome.flow, outcome.depth, outcome.surcharge, strict=True)
    note.result(
        f"{key}.pipes",
        {name: {"flow_l_s": q, "depth_m": h, "surcharge_m": s} for name, q, h, s in rows},
    )
    for sentence in _verdict(outcome):
        note.finding(sentence.format(under=outcome.under))


def _verdict(outcome: Outcome) -> Iterator[Text]:
    surcharged, flooded = outcome.surcharged, outcome.flooded
    if not (surcharged or flooded):
        yield Text(
            "{under}, SWMM finds neither surcharge nor flooding.",
            "{under}, SWMM ne trouve ni mise en charge ni débordement.",
        )
    if surcharged:
        yield Text(
            "{under}, {count} {count|pipe runs|pipes run} under pressure in SWMM ({names}): the water rises up to {head} above the crown.",
            "{under}, {count} {count|tronçon se met|tronçons se mettent} en charge dans SWMM ({names}) : l'eau monte jusqu'à {head} au-dessus de la voûte.",
        ).format(
            count=len(surcharged),
            names=listing(surcharged, 5),
            head=Quantity(float(outcome.surcharge.max()), "m", 2),
        )
    if lost := sum(flooded.values()):
        yield Text(
            "{under}, {volume} of water overflows at {count|manhole|manholes} {names}.",
            "{under}, il déborde {volume} {count|au regard|aux regards} {names}.",
        ).format(
            volume=Quantity(lost, "m³", 0 if lost >= 10 else 1),
            count=len(flooded),
            names=listing(flooded, 5),
        )
    elif surcharged:
        yield Text(
            "Nothing floods: along these pipes it stays {freeboard} or more below the ground.",
            "Rien ne déborde : le long de ces tronçons, elle reste à {freeboard} au moins sous le terrain.",
        ).format(freeboard=Quantity(outcome.least_freeboard, "m", 2))
    if outcome.margin_percent:
        yield Text(
            "The simulated storm peaks more sharply than the hand method assumes, so pipes that carry their design flow fall short. The worst placed would need a margin of about {margin} on its storm flow.",
            "La pluie simulée donne des pointes plus fortes que la méthode de calcul : des tronçons qui écoulent leur débit de calcul n'y suffisent plus. Le plus sollicité demanderait une marge d'environ {margin} sur son débit pluvial.",
        ).format(margin=Quantity(outcome.margin_percent, "%", 0))


def _surcharge_columns(rows: Rows, outcome: Outcome) -> list[Column]:
    label, found = Text("Above the crown", "Charge sur la voûte"), outcome.surcharge > _SURCHARGE_M
    heads = np.where(found, outcome.surcharge, 0)
    return [rows.numbers(label, heads, "m", 2, found)] if found.any() else []


def _write_steady(note: NoteBuilder, outcome: Outcome) -> None:
    review, decimals = outcome.review, words.flow_decimals(outcome.review.flow_l_s)
    normal = review.filling * review.tree.height
    is_compared = (review.filling > 0.01) & ~review.overloaded
    gap = 100 * (outcome.depth / np.where(is_compared, normal, np.nan) - 1)
    if is_compared.any():
        median = float(np.nanmedian(np.abs(gap)))
        note.result(
            "steady.depth_gap_percent",
            median,
            Text("Median gap in depth", "Écart médian des hauteurs"),
            "%",
            1,
        )
        sentence = Text(
            "Its depths are within 2 % of the normal depths in {close} of {count} {count|pipe|pipes}.",
            "Ses hauteurs d'eau sont à moins de 2 % des hauteurs normales dans {close} tronçon{close||s} sur {count}.",
        )
        close, count = int((np.abs(gap) < 2).sum()), int(is_compared.sum())
        note.finding(sentence.format(close=close, count=count))
        if close < count:
            sentence = Text(
                "Elsewhere, backwater or drawdown takes them up to {most} away.",
                "Ailleurs, le remous ou l'abaissement de la ligne d'eau les en écarte de {most} au plus.",
            )
            most_cm = 100 * float(np.abs(outcome.depth - normal)[is_compared].max())
            note.finding(sentence.format(most=Quantity(most_cm, "cm", 0 if most_cm >= 10 else 1)))
    rows = Rows(review.tree, normal.round(3), gap.round(0), outcome.surcharge.round(2))
    is_carried = np.allclose(outcome.flow, review.flow_l_s, rtol=1e-3, atol=0.005)
    rows.write(
        note,
        Text("Uniform flow against SWMM", "Régime uniforme et SWMM"),
        rows.numbers(words.FLOW, review.flow_l_s, "l/s", decimals),
        *([] if is_carried else [rows.numbers(_FLOW, outcome.flow, "l/s", decimals)]),
        rows.numbers("n", outcome.run.model.scenario.manning, "", 4),
        rows.numbers(Text("Normal depth", "Hauteur normale"), normal, "m", 3),
        rows.numbers(Text("Depth in SWMM", "Hauteur SWMM"), outcome.depth, "m", 3),
        rows.numbers(Text("Gap", "Écart"), gap, "%", 1),
        *_surcharge_columns(rows, outcome),
        remark=Text(
            "SWMM gives the mean of the depths at a pipe's two ends: it leaves the normal depth wherever the next pipe runs deeper or shallower.",
            "SWMM donne la moyenne des hauteurs aux deux extrémités : elle s'écarte de la hauteur normale dès que le tronçon suivant coule plus haut ou plus bas.",
        ),
    )


def _write_storm(note: NoteBuilder, outcome: Outcome) -> None:
    review, decimals = outcome.review, words.flow_decimals(outcome.review.flow_l_s)
    rows = Rows(review.tree, review.tree.height, outcome.surcharge > _SURCHARGE_M)
    rain = list(outcome.run.model.scenario.rain_mm_h)
    note.given("t", len(rain), "min", Text("Duration of the storm", "Durée de la pluie"), 0)
    note.given("h", sum(rain) / 60, "mm", Text("Depth of rain", "Hauteur de pluie"), 1)
    seconds, flows = np.array(outcome.run.raw["outflow"]).T
    label = Text("Peak flow at the outfalls", "Débit de pointe aux exutoires")
    note.given("Q", flows.max(), "l/s", label, decimals, result="storm.peak_flow_l_s")
    sentence = Text(
        "The storm's flow peaks at {peak} at the {ends|outfall|outfalls}, against a design flow of {designed}.",
        "Le débit d'orage culmine à {peak} {ends|à l'exutoire|aux exutoires}, pour un débit de calcul de {designed}.",
    )
    designed = review.outflow(review.tree.last).wet
    peak, ends = words.flow(flows.max()), len(review.tree.outfalls)
    note.finding(sentence.format(peak=peak, ends=ends, designed=words.flow(designed)))
    kept = np.union1d(np.arange(0, len(flows), len(flows) // _MOST_POINTS + 1), [flows.argmax()])
    note.add(
        Chart(
            title=Text(
                "Rain, and flow at the outfalls", "Hyétogramme et hydrogramme aux exutoires"
            ),
            x_axis=Axis(label=Text("Time", "Temps"), unit="min"),
            y_axis=Axis(label=Text("Flow", "Débit"), unit="l/s", minimum=0),
            right_axis=Axis(
                label=words.INTENSITY, unit="mm/h", minimum=0, maximum=2 * max(rain) or None
            ),
            series=[
                Series(
                    label=Text("Flow", "Débit"),
                    x=(seconds[kept] / 60).tolist(),
                    y=flows[kept].tolist(),
                    tone="water",
                ),
                Series(
                    label=Text("Rain", "Pluie"),
                    x=[*range(len(rain) + 1)],
                    y=[*rain, 0],
                    style="step",
                    tone="muted",
                    right_axis=True,
                ),
            ],
            key="hydrograph",
        )
    )
    rows.write(
        note,
        Text("Greatest values during the storm", "Valeurs maximales pendant la pluie"),
        rows.numbers(words.FLOW, review.flow_l_s, "l/s", decimals),
        rows.numbers(_FLOW, outcome.flow, "l/s", decimals),
        rows.numbers(words.FILLING, outcome.depth / review.tree.height),
        rows.numbers(words.VELOCITY, outcome.run.links("max_velocity"), "m/s"),
        *_surcharge_columns(rows, outcome),
        remark=Text(
            "Each catchment sheds the rain on its impervious share, equal to its runoff coefficient, on top of the peak dry-weather flow. Where the design has a time of concentration, its sheet flow takes that time.",
            "Chaque bassin ruisselle sur sa part imperméable, égale à son coefficient de ruissellement, en plus de la pointe de temps sec. Si le calcul a un temps de concentration, le ruissellement est calé sur ce temps.",
        ),
    )


def _write_checks(note: NoteBuilder, inputs: SimulationInputs, outcome: Outcome) -> None:
    enlarge = Text(
        "Enlarge the pipes that are too small. Where the water backs up from downstream, lower the next pipe or join the two by their crowns.",
        "Agrandir les tronçons insuffisants. Là où l'eau reflue de l'aval, abaisser le tronçon suivant ou le raccorder par la génératrice supérieure.",
    )
    if outcome.margin_percent:
        enlarge = Text(
            "Design again with {margin} as the “Margin on the storm flows”, or hold the storm back upstream. A short surcharge that stays well below the ground and the cellars may be accepted.",
            "Redimensionner avec une « Marge sur les débits pluviaux » de {margin}, ou écrêter en amont. Une mise en charge brève, qui reste bien sous le terrain et les caves, peut être admise.",
        ).format(margin=Quantity(outcome.margin_percent, "%", 0))
    for key, label, found in (
        ("surcharge", Text("No surcharge", "Aucune mise en charge"), outcome.surcharged),
        ("flooding", Text("No flooding", "Aucun débordement"), list(outcome.flooded)),
    ):
        note.check_none(f"{outcome.key}-{key}", _titled(outcome, label), found, remedy=enlarge)
    shorten = Text("Shorten the time step.", "Réduire le pas de temps.")
    error = symbol("ε", abs(outcome.run.raw["continuity"]), "%")
    label = _titled(outcome, _CONTINUITY)
    note.check(
        f"{outcome.key}-continuity",
        label,
        error,
        "<=",
        inputs.max_continuity_percent,
        remedy=shorten,
    )
    if outcome.key == "steady" and not outcome.flooded:
        wanted = outcome.review.flow_l_s
        gaps = outcome.review.tree.by_pipe(
            100 * np.abs(outcome.flow - wanted) / np.maximum(wanted, 1)
        )
        label = _titled(outcome, Text("Gap to the design flow", "Écart au débit de calcul"))
        note.check_each("steady-flows", label, gaps, "<=", 2, "%", remedy=shorten)
