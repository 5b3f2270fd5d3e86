"""Why no design holds: the elements that miss their limits, grouped by cause."""

import numpy as np

from calcnote import Label, Quantity, Text, listing
from hydraulics.calc.network.state import Flags, Floats, State
from hydraulics.calc.sizing.verification import Verdict

_CUT_OFF = Text(
    "No water reaches these nodes, whatever the diameters: {names}. Open or add a link to them.",
    "L'eau n'atteint pas ces nœuds, quels que soient les diamètres : {names}. Ouvrir ou ajouter un tronçon qui les alimente.",
)
_TOO_HIGH = Text(
    "These nodes stand too high for the sources, whatever the diameters: {names}. Node {worst} needs a head of {needed}, and the highest water level is {level}. Raise the source, add a booster or lower the least pressure.",
    "Quels que soient les diamètres, le terrain est trop haut pour les sources en {names}. Le nœud {worst} demande une cote piézométrique de {needed}, et le plan d'eau le plus haut est à {level}. Relever la source, prévoir un surpresseur ou réduire la pression minimale.",
)
_TOO_LOW = Text(
    "The pressure stays too low at these nodes: {names}. Node {worst} has {value} for {limit} required ({case}): the head that the sources give is used up on the way, even with the most favourable diameters found. Offer larger sizes, unlock or double the pipes upstream, or raise the head.",
    "La pression reste insuffisante en {names}. Le nœud {worst} a {value} pour {limit} exigés ({case}) : la charge fournie par les sources est perdue en route, même avec les diamètres les plus favorables trouvés. Admettre de plus gros diamètres, libérer ou doubler les conduites en amont, ou relever la charge.",
)
_OVER = Text(
    "The pressure stays too high at these nodes: {names}. Node {worst} has {value} for {limit} allowed ({case}), and no diameters were found that lose the excess within the other limits. Add a pressure-reducing valve or a break-pressure tank.",
    "La pression reste excessive en {names}. Le nœud {worst} a {value} pour {limit} admis ({case}), et aucun jeu de diamètres trouvé ne dissipe l'excédent en respectant les autres limites. Prévoir un réducteur de pression ou un brise-charge.",
)
_TOO_FAST = Text(
    "The water stays too fast in these pipes: {names}. Pipe {worst} runs at {value} for {limit} allowed ({case}). Offer larger sizes, or double the pipe.",
    "La vitesse reste excessive dans ces conduites : {names}. La conduite {worst} est à {value} pour {limit} admis ({case}). Admettre de plus gros diamètres ou doubler la conduite.",
)
_TOO_STEEP = Text(
    "The head-loss gradient stays too steep in these pipes: {names}. Pipe {worst} loses {value} for {limit} allowed ({case}). Offer larger sizes, or double the pipe.",
    "La perte de charge unitaire reste excessive dans ces conduites : {names}. La conduite {worst} perd {value} pour {limit} admis ({case}). Admettre de plus gros diamètres ou doubler la conduite.",
)


def highest_head(state: State) -> float:
    """No node can stand above this. Infinite where a pump or an inflow may lift the water."""
    if state.network.pumps or (state.demand < 0).any():
        return np.inf
    return float(np.nanmax(state.fixed_head))


def obstacles(verdict: Verdict) -> list[Text]:
    state, pressure = verdict.solution.state, verdict.pressure
    nodes, found = state.node_ids, []
    dry = np.isnan(pressure) & ~np.isnan(verdict.least)
    if dry.any():
        found.append(_CUT_OFF.format(names=_named(nodes, dry)))
    level = highest_head(state)
    needed = state.ground + verdict.least
    perched = (needed > level) & ~dry
    if perched.any():
        worst = np.where(perched, needed, -np.inf).max(axis=0)
        found.append(
            _TOO_HIGH.format(
                names=_named(nodes, perched),
                worst=nodes[int(worst.argmax())],
                needed=Quantity(float(worst.max()), "m", 2),
                level=Quantity(level, "m", 2),
            )
        )
    low = np.where(perched, np.nan, verdict.least)
    for text, names, values, limits, sign, unit in (
        (_TOO_LOW, nodes, pressure, low, -1, "m"),
        (_OVER, nodes, pressure, verdict.most, 1, "m"),
        (_TOO_FAST, state.link_ids, verdict.velocity, verdict.fastest, 1, "m/s"),
        (_TOO_STEEP, state.link_ids, verdict.gradient, verdict.steepest, 1, "m/km"),
    ):
        excess: Floats = np.nan_to_num(sign * (values - limits))
        if excess.max() > 0:
            case, element = divmod(int(excess.argmax()), excess.shape[1])
            found.append(
                text.format(
                    names=_named(names, excess > 0),
                    worst=names[element],
                    value=Quantity(float(values[case, element]), unit, 2),
                    limit=Quantity(float(limits[case, element]), unit, 2),
                    case=verdict.brief.cases[case].name,
                )
            )
    return found


def _named(names: list[str], by_case: Flags) -> Label:
    return listing(names[index] for index in np.flatnonzero(by_case.any(axis=0)))
