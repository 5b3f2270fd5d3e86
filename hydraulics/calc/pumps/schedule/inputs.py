"""What a schedule and the choice of the installed flow both need: a day, a tank and a tariff."""

from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from calcnote import InputError, Inputs, NoteBuilder, Quantity, Text, field
from calcnote.expression import Expr
from hydraulics.calc.pumps import money, words
from hydraulics.calc.pumps.schedule.day import HOURS, Array, Day

STATION = Text("Station", "Station")
_TANK = Text("Demand and tank", "Besoins et réservoir")
_TARIFF = Text("Tariff", "Tarif")
_TOWN_USE = (
    [1.5] * 4 + [2.5, 3.5, 4.5, 5.5] + [6.25] * 4 + [5, 5, 5.5, 6, 6, 5.5, 5, 4.5, 4, 3, 2, 1.5]
)
# Morocco's medium-voltage winter tariff of 2007: a shape to start from, not today's prices.
_THREE_RATES = [0.4844] * 7 + [0.7216] * 10 + [1.0614] * 5 + [0.4844] * 2
_ROUNDED_SHARES = 2  # points by which printed shares may miss 100
_NOT_A_DAY = Text(
    "Give the 24 hourly prices (price_per_kwh), not {count}; or none, and a mean price.",
    "Saisir les 24 prix horaires (price_per_kwh), et non {count} ; ou aucun, et un prix moyen.",
)
_MADE_UP_TARIFF = Text(
    "The hourly tariff is illustrative: three rates around the mean price. Give the supplier's "
    "before adopting these hours.",
    "Le tarif horaire est indicatif : trois postes autour du prix moyen. Saisir celui du "
    "fournisseur avant d'adopter ces horaires.",
)


class DayInputs(Inputs):
    max_day_m3: float = field(
        Text("Volume of the day", "Volume journalier"),
        "m³/d",
        ge=1e-3,
        le=1e9,
        initial=690,
        symbol="V_j",
        group=_TANK,
        link=["main-flow:max_day_m3", "demand:design.max_day_m3"],
    )
    hourly_use_percent: list[Annotated[float, Field(ge=0, le=100)]] = field(
        Text("Use, hour by hour from midnight", "Consommation horaire, dès minuit"),
        "%",
        min_length=HOURS,
        max_length=HOURS,
        initial=_TOWN_USE,
        group=_TANK,
        link=["demand:hourly_use_percent"],
    )
    tank_m3: float = field(
        Text("Tank", "Capacité du réservoir"),
        "m³",
        ge=0,
        le=1e9,
        initial=400,
        symbol="V_max",
        group=_TANK,
        link=["storage:total_m3"],
    )
    reserve_m3: float = field(
        Text("Reserve never drawn", "Réserve intangible"),
        "m³",
        default=0,
        ge=0,
        le=1e9,
        initial=120,
        symbol="V_min",
        group=_TANK,
        link=["storage:fire_reserve_m3"],
    )
    at_every_instant: bool = field(
        Text(
            "Hold these limits between the hours too",
            "Tenir ces limites aussi entre les heures rondes",
        ),
        default=False,
        initial=True,
        group=_TANK,
        advanced=True,
    )
    price_per_kwh: list[Annotated[float, Field(ge=0, le=1e7)]] = field(
        Text("Price, hour by hour from midnight", "Prix horaire, dès minuit"),
        "¤/kWh",
        default=[],
        max_length=HOURS,
        group=_TARIFF,
        help=Text(
            "Empty: an illustrative tariff of three rates, around the price below.",
            "Vide : un tarif indicatif à trois postes, autour du prix ci-dessous.",
        ),
    )
    flat_price_per_kwh: float | None = field(
        Text("Mean price of electricity", "Prix moyen de l'électricité"),
        "¤/kWh",
        default=None,
        ge=0,
        le=1e7,
        initial=round(sum(_THREE_RATES) / HOURS, 4),
        group=_TARIFF,
        link=["price-list:price_per_kwh"],
    )
    demand_charge_per_kva: float = field(
        Text("Demand charge", "Prime fixe"),
        "¤/(kVA·yr)",
        default=0,
        ge=0,
        le=1e9,
        symbol="p_f",
        group=_TARIFF,
    )
    power_factor: float = field(
        Text("Power factor", "Facteur de puissance"),
        default=0.8,
        ge=0.1,
        le=1,
        symbol="cosφ",
        group=_TARIFF,
        advanced=True,
    )
    most_starts_per_day: int | None = field(
        Text("Most starts of a pump in a day", "Démarrages par pompe et par jour, au plus"),
        default=None,
        ge=0,
        le=1000,
        group=STATION,
    )
    barred_hours: list[Annotated[int, Field(ge=0, lt=HOURS)]] = field(
        Text("Hours without pumping", "Heures sans pompage"),
        default=[],
        max_length=HOURS,
        group=STATION,
        advanced=True,
        help=Text("17 is the hour from 17:00 to 18:00.", "17 désigne l'heure de 17 h à 18 h."),
    )
    currency: str = money.currency_field()

    def _tariff(self) -> Array:
        if len(self.price_per_kwh) == HOURS:
            return np.array(self.price_per_kwh, dtype=float)
        if self.price_per_kwh or self.flat_price_per_kwh is None:
            raise InputError(
                _NOT_A_DAY.format(count=len(self.price_per_kwh)), field="price_per_kwh"
            )
        return (self.flat_price_per_kwh * np.array(_THREE_RATES) / np.mean(_THREE_RATES)).round(4)

    def day(self, flows_l_s: ArrayLike, powers_kw: ArrayLike) -> Day:
        shares = np.array(self.hourly_use_percent, dtype=float)
        if abs(shares.sum() - 100) > _ROUNDED_SHARES:
            uneven = Text(
                "The hourly shares (hourly_use_percent) add up to {total}, not 100 %.",
                "La somme des parts horaires (hourly_use_percent) vaut {total}, et non 100 %.",
            )
            raise InputError(
                uneven.format(total=Quantity(shares.sum(), "%")), field="hourly_use_percent"
            )
        return Day(
            self.max_day_m3 * shares / shares.sum(),
            self._tariff(),
            np.array([hour not in self.barred_hours for hour in range(HOURS)], dtype=float),
            3.6 * np.array(flows_l_s, dtype=float),
            np.array(powers_kw, dtype=float),
            self.tank_m3,
            self.reserve_m3,
            self.demand_charge_per_kva / self.power_factor / 365,
            self.most_starts_per_day,
            self.at_every_instant,
        )

    def write_day(self, note: NoteBuilder) -> Expr:
        """Print these assumptions, and return the day's volume."""
        note.heading(words.ASSUMPTIONS)
        volume = note.input(self, "max_day_m3")
        note.input(self, "tank_m3")
        note.input(self, "reserve_m3")
        if not self.price_per_kwh:
            note.input(self, "flat_price_per_kwh")
            note.warning(_MADE_UP_TARIFF)
        if self.most_starts_per_day is not None:
            note.input(self, "most_starts_per_day")
        if self.barred_hours:
            hours = ", ".join(f"{hour}–{hour + 1}" for hour in sorted(set(self.barred_hours)))
            note.state(Text("Hours without pumping", "Heures sans pompage"), hours)
        return volume
