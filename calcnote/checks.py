"""A check passes, fails or is not evaluated. It never passes on a missing value."""

from typing import Literal

from calcnote.base import BaseBlock, Part
from calcnote.numbers import round_significant
from calcnote.text import Label, Quantity, Text, listing

Status = Literal["pass", "fail", "not-evaluated"]
Relation = Literal["<=", ">="]

STATUS_LABELS: dict[str, Text] = {
    "pass": Text("Passed", "Conforme"),
    "fail": Text("Failed", "Non conforme"),
    "not-evaluated": Text("Not evaluated", "Non évalué"),
}
RELATION_SIGNS = {"<=": "≤", ">=": "≥"}
# A value that equals its limit but for binary noise meets it.
_NOISE = 1e-9
_NEGLIGIBLE = 1e-6  # of its limit: a smaller value is a solver's residue, and prints as 0


def margin(value: float, relation: Relation, limit: float) -> float:
    return limit - value if relation == "<=" else value - limit


def judge(value: float | None, relation: Relation, limit: float | None) -> Status:
    if value is None or limit is None:
        return "not-evaluated"
    return "pass" if margin(value, relation, limit) >= -_NOISE * abs(limit) else "fail"


class Offender(Part):
    element: str
    value: float | None = None
    limit: float | None = None


class Check(BaseBlock):
    """With `offenders`, `element`, `value` and `limit` are those of the worst one."""

    kind: Literal["check"] = "check"
    key: str  # the same from run to run, and unique in its note
    label: Label
    status: Status
    value: float | None = None
    relation: Relation | None = None
    limit: float | None = None
    unit: str = ""
    element: str = ""
    offenders: list[Offender] = []
    remedy: Label = ""

    def comparison(self) -> Label:
        """`12.3 m (limit: ≥ 20 m) at J4`."""
        value, limit, element = self.sides()
        if self.relation is None:
            return element
        both = Text("{value} (limit: {limit})", "{value} (limite : {limit})")
        both = both.format(value=value, limit=limit)
        if not element:
            return both
        return Text("{sides} at {element}", "{sides} en {element}").format(
            element=element, sides=both
        )

    def sides(self) -> tuple[Label, Label, Label]:
        """The value, the limit with its sign, and the elements concerned."""
        if self.relation is None:
            return "", "", listing(offender.element for offender in self.offenders)
        value, limit = self.figures()
        return (
            Text("{value}", "{value}").format(value=value),
            Text("{sign} {limit}", "{sign} {limit}").format(
                sign=RELATION_SIGNS[self.relation], limit=limit
            ),
            self.element,
        )

    def figures(self) -> tuple[Quantity, Quantity]:
        """The value and the limit, to few digits, yet to enough that the outcome shows."""
        value, limit, decimals = self.value, self.limit, None
        if value is not None and limit is not None:
            gap = abs(value - limit)
            if self.status == "fail" and gap <= 2e-3 * abs(limit):
                decimals = next((n for n in range(2, 12) if gap > 10.0**-n), 12)
            elif abs(value) < _NEGLIGIBLE * abs(limit):
                value = 0
            else:
                value = brief(value, limit)
        return Quantity(value, self.unit, decimals), Quantity(limit, self.unit, decimals)


def brief(value: float, limit: float) -> float:
    """Three digits under ten, as tables give a velocity or a depth, unless close to its limit."""
    is_clear = abs(value - limit) > 1e-2 * abs(limit)
    return float(round_significant(value, 3)) if is_clear and abs(value) < 10 else value
