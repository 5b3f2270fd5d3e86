"""Turns pydantic's errors into sentences that name the field, the row and the value."""

from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import ValidationError, create_model
from pydantic_core import ErrorDetails

from calcnote.errors import InputError, Problem
from calcnote.inputs import Inputs, fields_of
from calcnote.text import Label, Quantity, Text

Model = TypeVar("Model", bound=Inputs)
MOST_PROBLEMS = 200

_NUMBER = Text("“{value}” is not a number.", "« {value} » n'est pas un nombre.")
_WHOLE = Text("“{value}” is not a whole number.", "« {value} » n'est pas un nombre entier.")
_REQUIRED = Text("a value is needed.", "une valeur est nécessaire.")
_OBJECT = Text("named values are expected.", "des valeurs nommées sont attendues.")
_REASONS = {
    "missing": _REQUIRED,
    "string_too_short": _REQUIRED,
    "extra_forbidden": Text("there is no such input.", "cette donnée n'existe pas."),
    "greater_than": Text(
        "must be above {gt}, not {value}.", "la valeur doit dépasser {gt} (reçu : {value})."
    ),
    "greater_than_equal": Text(
        "must be at least {ge}, not {value}.", "la valeur doit atteindre {ge} (reçu : {value})."
    ),
    "less_than": Text(
        "must be below {lt}, not {value}.", "la valeur doit rester sous {lt} (reçu : {value})."
    ),
    "less_than_equal": Text(
        "must be at most {le}, not {value}.", "la valeur ne peut dépasser {le} (reçu : {value})."
    ),
    "too_short": Text(
        "needs at least {min_length} {min_length|entry|entries}, not {actual_length}.",
        "il faut au moins {min_length} entrée{min_length||s} (reçu : {actual_length}).",
    ),
    "too_long": Text(
        "takes at most {max_length} {max_length|entry|entries}.",
        "il faut au plus {max_length} entrée{max_length||s}.",
    ),
    "string_too_long": Text(
        "takes at most {max_length} characters.", "il faut au plus {max_length} caractères."
    ),
    "literal_error": Text(
        "“{value}” is not one of {expected}.", "« {value} » n'est pas l'un des choix {expected}."
    ),
    "list_type": Text("a list is expected.", "une liste est attendue."),
    "model_type": _OBJECT,
    "dict_type": _OBJECT,
    **dict.fromkeys(
        ("float_type", "float_parsing", "finite_number", "decimal_type", "decimal_parsing"), _NUMBER
    ),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), _WHOLE),
}
_INVALID = Text("“{value}” is not valid here.", "« {value} » n'est pas valable ici.")


def validate(model: type[Model], data: Any) -> Model:
    """Build `model` from plain data, or raise an `InputError` that lists what is wrong."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        details = error.errors(include_url=False)[:MOST_PROBLEMS]
        raise InputError(*(_problem(model, data, detail) for detail in details)) from None


def validate_draft(model: type[Inputs], data: Any) -> dict[str, Any]:
    """Check the values that are given, each on its own, and return them as JSON data."""
    draft = validate(_draft_model(model), data)
    return draft.model_dump(mode="json", by_alias=True, exclude_unset=True)


@cache
def _draft_model(model: type[Inputs]) -> type[Inputs]:
    optional: dict[str, Any] = {
        name: (Annotated[info.annotation, info], None) for name, info in model.model_fields.items()
    }
    return create_model(f"Draft{model.__name__}", __base__=Inputs, **optional)


def located(place: Label, reason: Text) -> Text:
    return Text("{place}: {reason}", "{place} : {reason}").format(place=place, reason=reason)


def _problem(model: type[Inputs], data: Any, detail: ErrorDetails) -> Problem:
    value = detail["input"]
    reason = _REASONS.get(detail["type"], _INVALID)
    if value is None and detail["type"] != "extra_forbidden":
        reason = _REQUIRED
    context = {key: _printable(item) for key, item in detail.get("ctx", {}).items()}
    if isinstance(expected := detail.get("ctx", {}).get("expected"), str):
        context["expected"] = expected.replace(" or ", ", ").replace("'", "")
    message = located(
        _place(model, data, detail["loc"]), reason.format(value=_printable(value), **context)
    )
    return Problem(message, ".".join(map(str, detail["loc"])))


def _printable(value: Any) -> str | int | Quantity:
    if isinstance(value, float) and abs(value) < 1e300:
        return Quantity(value)
    if isinstance(value, int):
        return value if abs(value) < 10**15 else "…"
    return "…" if isinstance(value, dict | list) else str(value)[:60]


def _place(model: type[Inputs] | None, data: Any, location: tuple[int | str, ...]) -> Label:
    """`Pipes, row 4 (P12), Length (length_m)`."""
    parts: list[Label] = []
    for key in location:
        try:
            data = data[key]
        except (LookupError, TypeError):
            data = None
        if isinstance(key, int):
            row = Text("row {number}", "ligne {number}").format(number=key + 1)
            name = data.get("id", data.get("name")) if isinstance(data, dict) else None
            parts.append(row if name is None else _with_name(row, str(name)[:60]))
        elif model is not None and (declared := fields_of(model).get(key)):
            last = key == location[-1]
            parts.append(_with_name(declared.spec.label, key) if last else declared.spec.label)
            model = declared.row
        else:
            parts.append(key[:60])
    if not parts:
        return Text("Inputs", "Données")
    wording = ", ".join(f"{{p{index}}}" for index in range(len(parts)))
    return Text(wording, wording, {f"p{index}": part for index, part in enumerate(parts)})


def _with_name(label: Label, name: str) -> Text:
    return Text("{label} ({name})", "{label} ({name})").format(label=label, name=name)
