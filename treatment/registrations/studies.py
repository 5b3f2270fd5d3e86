"""The plant's part in the templates and examples."""

from projects.study.blueprints import Layout, part_of

_BORDJ_TOWN, _BORDJ_DISTRICT = 143_853, 35_000
_BORDJ_PLANT = {
    "other_population": _BORDJ_TOWN - _BORDJ_DISTRICT,
    "per_capita_l_d": 200,
    "load_basis": "analyses",
    "bod_mg_l": 225.26,
    "cod_mg_l": 327.11,
    "tss_mg_l": 293.81,
    # The sample of the main outfall: 46 mg/l of ammonium and 34 mg/l of phosphate.
    "nitrogen_mg_l": 35.7,
    "phosphorus_mg_l": 11.1,
    "return_liquors": False,
    "storm_overflow": False,  # the sewers have theirs
    "lift_pumps": 5,
    "lift_starts_per_hour": 4,
    "screen_gap_mm": 50,
    "screen_bar_mm": 15,
    "grit_units": 4,
    "grit_depth_m": 1,
    "grit_tss_removal": 0,
    "primary_hours": 1.1,
    "primary_units": 4,
    "primary_sludge_g_l": 40,  # its study gives 30 to 40
    "aeration_m3": 4800,
    "aeration_units": 4,
    "aeration_width_m": 10,
    "mlvss_g_l": 4,
    "sludge_volume_index": 100,
    "effluent_tss_mg_l": 30,
    "mixing_w_m3": 25,
    "separate_mixing": True,
    "clarifier_units": 4,
    "thickened_g_l": 50,
    "digester_units": 4,
    "digester_depth_m": 8,
    "gas_m3_kg": 0.7,
}


@part_of("sewerage-plant", order=80)
def plant(layout: Layout) -> None:
    layout.sheet("treatment-plant", "treatment-plant")


@part_of("bordj", order=80)
def bordj_plant(layout: Layout) -> None:
    """It serves the whole town: the district of the study, which is linked, and all the others.

    Its dry-weather flow comes from the town's own water use, not from the district's sewers.
    """
    links = {"population": "demand:design.population", "projection": "population:projection"}
    for key, sheet in layout.sheets.items():
        if sheet.calculation in ("sewer-check", "sewer-design"):
            links["ground_level_m"] = f"{key}:outfall.ground_m"
        if sheet.calculation == "storm-overflow":
            links["wet_weather_l_s"] = f"{key}:to_plant_l_s"
            links["inlet_invert_m"] = f"{key}:invert_m"
    layout.sheet(
        "treatment-plant", "treatment-plant", inputs=_BORDJ_PLANT, links=links, autolink=False
    )
