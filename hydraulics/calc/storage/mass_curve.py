"""The volume that evens out a day's inflow and use, hour by hour."""

from collections import Counter
from dataclasses import dataclass
from itertools import accumulate

from calcnote import NoteBuilder, Text
from calcnote.expression import Expr
from calcnote.figures import Axis, Chart, Marker, Series
from calcnote.tables import number_column, text_column
from hydraulics.calc.demand import symbols
from hydraulics.calc.demand.profiles import HOUR, HOURS, checked_shares
from hydraulics.calc.population.faults import fault
from hydraulics.calc.storage.inputs import StorageInputs

BALANCING = Text("Balancing volume", "Volume de régulation")
_IN = Text("Cumulative inflow", "Apport cumulé")
_OUT = Text("Cumulative use", "Consommation cumulée")
_SURPLUS = Text("Largest surplus", "Excédent maximal")
_DEFICIT = Text("Largest deficit", "Déficit maximal")


@dataclass(frozen=True)
class MassCurve:
    """Volumes in m³: 24 for the hours, 25 for the running totals, which start at midnight."""

    shares: list[float]
    inflow: list[float]
    use: list[float]
    total_in: list[float]
    total_out: list[float]
    gaps: list[float]

    @property
    def balancing_m3(self) -> float:
        return max(self.gaps) - min(self.gaps)


def mass_curve(inputs: StorageInputs) -> MassCurve:
    shares, hours = checked_shares(inputs.hourly_use_percent), inputs.inflow_hours
    hour, count = Counter(hours).most_common(1)[0]
    if count > 1:
        twice = Text("the hour {hour} is given twice.", "l'heure {hour} figure deux fois.")
        raise fault(inputs, "inflow_hours", twice.format(hour=hour))
    inflow = [inputs.max_day_m3 / len(hours) * (hour in hours) for hour in range(24)]
    use = [inputs.max_day_m3 * share / 100 for share in shares]
    total_in, total_out = (list(accumulate(each, initial=0.0)) for each in (inflow, use))
    noise = 1e-12 * inputs.max_day_m3
    gaps = [a - b if abs(a - b) > noise else 0.0 for a, b in zip(total_in, total_out, strict=True)]
    return MassCurve(shares, inflow, use, total_in, total_out, gaps)


def periods(hours: list[int]) -> str:
    """`12–14 h, 22–7 h`."""
    spans = []
    for start in sorted(hour for hour in hours if (hour - 1) % 24 not in hours):
        end = start + 1
        while end % 24 in hours:
            end += 1
        spans.append(f"{start}–{end if end <= 24 else end - 24} h")
    return ", ".join(spans) or "0–24 h"


def write_mass_curve(note: NoteBuilder, curve: MassCurve) -> Expr:
    highest, lowest = (curve.gaps.index(pick(curve.gaps)) for pick in (max, min))
    places = 1 if curve.total_in[-1] >= 1000 else 2
    note.table(
        Text("Hourly balance of the peak day", "Bilan horaire du jour de pointe"),
        text_column(HOUR, HOURS, Text("Total", "Total")),
        number_column(Text("Share", "Coefficient"), curve.shares, "%", footer=100),
        number_column(
            Text("Inflow", "Apport"), curve.inflow, "m³", places, footer=curve.total_in[-1]
        ),
        number_column(
            Text("Use", "Consommation"), curve.use, "m³", places, footer=curve.total_out[-1]
        ),
        number_column(_IN, curve.total_in[1:], "m³", places),
        number_column(_OUT, curve.total_out[1:], "m³", places),
        number_column(Text("Difference", "Écart"), curve.gaps[1:], "m³", places),
        strong_rows=sorted({(hour - 1) % 24 for hour in (highest, lowest)}),
    )
    hours: list[float] = list(range(25))
    note.add(
        Chart(
            title=Text("Mass curves", "Courbes des volumes cumulés"),
            key="mass-curves",
            x_axis=Axis(label=HOUR, unit="h", minimum=0, maximum=24),
            y_axis=Axis(label=Text("Volume", "Volume"), unit="m³"),
            series=[
                Series(label=_IN, x=hours, y=list(curve.total_in), tone="water"),
                Series(label=_OUT, x=hours, y=list(curve.total_out), tone="ground"),
                Series(
                    label=Text("Difference", "Écart"),
                    x=hours,
                    y=list(curve.gaps),
                    tone="green",
                    dash="dashed",
                ),
            ],
            markers=[
                Marker(x=hour, y=curve.gaps[hour], label=label)
                for hour, label in ((highest, _SURPLUS), (lowest, _DEFICIT))
                if curve.gaps[hour]
            ],
        )
    )
    surplus = note.given(symbols.SURPLUS, curve.gaps[highest], "m³", _SURPLUS, places)
    deficit = note.given(symbols.DEFICIT, abs(curve.gaps[lowest]), "m³", _DEFICIT, places)
    note.result("surplus_m3", surplus)
    note.result("deficit_m3", deficit)
    return note.step("V_u", surplus + deficit, "m³", BALANCING, places)
