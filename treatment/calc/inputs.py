"""The plant's form: the choice of stages, and the inputs that each stage declares."""

from typing import Literal

from calcnote import Inputs, Text
from treatment.calc.biology.a131 import A131Inputs
from treatment.calc.biology.basin import BasinInputs
from treatment.calc.biology.clarifier import ClarifierInputs
from treatment.calc.biology.loading import LoadingInputs
from treatment.calc.biology.stage import METHODS
from treatment.calc.effluent import EffluentInputs
from treatment.calc.influent import InfluentInputs
from treatment.calc.phasing import PhasingInputs
from treatment.calc.ponds import inputs as ponds
from treatment.calc.sections import ACTIVATED, PONDS, Section
from treatment.calc.site.inputs import SiteInputs
from treatment.calc.sludge import beds, dewatering, stabilisation, thickener
from treatment.calc.water import chlorination, grit, lift, overflow, primary, screens

PROCESSES = {"activated-sludge": Text("Activated sludge", "Boues activées"), "ponds": ponds.NAME}
STAGES = Text("Treatment chosen", "Filière de traitement")
_ALL, _ACTIVATED, _PONDS = Section(STAGES), Section(STAGES, ACTIVATED), Section(STAGES, PONDS)
_NONE = Text("None", "Aucune")


class StageChoices(Inputs):
    process: Literal["activated-sludge", "ponds"] = _ALL.choice(
        Text("Process", "Procédé"), PROCESSES
    )
    method: Literal["loading", "a131"] = _ACTIVATED.choice(
        Text("Method adopted", "Méthode retenue"), METHODS, initial="a131"
    )
    storm_overflow: bool = _ALL.flag(overflow.NAME, True)
    lift: bool = _ALL.flag(lift.NAME, True)
    screens: bool = _ALL.flag(screens.NAME, True)
    grit: bool = _ALL.flag(grit.NAME, True)
    primary: bool = _ACTIVATED.flag(primary.NAME, True)
    chlorination: bool = _ACTIVATED.flag(chlorination.NAME, True)
    thickener: bool = _ACTIVATED.flag(thickener.NAME, True)
    stabilisation: Literal["anaerobic", "aerobic", "none"] = _ACTIVATED.choice(
        Text("Sludge stabilisation", "Stabilisation des boues"),
        {"anaerobic": stabilisation.DIGESTION, "aerobic": stabilisation.AEROBIC, "none": _NONE},
    )
    dewatering: Literal["beds", "mechanical", "none"] = _ACTIVATED.choice(
        Text("Dewatering", "Déshydratation"),
        {"beds": beds.NAME, "mechanical": dewatering.NAME, "none": _NONE},
    )
    anaerobic_ponds: bool = _PONDS.flag(ponds.ANAEROBIC, True)
    maturation_ponds: bool = _PONDS.flag(ponds.MATURATION, True)
    return_liquors: bool = _ACTIVATED.flag(
        Text("Count the return liquors", "Compter les retours en tête"), True, shown=False
    )
    compare: bool = _ALL.flag(
        Text("Compare with the alternatives", "Comparer aux autres solutions"),
        True,
        shown=False,
        help=Text(
            "Choose the other process to see its calculation and set its parameters.",
            "Choisir l'autre procédé pour voir son calcul et régler ses paramètres.",
        ),
    )
    print_other_method: bool = _ACTIVATED.only(compare=[True]).flag(
        Text("Set out the other method too", "Détailler aussi l'autre méthode"), False, shown=False
    )


# The form lists the inputs of the last base first.
class PlantInputs(
    PhasingInputs,
    SiteInputs,
    EffluentInputs,
    ponds.PondInputs,
    dewatering.DewateringInputs,
    beds.BedInputs,
    stabilisation.StabilisationInputs,
    thickener.ThickenerInputs,
    chlorination.ChlorinationInputs,
    ClarifierInputs,
    A131Inputs,
    LoadingInputs,
    BasinInputs,
    primary.PrimaryInputs,
    grit.GritInputs,
    screens.ScreenInputs,
    lift.LiftInputs,
    overflow.OverflowInputs,
    StageChoices,
    InfluentInputs,
):
    pass
