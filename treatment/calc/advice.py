"""Warnings on a plant that passes its checks, but whose choices or data call for a second look."""

from collections.abc import Iterator

from calcnote import Quantity, Text
from treatment.calc import words
from treatment.calc.biology import a131, nutrients
from treatment.calc.train import Outcome
from treatment.calc.writer import Writer

_PLAUSIBLE_BOD_MG_L = (80, 1200)
_MOST_WET_TO_MEAN = 5
_COLD_C = 10
# Usual bounds, in population equivalents.
_LEAST_FOR_DIGESTERS, _MOST_FOR_BEDS = 10_000, 100_000


def warnings(w: Writer, outcome: Outcome) -> Iterator[Text]:
    yield from _of_influent(w, outcome)
    if w.setting("process") == "activated-sludge":
        yield from _of_liquors(w, outcome)
        yield from _of_nitrification(w, outcome)
        yield from _of_cold(w)
        yield from _of_size(w)


def _of_influent(w: Writer, outcome: Outcome) -> Iterator[Text]:
    low, high = _PLAUSIBLE_BOD_MG_L
    strength, flows = outcome.influent.stream.mg_l("bod"), outcome.influent.flows
    # Loads by population and flows from the sewers may not be those of one area.
    if w.setting("load_basis") == "equivalents" and not low <= strength <= high:
        yield Text(
            "The raw water would hold {bod} of BOD₅, which is unlike a town's sewage. Check that the flows and the population are those of the same area.",
            "L'eau brute contiendrait {bod} de DBO₅, ce qui est inhabituel pour un effluent urbain. Vérifier que les débits et la population portent sur le même périmètre.",
        ).format(bod=Quantity(strength, "mg/l", 0))
    if float(flows.wet) > 1.001 * max(_MOST_WET_TO_MEAN * float(flows.mean), float(flows.peak)):
        yield Text(
            "In wet weather the plant admits {times} times its mean flow. The structures pass this flow, but the treatment is not sized for it: spill or store the excess upstream.",
            "Par temps de pluie, la station admet {times} fois son débit moyen. Les ouvrages laissent passer ce débit, mais le traitement n'est pas dimensionné pour lui : déverser ou stocker l'excédent en amont.",
        ).format(times=Quantity(float(flows.wet / flows.mean), "", 1))


def _of_liquors(w: Writer, outcome: Outcome) -> Iterator[Text]:
    if outcome.liquors and outcome.liquors.flow and not w.setting("return_liquors"):
        share = 100 * outcome.liquors.solids / outcome.influent.stream.solids
        yield Text(
            "The return liquors are not counted. They would add {share} to the solids that reach the plant.",
            "Les retours en tête ne sont pas comptés. Ils ajouteraient {share} aux MES reçues par la station.",
        ).format(share=Quantity(share, "%", 0))


def _of_nitrification(w: Writer, outcome: Outcome) -> Iterator[Text]:
    """Nitrifiers settle in any sludge that is old and warm enough, wanted or not."""
    if w.setting("method") == "a131" and w.setting("treatment_goal") != "carbon":
        return
    warmest = max(w.setting("temperature_c"), w.setting("summer_temperature_c") or 0)
    age, bod = w.found["total_age_d"], (outcome.settled or outcome.influent.stream).bod
    left = outcome.effluent.nitrogen - nutrients.ORGANIC_NITROGEN_OUT * outcome.effluent.flow / 1000
    if left > 0 and age >= a131.nitrifying_age(bod, warmest):
        oxygen = a131.OXYGEN_PER_NITROGEN * left
        yield Text(
            "In water at {warmth}, a sludge of {age} nitrifies, wanted or not. That would take up to {oxygen} more oxygen ({share} more), which the aerators are not sized for. A 131 counts it, with nitrification as its goal.",
            "Dans une eau à {warmth}, des boues âgées de {age} nitrifient, qu'on le veuille ou non. Il faudrait jusqu'à {oxygen} d'oxygène en plus (soit {share}), que les aérateurs ne couvrent pas. L'A 131 en tient compte, avec l'objectif de nitrification.",
        ).format(
            warmth=Quantity.as_typed(warmest, "°C"),
            age=Quantity(age, "d", 1),
            oxygen=Quantity(words.three_digits(oxygen), "kg/d"),
            share=Quantity(100 * oxygen / w.found["oxygen_kg_d"], "%", 0),
        )


def _of_cold(w: Writer) -> Iterator[Text]:
    if w.setting("temperature_c") >= _COLD_C:
        return
    cold = Quantity.as_typed(w.setting("temperature_c"), "°C")
    if w.setting("method") == "loading":
        yield Text(
            "The loading method takes no account of temperature, and flatters the effluent in water at {cold}. Size the tanks by A 131.",
            "La méthode des charges ignore la température : dans une eau à {cold}, elle surestime l'épuration. Dimensionner les bassins selon l'A 131.",
        ).format(cold=cold)
    if w.setting("stabilisation") == "aerobic":
        yield Text(
            "Aerobic stabilisation is slow at {cold}, and the share of volatile solids destroyed is an input. Lower it, or lengthen the retention.",
            "La stabilisation aérobie est lente à {cold}, et la réduction des MVS est une hypothèse. La diminuer, ou allonger le séjour.",
        ).format(cold=cold)


def _of_size(w: Writer) -> Iterator[Text]:
    capacity = w.found["capacity_pe"]
    if w.setting("stabilisation") == "anaerobic" and capacity < _LEAST_FOR_DIGESTERS:
        yield Text(
            "Heated digesters are seldom worth running below {least}. Ponds, or extended aeration without primary settling or digestion, suit a plant of this size.",
            "Des digesteurs chauffés se justifient rarement sous {least}. Le lagunage, ou l'aération prolongée sans décantation primaire ni digestion, conviennent mieux à cette taille.",
        ).format(least=Quantity(_LEAST_FOR_DIGESTERS, "PE", 0))
    if w.setting("dewatering") == "beds" and capacity > _MOST_FOR_BEDS:
        yield Text(
            "The drying beds cover {area}. Above {most}, sludge is usually dewatered by machine.",
            "Les lits de séchage couvrent {area}. Au-delà de {most}, on déshydrate d'ordinaire les boues mécaniquement.",
        ).format(
            area=Quantity(w.found["bed.area_m2"] / 10_000, "ha", 1),
            most=Quantity(_MOST_FOR_BEDS, "PE", 0),
        )
