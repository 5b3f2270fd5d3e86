"""Mains, pumps and surge: their methods and recommendations."""

from collections.abc import Iterator, Sequence

from calcnote import Label, Quantity, Text
from hydraulics.calc.headloss import ROUGHNESS
from hydraulics.calc.pumps.generic import GENERIC_PREFIX
from hydraulics.registrations.reporting.town import friction_sentence
from reports.study.computed import Computed
from reports.study.contributions import ADVICE, METHODS
from reports.study.phrasing import about, for_each, volume

_LEAST_HEAD_TO_BREAK_M = 2


def _friction(sheet: Computed) -> Text:
    kind = ROUGHNESS[sheet.input("law")]
    law = Text("{law} ({symbol} = {value})", "{law} ({symbol} = {value})").format(
        law=sheet.choice("law"),
        symbol=kind.symbol.replace("_", ""),
        value=Quantity(sheet.input("roughness"), kind.unit),
    )
    return friction_sentence(sheet, law)


@METHODS.of("economic-diameter")
def _economic(sheet: Computed) -> Iterator[Label]:
    yield _friction(sheet)
    yield Text(
        "A pumped main takes the diameter of least yearly cost, with the pipe paid off over "
        "{life} at {rate} and energy at {price}.",
        "Un refoulement reçoit le diamètre de moindre coût annuel, la conduite étant amortie sur "
        "{life} à {rate} et l'énergie payée {price}.",
    ).format(
        life=Quantity(sheet.input("lifetime_years"), "yr"),
        rate=sheet.given("discount_percent"),
        price=sheet.given("price_per_kwh"),
    )


@METHODS.of("gravity-main")
def _gravity(sheet: Computed) -> Iterator[Label]:
    yield _friction(sheet)
    yield Text(
        "A gravity main takes the smallest pipes that carry its flow from the lowest upstream "
        "level and clear the high points.",
        "Une conduite gravitaire reçoit les plus petits tuyaux qui transitent son débit depuis le "
        "plus bas niveau amont en franchissant les points hauts.",
    )


@METHODS.of("main-profile")
def _profile(sheet: Computed) -> Iterator[Label]:
    yield _friction(sheet)
    yield Text(
        "Pipes lie under {cover} of cover, and their class holds the working pressure plus {allowance}.",
        "Les tuyaux sont posés sous {cover} de couverture ; leur classe couvre la pression de "
        "service majorée de {allowance}.",
    ).format(cover=sheet.given("cover_m"), allowance=sheet.given("surge_allowance_bar"))


@ADVICE.of("main-profile")
def _break_the_head(sheets: Sequence[Computed]) -> Iterator[Label]:
    def left(sheet: Computed) -> Quantity:
        head = sheet.value("residual_head_m") or 0
        most = head + (sheet.value("level_range_m") or 0)
        falls = sheet.value("mode") == "gravity" and most >= _LEAST_HEAD_TO_BREAK_M
        return Quantity(most if falls else None, "m", 1)

    yield Text(
        "End each gravity main with a control valve, which at the highest upstream level must "
        "take up {heads}.",
        "Équiper l'arrivée des conduites gravitaires d'une vanne de régulation, qui devra dissiper, "
        "au plus haut niveau amont, {heads}.",
    ).format(heads=for_each(sheets, left))


@METHODS.of("pump-selection")
def _selection(sheet: Computed) -> Iterator[Label]:
    if not sheet.input("pump"):
        yield Text(
            "The pump adopted is the one of the catalogue whose purchase, energy and upkeep cost "
            "least over {life}.",
            "On retient la pompe du catalogue dont l'achat, l'énergie et l'entretien coûtent le "
            "moins sur {life}.",
        ).format(life=Quantity(sheet.input("life_years"), "yr"))


@ADVICE.of("pump-selection")
def _consult_makers(sheets: Sequence[Computed]) -> Iterator[Label]:
    if any((sheet.value("description") or "").startswith(GENERIC_PREFIX) for sheet in sheets):
        yield Text(
            "Consult pump makers, and check the duty points and the NPSH on their curves: those of "
            "this study are generic.",
            "Consulter les constructeurs de pompes et reprendre sur leurs courbes les points de "
            "fonctionnement et le NPSH : celles de l'étude sont génériques.",
        )


@METHODS.of("duty-point")
def _duty(_: Computed) -> Iterator[Label]:
    yield Text(
        "The duty point is where the curve of the pumps meets that of the main, and the motor "
        "covers the most demanding running condition.",
        "Le point de fonctionnement est l'intersection des courbes des pompes et de la conduite ; le "
        "moteur couvre le cas de marche le plus exigeant.",
    )


@ADVICE.of("duty-point")
def _keep_a_spare(sheets: Sequence[Computed]) -> Iterator[Label]:
    def unbacked(sheet: Computed) -> Quantity:
        return Quantity(None if sheet.value("standby_motors") else sheet.value("motor_kw"), "kW")

    yield Text(
        "Keep a spare pump set in store, since none stands by: {motors}.",
        "Tenir en magasin un groupe de rechange, faute de secours installé : {motors}.",
    ).format(motors=for_each(sheets, unbacked))


@METHODS.of("pump-suction")
def _suction(sheet: Computed) -> Iterator[Label]:
    yield Text(
        "The pumps are set so as to keep {margin} of NPSH in hand.",
        "Le calage des pompes ménage une marge de NPSH de {margin}.",
    ).format(margin=sheet.given("margin_m"))


@ADVICE.of("pump-suction")
def _set_the_axis(sheets: Sequence[Computed]) -> Iterator[Label]:
    yield Text(
        "Set the pumps no higher than the level {levels}.",
        "Caler les pompes au plus haut à la cote {levels}.",
    ).format(levels=for_each(sheets, lambda x: Quantity(x.value("highest_axis_level_m"), "m", 2)))


@METHODS.of("pump-trip", "valve-closure")
def _transients(sheet: Computed) -> Iterator[Label]:
    yield Text(
        "Transients are computed by the method of characteristics; the pressure must stay between "
        "{least} and the class of the pipes.",
        "Les transitoires sont calculés par la méthode des caractéristiques ; la pression doit rester "
        "entre {least} et la classe des tuyaux.",
    ).format(least=sheet.given("least_pressure_m"))
    if sheet.calculation == "pump-trip":
        yield Text(
            "A pumped main is checked for a power failure at full flow.",
            "Un refoulement est vérifié pour une disjonction des pompes à plein débit.",
        )
    else:
        yield Text(
            "A gravity main is checked for the closure of its outlet valve.",
            "Une conduite gravitaire est vérifiée pour la fermeture de sa vanne d'arrivée.",
        )


@ADVICE.of("pump-trip")
def _keep_the_air(sheets: Sequence[Computed]) -> Iterator[Label]:
    yield Text(
        "Watch the air in the surge vessels, on which the protection rests. With the pumps running "
        "it must be {volumes}.",
        "Surveiller l'air des réservoirs anti-bélier, dont dépend la protection. Pompes en marche, "
        "son volume doit être de {volumes}.",
    ).format(volumes=for_each(sheets, lambda x: volume(x.value("air_volume_m3") or None)))


@ADVICE.of("valve-closure")
def _close_slowly(sheets: Sequence[Computed]) -> Iterator[Label]:
    def holding(sheet: Computed) -> Quantity:
        sound = all(line.status == "pass" for line in sheet.lines)
        return about(sheet.value("closure_s") or None if sound else None, "s")

    yield Text(
        "Have the outlet valves follow the closing law of the study, over no less than {times}.",
        "Imposer aux vannes d'arrivée la loi de fermeture de l'étude, sur une durée d'au moins {times}.",
    ).format(times=for_each(sheets, holding))


@METHODS.of("pressure-test")
def _test(_: Computed) -> Iterator[Label]:
    yield Text("Test pressures follow EN 805.", "Les pressions d'épreuve suivent la norme EN 805.")


@METHODS.of("thrust-blocks")
def _blocks(sheet: Computed) -> Iterator[Label]:
    yield Text(
        "Thrust blocks bear on ground taken to hold {bearing} sideways.",
        "Les butées s'appuient sur un sol supposé résister à {bearing} en paroi de tranchée.",
    ).format(bearing=sheet.given("lateral_bearing_kpa"))
