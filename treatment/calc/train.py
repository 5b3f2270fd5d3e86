"""The stages in order, each fed by the one before, and the loop that the return liquors make."""

from dataclasses import dataclass, replace

from calcnote import Text
from calcnote.expression import symbol
from treatment.calc import influent as arrival
from treatment.calc import words
from treatment.calc.biology import stage as biology
from treatment.calc.ledger import Passage, Structure, Supply
from treatment.calc.ponds import series as ponds
from treatment.calc.sludge import beds, dewatering, stabilisation, thickener
from treatment.calc.streams import Flows, Influent, Stream
from treatment.calc.water import chlorination, grit, lift, overflow, primary, screens
from treatment.calc.writer import Writer

PRETREATMENT = Text("Pretreatment", "Prétraitements")
_HEADWORKS = Text("Liquors join", "Mélange des retours")
# Of the raw load: how far the liquors assumed may be from those that result.
_TOLERANCE = 1e-5
_MOST_PASSES = 60
_DIVISIONS = ("flow", "bod", "cod", "solids", "nitrogen", "phosphorus")


@dataclass(frozen=True)
class Outcome:
    influent: Influent
    effluent: Stream
    settled: Stream | None = None  # what feeds the aeration tanks
    flows: Flows | None = None  # with the liquors
    liquors: Stream | None = None


def run(w: Writer) -> Outcome:
    influent = arrival.write(w)
    w.ledger.entering.append((words.RAW_WATER, influent.stream))
    water = _pretreat(w, influent)
    if w.setting("process") == "ponds":
        outcome = Outcome(influent, ponds.treat(w, water, influent.equivalents))
    else:
        returns = _converge(w, influent, water) if w.setting("return_liquors") else None
        outcome = _activated_sludge(w, influent, water, returns)
    w.ledger.leaving.append((words.TREATED_WATER, outcome.effluent))
    return outcome


def _pretreat(w: Writer, influent: Influent) -> Stream:
    water = influent.stream
    if w.setting("storm_overflow"):
        overflow.size(w, influent)
    if w.setting("lift"):
        lift.size(w, influent.flows)
    if w.setting("screens"):
        screens.size(w, influent)
    if w.setting("grit"):
        water = grit.treat(w, influent)
    if w.setting("screens") or w.setting("grit"):
        w.ledger.water.append(Passage("pretreatment", PRETREATMENT, water))
    return water


def _converge(w: Writer, influent: Influent, water: Stream) -> Stream:
    """The liquors that, sent to the head of the plant, give themselves back."""
    taken = dict(w.taken)
    returns = Stream()
    sizes: list[Structure] = []
    for _ in range(_MOST_PASSES):
        trial = Writer(w.inputs, sizing=False, taken=taken)
        liquors = _activated_sludge(trial, influent, water, returns).liquors or Stream()
        gap = liquors - returns
        if all(abs(getattr(gap, n)) <= _TOLERANCE * getattr(water, n) for n in _DIVISIONS):
            return returns
        returns = liquors
        tank = trial.ledger.structure("aeration")
        if tank and sizes[-1:] != [tank]:
            # Larger tanks waste less sludge, which can bring the need back under a rounding
            # step. Where the size swings between two, keep the larger.
            if tank in sizes[1:]:
                tank = max(sizes[sizes.index(tank, 1) :], key=lambda item: item.count * item.volume)
                pinned = {
                    "aeration_units": tank.count,
                    "aeration_width_m": tank.width,
                    "aeration_length_m": tank.length,
                }
                w.inputs = w.inputs.model_copy(update=pinned)
            sizes.append(tank)
    reason = Text(
        "the solids that return to the head of the plant build up without end. Raise the capture of each stage.",
        "les matières renvoyées en tête s'accumulent sans fin. Augmenter le taux de capture de chaque étape.",
    )
    w.refuse("thickener_capture", reason)


def _activated_sludge(
    w: Writer, influent: Influent, water: Stream, returns: Stream | None
) -> Outcome:
    flows = influent.flows
    if returns and returns.flow:
        water, flows = water + returns, _with_liquors(w, flows, returns)
        w.ledger.water.append(Passage("returns", _HEADWORKS, water))
    fresh = Stream()
    if w.setting("primary"):
        water, fresh = primary.treat(w, water, flows)
    effluent, excess = biology.treat(w, water, flows)
    if w.setting("chlorination") and w.sizing:
        chlorination.size(w, effluent, flows)
    liquors = _sludge_line(w, fresh + excess, fresh.solids)
    if returns is None and liquors.flow:
        w.ledger.leaving.append((Text("Liquors, not counted", "Retours, non comptés"), liquors))
    return Outcome(influent, effluent, water, flows, liquors)


def _with_liquors(w: Writer, flows: Flows, returns: Stream) -> Flows:
    w.heading(
        words.LIQUORS,
        Text(
            "The liquors of the sludge line return after the pretreatment. They are found by successive substitution; the plant's balance shows what is left over.",
            "Les retours de la file boues rejoignent l'eau après les prétraitements. Ils sont obtenus par approximations successives ; le bilan de la station en donne l'écart résiduel.",
        ),
    )
    flow = w.given("Q_l", returns.flow, "m³/d", words.FLOW, result="liquors.flow_m3_d")
    w.given("B_l", returns.bod, "kg/d", words.BOD, result="liquors.bod_kg_d")
    w.given("S_l", returns.solids, "kg/d", words.SOLIDS, result="liquors.tss_kg_d")
    w.given("N_l", returns.nitrogen, "kg/d", words.NITROGEN, result="liquors.nitrogen_kg_d")
    labels = {
        "mean": Text("Mean flow with the liquors", "Débit moyen avec les retours"),
        "daytime": Text("Daytime flow with the liquors", "Débit diurne avec les retours"),
        "peak": Text("Peak flow with the liquors", "Débit de pointe avec les retours"),
        "wet": Text("Greatest flow with the liquors", "Débit maximal avec les retours"),
    }
    raised = {
        key: w.step(str(value.name).replace("Q", "Q'"), value + flow / 24, "m³/h", labels[key], 1)
        for key, value in vars(flows).items()
    }
    return replace(flows, **raised)


def _sludge_line(w: Writer, sludge: Stream, primary_kg_d: float) -> Stream:
    """Returns its liquors."""
    liquors = Stream()
    if w.setting("thickener"):
        sludge, liquors = thickener.treat(w, sludge, primary_kg_d)
    if w.setting("stabilisation") != "none":
        sludge = stabilisation.treat(w, sludge)
    if (way := w.setting("dewatering")) != "none":
        sludge, drained = (beds.treat if way == "beds" else dewatering.treat)(w, sludge)
        liquors += drained
    w.keep("sludge_kg_d", symbol("S_b", sludge.solids, "kg/d"), words.SLUDGE_OUT, 0)
    w.ledger.leaving.append((words.SLUDGE_OUT, sludge))
    w.ledger.supplies.append(
        Supply("waste", Text("Sludge carted away", "Boues évacuées"), sludge.flow, "t")
    )
    return liquors
