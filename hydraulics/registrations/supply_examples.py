"""The examples of Bordj and Chichaoua, and their population, demand and storage."""

from calcnote import Text
from projects.study.blueprints import Example, Layout, part_of, register_blueprint

register_blueprint(
    Example(
        "bordj",
        Text(
            "Bordj-Bou-Arréridj: water supply and sewerage",
            "Bordj-Bou-Arréridj : AEP et assainissement",
        ),
        Text(
            "A new district of 5 000 dwellings: demand, tank, looped network, sewers and treatment plant. Map coordinates are made up. As in the published study, the tank is set for a loss of 1.61 m in its feed main, and the network starts 0.98 m under its floor.",
            "Une zone d'habitat nouvelle de 5 000 logements : besoins, réservoir, réseau maillé, collecteurs et station d'épuration. Les coordonnées en plan sont fictives. Comme dans l'étude publiée, le réservoir est calé pour 1,61 m de perte dans la conduite d'amenée, et le réseau part de 0,98 m sous son radier.",
        ),
        project={"place": "Bordj-Bou-Arréridj", "currency": "DZD", "preset": "algeria"},
        variants={
            "drawn": Text("Sewers as drawn", "Collecteurs d'origine"),
            "redesigned": Text("Sewers redesigned", "Collecteurs redimensionnés"),
        },
    )
)
register_blueprint(
    Example(
        "chichaoua",
        Text("Chichaoua: supply of a village", "Chichaoua : AEP d'un douar"),
        Text(
            "500 people supplied from a borehole and a water tower, down to the cost of a cubic metre. The ground along the main is made up. The prices are those of the published study, taken as all-inclusive: the fittings that it does not list are priced at zero.",
            "500 habitants alimentés par un forage et un château d'eau, jusqu'au prix de revient du mètre cube. Le terrain le long de la conduite est fictif. Les prix sont ceux de l'étude publiée, réputés tout compris : les équipements qu'elle ne chiffre pas sont comptés à prix nul.",
        ),
        project={"place": "Chichaoua", "currency": "MAD", "preset": "morocco"},
    )
)

# Name, count, litres a day for each.
_BORDJ_FACILITIES = [
    (Text("Nursery schools (pupils)", "Écoles maternelles (élèves)"), 700, 60),
    (Text("Schools (pupils)", "Écoles fondamentales (élèves)"), 8674, 25),
    (Text("Crèches (children)", "Crèches (enfants)"), 350, 120),
    (Text("Health centres (m²)", "Centres de santé (m²)"), 6400, 5),
    (Text("Maternity units, clinics (m²)", "Maternités, polycliniques (m²)"), 6400, 10),
    (Text("Offices, shops (m²)", "Bureaux, commerces (m²)"), 24_300, 4),
    (Text("Sport (m²)", "Sport (m²)"), 23_600, 2),
    (Text("Culture (m²)", "Culture (m²)"), 5400, 3),
    (Text("Mosque (m²)", "Mosquée (m²)"), 1500, 30),
    (Text("Post office (m²)", "Poste (m²)"), 1000, 5),
]


@part_of("bordj", order=10)
def bordj_demand(layout: Layout) -> None:
    """The district is built whole and does not grow."""
    district = {"basis": "dwellings", "dwellings": 5000, "people_per_dwelling": 7}
    years = {"base_year": 1985, "growth_percent": 0, "horizons": [2000]}
    layout.sheet("population", "population", inputs=district | years)
    facilities = [
        {"name": name, "count": count, "unit_l_d": unit} for name, count, unit in _BORDJ_FACILITIES
    ]
    needs = {
        "per_capita_l_d": 160,
        "facilities": facilities,
        "daily_peak_factor": 1.2,
        "resources": [{"name": Text("Dam", "Barrage"), "yield_l_s": 600}],
    }
    layout.sheet("demand", "demand", inputs=needs)


@part_of("bordj", order=20)
def bordj_storage(layout: Layout) -> None:
    tanks = {"kind": "elevated", "tanks": 2, "cells": 2, "water_depth_m": 5}
    layout.sheet("storage", "storage", inputs=tanks)
    # Eight storeys at node 1, the highest ground of the district; node 12 is the lowest.
    worst = {"ground_m": 940, "headloss_m": 1.61, "storeys": 8, "overflow_margin_m": 0.5}
    layout.sheet("tank-levels", "tank-levels", inputs=worst | {"lowest_ground_m": 908.5})


@part_of("chichaoua", order=10)
def chichaoua_demand(layout: Layout) -> None:
    people = {"population": 500, "base_year": 2007, "growth_percent": 1.5, "horizons": [2016]}
    layout.sheet("population", "population", inputs=people)
    needs = {
        "per_capita_l_d": 45,
        "loss_allowance_percent": 0,
        "hourly_profile": "rural",
        "supply_hours": 6,
        "supply_start_hour": 9,
        "resources": [{"name": Text("Borehole", "Forage"), "yield_l_s": 5}],
    }
    layout.sheet("demand", "demand", inputs=needs)


@part_of("chichaoua", order=20)
def chichaoua_storage(layout: Layout) -> None:
    """Twelve hours need 20 m³; the tower built is of 25 m³, to allow for a school or a mosque."""
    tower = {
        "method": "autonomy",
        "kind": "elevated",
        "fire_reserve_m3": 0,
        "emergency_reserve_m3": 2,
    }
    layout.sheet("storage", "storage", Text("Water tower", "Château d'eau"), tower)
    # Everyone draws at one standpipe, which must give the whole peak day.
    points = {
        "connection_percent": 0,
        "standpipe_l_d": 45,
        "people_per_standpipe": 600,
        "taps": 4,
        "drawing_hours": 12,
    }
    layout.sheet("village-supply", "village-supply", inputs=points)
