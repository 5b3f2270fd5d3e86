"""The `calibration` calculation."""

from itertools import pairwise

import numpy as np

from calcnote import Label, Monitor, Note, NoteBuilder, Quantity, Text, calculation, listing
from calcnote.expression import symbol
from calcnote.figures import Axis, Chart, Plan, Series
from calcnote.tables import number_column, text_column
from hydraulics.calc.analyses.calibration.fit import Fit, fit
from hydraulics.calc.analyses.calibration.inputs import GROUPS, TEST, CalibrationInputs
from hydraulics.calc.analyses.layout import ASSUMPTIONS, CHECKS, METHOD, RESULTS
from hydraulics.calc.catalogue.pipes import MATERIAL_NAMES
from hydraulics.calc.network.model import LAWS
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.load import write_load
from hydraulics.calc.network.note.plan import bare_plan, theme
from hydraulics.calc.network.state import Floats, State

NAME = "calibration"
TITLE = Text("Calibration of roughness", "Calage des rugosités")
_MOST_STANDARD_ERRORS = 3
_MOST_FINDINGS = 6
_LEAST_POINTS_CHARTED = 3
_MEASURED, _COMPUTED = Text("Measured", "Mesuré"), Text("Computed", "Calculé")
_BEFORE, _AFTER = Text("Before", "Avant calage"), Text("After", "Après calage")
_METHOD = Text(
    "The roughnesses of each group are multiplied by one factor, within the range found in real pipes. The factors minimise the sum of the squared deviations, each counted in standard errors. The 95 % intervals follow from how the readings respond to each factor; they are widened when the fit is worse than the errors stated. Demands, levels and bores are taken as exact.",
    "Les rugosités de chaque groupe sont multipliées par un même facteur, dans la plage des conduites réelles. Les facteurs minimisent la somme des carrés des écarts, chacun compté en écarts types. Les intervalles à 95 % découlent de la sensibilité des mesures à chaque facteur ; ils sont élargis si l'ajustement est moins bon que les erreurs annoncées. Demandes, cotes et diamètres sont supposés exacts.",
)
_GROUP = Text(
    "{group}: the roughness goes from {before} to {after} (95 %: {low} to {high}).",
    "{group} : la rugosité passe de {before} à {after} (à 95 % : de {low} à {high}).",
)
_LOOSE_GROUP = Text(
    "{group}: the roughness is poorly determined, anywhere from {low} to {high}; the fit takes {after}.",
    "{group} : la rugosité est mal déterminée, entre {low} et {high} ; le calage retient {after}.",
)
_GAIN = Text(
    "{what}: the root-mean-square deviation goes from {before} to {after}.",
    "{what} : l'écart quadratique moyen passe de {before} à {after}.",
)
_UNSEEN = Text(
    "The readings hardly depend on these groups, which keep their roughness: {names}.",
    "Les mesures dépendent à peine de ces groupes, qui gardent leur rugosité : {names}.",
)
_TANGLED = Text(
    "The readings cannot tell these groups apart, since one can make up for another: {names}. Merge them, or measure between them.",
    "Les mesures ne permettent pas de distinguer ces groupes, qui se compensent : {names}. Les réunir, ou mesurer entre eux.",
)
_NO_SPARE = Text(
    "There are no more readings than groups adjusted, so a good fit proves nothing.",
    "Il n'y a pas plus de mesures que de groupes calés : un bon ajustement ne prouve donc rien.",
)
_NOT_CONVERGED = Text(
    "The search stopped before it had settled: better roughnesses may exist.",
    "La recherche s'est arrêtée avant d'avoir convergé : de meilleures rugosités peuvent exister.",
)
_ELSEWHERE = Text(
    "Roughness does not explain this. Look for a closed valve, a leak, or a wrong bore, level or demand.",
    "La rugosité ne l'explique pas. Chercher une vanne fermée, une fuite, ou une erreur de diamètre, de cote ou de demande.",
)


@calculation(
    NAME,
    TITLE,
    Text(
        "The roughness of groups of pipes, fitted to measured pressures and flows.",
        "Rugosité de groupes de conduites, calée sur des pressions et des débits mesurés.",
    ),
    stage="network",
    key_figure="pressure_rms_m",
    pace="long",
    dataset="network",
    order=80,
)
def calibration(inputs: CalibrationInputs, monitor: Monitor) -> Note:
    found, note = fit(inputs, monitor), NoteBuilder(TITLE)
    unit = "mm" if found.groups.is_height else ""
    _publish(note, inputs, found, unit)
    _write_warnings(note, found)
    _write_assumptions(note, inputs)
    note.heading(METHOD)
    note.paragraph(_METHOD)
    deviation = (symbol("y_c") - symbol("y_m")) / symbol("σ")
    label = Text(
        "Deviation of a reading, in standard errors", "Écart d'une mesure, en écarts types"
    )
    note.equation(symbol("e"), deviation, label)
    note.heading(RESULTS)
    _write_groups(note, found, unit)
    note.add(_plan(inputs, found, unit))
    _write_readings(note, found, is_pressure=True)
    _write_readings(note, found, is_pressure=False)
    _write_checks(note, found)
    return note.build()


def _named(found: Fit, group: int) -> Label:
    name, is_alone = found.groups.names[group], len(found.groups.names) == 1
    if name != "*":
        return MATERIAL_NAMES.get(name, name)  # as a sizing leaves it on the pipes
    return (
        Text("All pipes", "Toutes les conduites") if is_alone else Text("Others (*)", "Autres (*)")
    )


def _publish(note: NoteBuilder, inputs: CalibrationInputs, found: Fit, unit: str) -> None:
    groups, (low, high) = found.groups, found.intervals
    before, after = groups.means(0 * found.unknowns), groups.means(found.unknowns)
    figures = {"before": before, "roughness": after, "low": low, "high": high}
    figures |= {"adjusted": found.adjusted, "determined": found.adjusted & ~found.is_loose}
    rows = {n: {key: v[rank] for key, v in figures.items()} for rank, n in enumerate(groups.names)}
    note.result("groups", rows)
    fitted = groups.roughness(found.unknowns)
    changed = np.flatnonzero(fitted != groups.drawn)
    note.result("roughnesses", {inputs.pipes[p].id: float(f"{fitted[p]:.5g}") for p in changed})
    surest_first = sorted(
        np.flatnonzero(found.adjusted).tolist(), key=lambda rank: found.is_loose[rank]
    )
    for rank in surest_first[:_MOST_FINDINGS]:
        values = zip(("before", "after", "low", "high"), (before, after, low, high), strict=True)
        shown = {key: Quantity(float(f"{v[rank]:.3g}"), unit) for key, v in values}
        sentence = _LOOSE_GROUP if found.is_loose[rank] else _GROUP
        note.finding(sentence.format(group=_named(found, rank), **shown))


def _write_warnings(note: NoteBuilder, found: Fit) -> None:
    names = found.groups.names
    if unseen := [names[group] for group in np.flatnonzero(~found.adjusted)]:
        note.warning(_UNSEEN.format(names=listing(unseen)))
    pairs = [[names[first], names[second]] for first, second in found.tangled_pairs]
    note.result("confounded_groups", pairs)
    if pairs:
        tangled = sorted({group for pair in found.tangled_pairs for group in pair})
        note.warning(_TANGLED.format(names=listing(names[group] for group in tangled)))
    if found.spare_readings <= 0:
        note.warning(_NO_SPARE)
    if not found.converged:
        note.warning(_NOT_CONVERGED)


def _write_assumptions(note: NoteBuilder, inputs: CalibrationInputs) -> None:
    note.heading(ASSUMPTIONS)
    write_load(note, inputs)
    note.state(Text("Head-loss law", "Loi de perte de charge"), LAWS[inputs.law])
    for name in ("group_by", "pressure_error_m", "flow_error_percent"):
        note.input(inputs, name)
    if tests := inputs.tests:
        levels = (test.source_level_m for test in tests)
        note.table(
            Text("Test conditions", "Conditions des essais"),
            text_column(TEST, (test.test for test in tests)),
            number_column(
                Text("Factor on the demands", "Coefficient des demandes"),
                (test.demand_factor for test in tests),
            ),
            text_column(Text("Open hydrant", "Poteau ouvert"), (test.hydrant for test in tests)),
            number_column(words.FLOW, (test.hydrant_flow_l_s for test in tests), "l/s"),
            number_column(Text("Source's level", "Cote de la source"), levels, "m"),
        )


def _decimals(found: Fit) -> int:
    """For a height in mm, Manning's n, or a coefficient such as Hazen-Williams's."""
    return 3 if found.groups.is_height else 4 if found.groups.power > 0 else 1


def _write_groups(note: NoteBuilder, found: Fit, unit: str) -> None:
    groups, (low, high) = found.groups, found.intervals
    decimals = _decimals(found)
    verdicts = [
        Text("Left as it is", "Inchangé")
        if not adjusted
        else Text("Poorly determined", "Mal déterminé")
        if loose
        else Text("Determined", "Déterminé")
        for adjusted, loose in zip(found.adjusted, found.is_loose, strict=True)
    ]
    members = groups.members.values()
    note.table(
        GROUPS,
        text_column(Text("Group", "Groupe"), (_named(found, n) for n in range(len(members)))),
        number_column(Text("Pipes", "Tronçons"), map(len, members), "", 0),
        number_column(words.LENGTH, (groups.lengths[rows].sum() for rows in members), "m", 0),
        number_column(_BEFORE, groups.means(0 * found.unknowns), unit, decimals),
        number_column(_AFTER, groups.means(found.unknowns), unit, decimals),
        number_column(Text("95 %, from", "À 95 %, de"), low, unit, decimals),
        number_column(Text("to", "à"), high, unit, decimals),
        text_column(words.STATE, verdicts),
        remark=Text(
            "Roughnesses are means, weighted by length.",
            "Les rugosités sont des moyennes pondérées par la longueur.",
        ),
        key="groups",
    )


def _plan(inputs: CalibrationInputs, found: Fit, unit: str) -> Plan:
    state = State(inputs.resized())
    plan, gaps = bare_plan(state), np.full(len(state.node_ids), np.nan)
    plan.title = Text("Calibrated roughnesses and gauges", "Rugosités calées et points de mesure")
    for reading, gap in zip(found.readings, found.after - found.measured, strict=True):
        if reading.is_pressure:
            node = state.node_index[reading.element]
            gaps[node] = np.fmax(gaps[node], abs(gap))
    label = Text("Largest deviation in pressure", "Plus grand écart de pression")
    plan.node_themes = [
        theme(label, "m", gaps, [inputs.pressure_error_m * n for n in (1, 2, 3)], 2)
    ]
    roughness = np.full(len(state.link_ids), np.nan)
    roughness[state.pipes] = found.groups.roughness(found.unknowns)
    label = Text("Roughness after calibration", "Rugosité calée")
    decimals = _decimals(found)
    plan.link_themes = [theme(label, unit, roughness, _cuts(roughness, decimals), decimals)]
    plan.link_themes[0].low_is_bad = found.groups.power < 0
    return plan


def _cuts(roughness: Floats, decimals: int) -> list[float]:
    """Up to five classes, parted between the values that the pipes have."""
    values = np.unique(roughness[np.isfinite(roughness)].round(decimals))
    classes = np.array_split(values, min(len(values), 5))
    cuts = [(low[-1] + high[0]) / 2 for low, high in pairwise(classes)] or [values[0]]
    return [float(f"{cut:.3g}") for cut in cuts]


def _write_readings(note: NoteBuilder, found: Fit, *, is_pressure: bool) -> None:
    rows = [row for row, reading in enumerate(found.readings) if reading.is_pressure == is_pressure]
    what = Text("Pressures", "Pressions") if is_pressure else Text("Flows", "Débits")
    unit, path = ("m", "pressure_rms_m") if is_pressure else ("l/s", "flow_rms_l_s")
    label = Text("{what}: RMS deviation", "{what} : écart quadratique moyen").format(what=what)
    if not rows:
        note.result(path, None, label, unit, 2)
        return
    measured, before, after = found.measured[rows], found.before[rows], found.after[rows]
    was, now = (float(np.sqrt(np.mean((values - measured) ** 2))) for values in (before, after))
    note.finding(
        _GAIN.format(what=what, before=Quantity(was, unit, 2), after=Quantity(now, unit, 2))
    )
    note.heading(what, sub=True)
    if len(rows) >= _LEAST_POINTS_CHARTED:
        note.add(_fit_chart(what, unit, measured, before, after))
    deviations = found.deviations[rows]
    outliers = np.flatnonzero(np.abs(deviations) > _MOST_STANDARD_ERRORS)
    readings = [found.readings[row] for row in rows]
    tests = [reading.test for reading in readings]
    note.table(
        Text("{what}, measured and computed", "{what} : mesure et calcul").format(what=what),
        text_column(words.NODE if is_pressure else words.PIPE, (r.element for r in readings)),
        *([text_column(TEST, tests)] if any(tests) else []),
        number_column(_MEASURED, measured, unit),
        number_column(_BEFORE, before, unit),
        number_column(_AFTER, after, unit),
        number_column(Text("Deviation", "Écart"), after - measured, unit),
        number_column(
            Text("In standard errors", "En écarts types"), deviations, "", 1, flagged=outliers
        ),
    )
    note.given("", now, unit, label, 2, result=path)


def _fit_chart(what: Text, unit: str, measured: Floats, before: Floats, after: Floats) -> Chart:
    ends = [float(pick([measured, before, after])) for pick in (np.min, np.max)]
    perfect, x = Text("Perfect fit", "Accord parfait"), measured.tolist()
    return Chart(
        key="fit",
        title=Text("{what}: quality of the fit", "{what} : qualité du calage").format(what=what),
        x_axis=Axis(label=_MEASURED, unit=unit),
        y_axis=Axis(label=_COMPUTED, unit=unit),
        series=[
            Series(label=perfect, x=ends, y=list(ends), tone="pipe", dash="dashed"),
            Series(label=_BEFORE, x=x, y=before.tolist(), style="points", tone="muted"),
            Series(label=_AFTER, x=x, y=after.tolist(), style="points", tone="water"),
        ],
    )


def _write_checks(note: NoteBuilder, found: Fit) -> None:
    note.heading(CHECKS)
    worst: dict[str, float] = {}
    for reading, deviation in zip(found.readings, np.abs(found.deviations).tolist(), strict=True):
        place = f"{reading.element} ({reading.test})" if reading.test else reading.element
        worst[place] = max(round(deviation, 2), worst.get(place, 0))
    label = Text("Largest deviation, in standard errors", "Plus grand écart, en écarts types")
    note.check_each("fit", label, worst, "<=", _MOST_STANDARD_ERRORS, "", remedy=_ELSEWHERE)
    names = found.groups.names
    note.check_none(
        "determined",
        Text("The readings determine every group", "Les mesures déterminent chaque groupe"),
        [names[group] for group in np.flatnonzero(~found.adjusted | found.is_loose)],
        remedy=Text(
            "Merge groups, or measure with a hydrant open beyond these pipes, so that they lose several metres.",
            "Réunir des groupes, ou mesurer poteau ouvert à l'aval de ces conduites, pour y créer plusieurs mètres de perte.",
        ),
    )
    note.check_none(
        "plausible",
        Text("Roughnesses stay within those of real pipes", "Les rugosités restent plausibles"),
        [names[group] for group in np.flatnonzero(found.is_at_a_bound)],
        remedy=_ELSEWHERE,
    )
