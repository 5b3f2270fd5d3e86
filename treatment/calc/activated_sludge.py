"""The `activated-sludge` calculation: the water line's volumes by the loading method.

It uses the plant's formulas as a hand calculation does: the flow is the same through every
stage, there are no return liquors, and volumes are not rounded.
"""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field, create_model
from pydantic_core import PydanticUndefined

from calcnote import Inputs, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.expression import Expr
from calcnote.inputs import spec_of
from treatment.calc import influent, words
from treatment.calc.biology import basin, clarifier, loading
from treatment.calc.inputs import PlantInputs
from treatment.calc.water import chlorination, grit, primary
from treatment.calc.writer import Writer, in_reading_order

TITLE = Text("Activated sludge, first sizing", "Boues activées, prédimensionnement")
_REQUIRED = ("per_capita_l_d", "bod_mg_l", "cod_mg_l", "tss_mg_l")
_BORROWED = (
    "population per_capita_l_d return_ratio max_peak_factor bod_mg_l cod_mg_l tss_mg_l "
    "volatile_fraction grit_tss_removal primary_hours primary_bod_removal primary_tss_removal "
    "sludge_volume_index effluent_tss_mg_l oxygen_transfer aerator_kg_kwh mixing_w_m3 "
    "separate_mixing max_mass_load"
)


def _borrow(name: str) -> tuple[Any, Any]:
    """An input of the plant, without the condition on stages that this sheet does not have."""
    info, spec = PlantInputs.model_fields[name], spec_of(PlantInputs, name)
    required = name in _REQUIRED
    initial = info.default if required else spec.initial
    extra = replace(spec, when=None, initial=initial)
    default = PydanticUndefined if required else info.default
    bounded = Annotated[info.annotation, *info.metadata] if info.metadata else info.annotation
    return bounded, Field(default, json_schema_extra=extra)


_NAMES = [
    *_BORROWED.split(),
    *loading.LoadingInputs.model_fields,
    "clarifier_hours",
    "contact_minutes",
    "limit_bod_mg_l",
]
_FIELDS: dict[str, Any] = {name: _borrow(name) for name in _NAMES}
_Borrowed: Any = create_model("Borrowed", __base__=Inputs, **_FIELDS)


class ActivatedSludgeInputs(_Borrowed):
    pass


@calculation(
    "activated-sludge",
    TITLE,
    Text(
        "Volumes, oxygen and sludge of the water line by the loading method, before the whole plant is drawn.",
        "Volumes, oxygène et boues de la file eau par la méthode des charges, avant l'étude de la station entière.",
    ),
    stage="treatment",
    key_figure="effluent_bod_mg_l",
    order=20,
)
def activated_sludge(inputs: ActivatedSludgeInputs) -> Note:
    note = NoteBuilder(TITLE)
    w = Writer(inputs, note)
    w.heading(influent.TITLE)
    daily, mean = influent.daily_and_mean(w, influent.domestic_flow(w, w.take("population")))
    peak = influent.peak_flow(w, mean)
    bod, cod, solids = (influent.load(w, part, daily) for part in ("bod", "cod", "solids"))
    influent.biodegradability(w, bod, cod, "cod_mg_l")
    w.heading(primary.NAME)
    solids = w.step(
        "S_1",
        solids - grit.removed(w, solids),
        "kg/d",
        Text("Solids after grit removal", "MES après dessablage"),
        1,
    )
    primary.volume(w, peak)
    settled_bod, settled_solids = primary.removed(w, bod, solids)
    bod = w.step(
        "B", bod - settled_bod, "kg/d", Text("BOD₅ after settling", "DBO₅ après décantation"), 1
    )
    solids = w.step(
        "S",
        solids - settled_solids,
        "kg/d",
        Text("Solids after settling", "MES après décantation"),
        1,
    )
    recycle = _aeration(w, daily, bod, solids)
    w.heading(Text("Clarification and chlorination", "Clarification et chloration"))
    clarifier.volume(w, peak, recycle)
    chlorination.volume(w, mean)
    note.finding(
        Text(
            "For {flow}, {volume} of aeration leave {bod} of BOD₅. They need {oxygen} of oxygen and give {sludge} of excess sludge.",
            "Pour {flow}, {volume} d'aération laissent {bod} de DBO₅. Il faut {oxygen} d'oxygène, et extraire {sludge} de boues en excès.",
        ).format(
            flow=Quantity(daily.value, "m³/d", 0),
            volume=Quantity(w.found["aeration_m3"], "m³", 0),
            bod=Quantity(w.found["effluent_bod_mg_l"], "mg/l", 1),
            oxygen=Quantity(w.found["oxygen_kg_d"], "kg/d", 0),
            sludge=Quantity(w.found["excess_sludge_kg_d"], "kg/d", 0),
        )
    )
    blocks = note.build().blocks
    blocks[:] = in_reading_order(blocks)
    return note.build()


def _aeration(w: Writer, flow: Expr, bod: Expr, solids: Expr) -> Expr:
    """Returns the recycle ratio."""
    w.heading(basin.NAME, loading.METHOD)
    inlet = basin.inlet_bod(w, flow, bod)
    volume = loading.volume_needed(w, flow, bod, inlet)
    w.keep("aeration_m3", volume, words.of(basin.NAME, words.VOLUME_NEEDED), 0)
    found = loading.removal(w, flow, inlet, volume)
    remedy = Text("Enlarge the aeration tanks.", "Agrandir les bassins d'aération.")
    if limit := w.setting("limit_bod_mg_l"):
        w.check("effluent-bod", words.EFFLUENT_BOD, found.effluent_bod, "<=", limit, remedy)
    load = w.step("C_m", bod / found.biomass, "kg/(kg·d)", words.MASS_LOAD, 3, result="mass_load")
    w.check("aeration-mass-load", words.MASS_LOAD, load, "<=", w.take("max_mass_load"), remedy)
    w.heading(Text("Oxygen and power", "Oxygène et puissance"), sub=True)
    basin.power(w, *loading.oxygen(w, found), volume)
    w.heading(Text("Sludge", "Boues"), sub=True)
    produced, _ = loading.production(w, found, solids)
    loading.sludge_age(w, found.biomass, basin.excess_sludge(w, produced, flow))
    return loading.recycle(w)[2]
