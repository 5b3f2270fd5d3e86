import pytest

from calcnote import InputError, Locale
from calcnote.registry import get_calculation
from treatment.calc.inputs import PlantInputs


def plant(**inputs):
    """Without the comparisons, unless they are asked for."""
    return get_calculation("treatment-plant").run(
        {"population": 20_000, "compare": False, **inputs}
    )


def failed(note):
    return {check.key for check in note.checks if check.status != "pass"}


def warned(note):
    return " ".join(map(Locale().text, note.warnings))


def refusal(**inputs):
    with pytest.raises(InputError) as caught:
        plant(**inputs)
    (problem,) = caught.value.problems
    assert problem.field in PlantInputs.model_fields
    assert problem.field in str(caught.value)
    return problem.field
