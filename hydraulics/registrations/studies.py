"""The study templates, and their first sheets: population, demand and storage."""

from calcnote import Text
from projects.study.blueprints import Layout, Template, part_of, register_blueprint

for _template in (
    Template(
        "town-supply",
        Text("Town supply", "AEP d'une agglomération"),
        Text(
            "From the population to the tank, the network, the main with its pumps and surge protection, and the cost of water.",
            "De la population au réservoir, au réseau, à l'adduction avec ses pompes et son anti-bélier, et au coût de l'eau.",
        ),
    ),
    Template(
        "transmission-main",
        Text("Transmission main", "Adduction"),
        Text(
            "From the demand and its tank to the economic diameter, the pumps and the surge protection.",
            "Des besoins et du réservoir au diamètre économique, aux pompes et à la protection anti-bélier.",
        ),
    ),
    Template(
        "gravity-transmission",
        Text("Gravity main", "Adduction gravitaire"),
        Text(
            "From a spring or a dam to the tank: diameters, break-pressure tanks and the closing of the valve.",
            "D'une source ou d'un barrage au réservoir : diamètres, brise-charges et fermeture de la vanne.",
        ),
    ),
    Template(
        "village-supply",
        Text("Village supply", "AEP rurale"),
        Text(
            "A borehole, a water tower and standpipes, with the cost of a cubic metre.",
            "Forage, château d'eau et bornes-fontaines, avec le prix de revient du mètre cube.",
        ),
    ),
    Template(
        "sewerage-plant",
        Text("Sewerage and plant", "Assainissement et épuration"),
        Text(
            "From the population to the sewers and the treatment plant.",
            "De la population aux collecteurs et à la station d'épuration.",
        ),
    ),
):
    register_blueprint(_template)


@part_of("transmission-main", order=10)
def pumped_demand(layout: Layout) -> None:
    """Pumps that ran round the clock on the peak day would leave no hours to choose."""
    layout.sheet("population", "population")
    layout.sheet("demand", "demand", inputs={"supply_hours": 20})


@part_of("town-supply", "gravity-transmission", "sewerage-plant", order=10)
def population_and_demand(layout: Layout) -> None:
    layout.sheet("population", "population")
    layout.sheet("demand", "demand")


@part_of("town-supply", "transmission-main", "gravity-transmission", order=20)
def town_tank(layout: Layout) -> None:
    layout.sheet("storage", "storage")


@part_of("village-supply", order=10)
def village_demand(layout: Layout) -> None:
    layout.sheet("population", "population", inputs={"population": 1000, "dwellings": 150})
    daytime = {"supply_hours": 8, "supply_start_hour": 8}  # round the clock, the flow is a trickle
    rural = {"hourly_profile": "rural", "connection_percent": 0}
    layout.sheet("demand", "demand", inputs=rural | daytime)


@part_of("village-supply", order=20)
def village_tank(layout: Layout) -> None:
    """A town's fire reserve would stand for a week in a village's tank."""
    choices = {"method": "autonomy", "kind": "elevated", "fire_reserve_m3": 0}
    layout.sheet("storage", "storage", Text("Water tower", "Château d'eau"), choices)
    layout.sheet("tank-levels", "tank-levels", inputs={"storeys": 0})
    layout.sheet("village-supply", "village-supply")


@part_of("town-supply", order=35)
def town_levels(layout: Layout) -> None:
    """After the network, whose worst node it reads."""
    layout.sheet("tank-levels", "tank-levels")


@part_of("village-supply", order=55)
def village_chlorination(layout: Layout) -> None:
    """After the pump, whose flow it treats."""
    layout.sheet("chlorine-dosing", "chlorine-dosing")
