"""A check passes, fails or is not evaluated. It never passes on a missing value."""

from typing import Literal

from calcnote.base import BaseBlock, Part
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
        """Both sides, to enough digits that a failure shows: `12.3 m (limit: ≥ 20 m) at J4`."""
        if self.relation is None:
            return listing(offender.element for offender in self.offenders)
        sides = Text("{value} (limit: {sign} {limit})", "{value} (limite : {sign} {limit})").format(
            value=Quantity(self.value, self.unit, self._telling_decimals()),
            sign=RELATION_SIGNS[self.relation],
            limit=Quantity(self.limit, self.unit, self._telling_decimals()),
        )
        if not self.element:
            return sides
        return Text("{sides} at {element}", "{sides} en {element}").format(
            element=self.element, sides=sides
        )

    def _telling_decimals(self) -> int | None:
        value, limit = self.value, self.limit
        if self.status != "fail" or value is None or limit is None:
            return None
        if abs(value - limit) > 2e-3 * abs(limit):
            return None
        return next((n for n in range(2, 12) if abs(value - limit) > 10.0**-n), 12)
