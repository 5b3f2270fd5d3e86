"""Every calculation bounds its inputs, and at those bounds gives a sound note or a named refusal.

Each is tried on a seeded sample of its extremes; with `THOROUGH=1`, on all of them.
"""

import copy
import math
import os
import random
from contextlib import suppress

import pytest

from calcnote import InputError
from calcnote.documents import note_document
from calcnote.registry import CALCULATIONS
from calcnote.validation import validate
from tests.hydraulics.test_network_schedule import town
from tests.support import CASES, assert_sound, load_case

SAMPLE = None if os.environ.get("THOROUGH") else 3
each_calculation = pytest.mark.parametrize("name", sorted(CALCULATIONS))
_LOW, _HIGH = {"minimum", "exclusiveMinimum"}, {"maximum", "exclusiveMaximum"}
_DATASETS = {"network": "network-loop-6", "sewer": "sewer-check-bordj"}


def ordinary_note(name):
    return CALCULATIONS[name].run(ordinary_inputs(name))


def laid_profile():
    return {"profile": ordinary_note("main-profile").results["profile"]}


def spanning_tree():
    pipes = load_case(_DATASETS["network"])["inputs"]["pipes"]
    return list({pipe["to"]: pipe for pipe in pipes}.values())


def last(table):
    return load_case(_DATASETS["network"])["inputs"][table][-1]["id"]


def field_test():
    """A row in each table, or the extremes of its columns would never be tried."""
    return {
        "measured_pressures": [{"node": last("nodes"), "pressure_m": 30, "test": "open"}],
        "measured_flows": [{"link": last("pipes"), "flow_l_s": 5}],
        "tests": [{"test": "open", "hydrant": last("nodes"), "hydrant_flow_l_s": 5}],
    }


def further_limits():
    node = {"node": last("nodes")}
    return {"node_limits": [node], "load_cases": [{"name": "works", "added_l_s": 5} | node]}


# What a new sheet lacks, since it comes from a link or a file. Optimisers get little time.
_FURTHER = {
    "network-sizing": lambda: further_limits() | {"seconds": 0.2},
    "network-schedule": lambda: town() | {"seconds": 0.2},
    "branched-network": lambda: {"pipes": spanning_tree()},
    "calibration": field_test,
    "fire-flow": lambda: {"hydrants": [{"node": last("nodes")}]},
    "main-summary": laid_profile,
    "pressure-test": laid_profile,
    "main-chain": lambda: {"legs": ordinary_note("main-profile").results["legs"]},
}


def alternatives(schema, root):
    """The plain schemas that one stands for. Of money, which may also be text, the number."""
    if "$ref" in schema:
        return alternatives(root["$defs"][schema["$ref"].rpartition("/")[2]], root)
    if "anyOf" not in schema:
        return [schema]
    outer = {key: value for key, value in schema.items() if key != "anyOf"}
    found = [outer | one for item in schema["anyOf"] for one in alternatives(item, root)]
    numbers = [item for item in found if item.get("type") == "number"]
    return numbers or found


def leaves(schema, root, path=()):
    for item in alternatives(schema, root):
        if "enum" not in item and "const" not in item:
            yield path, item
        for name, member in item.get("properties", {}).items():
            yield from leaves(member, root, (*path, name))
        for index, member in enumerate(
            [item["items"]] if "items" in item else item.get("prefixItems", [])
        ):
            yield from leaves(member, root, (*path, index))


def declared(name):
    schema = CALCULATIONS[name].inputs.model_json_schema()
    return list(leaves(schema, schema))


def is_bounded(schema):
    match schema.get("type"):
        case "number" | "integer":
            return bool(_LOW & schema.keys() and _HIGH & schema.keys())
        case "array":
            return "maxItems" in schema
        case "string":
            return "maxLength" in schema or "pattern" in schema
    return not schema.get("additionalProperties")


def ordinary_inputs(name):
    definition = CALCULATIONS[name]
    cases = (load_case(path.stem) for path in sorted(CASES.glob("*.json")))
    given = next((case["inputs"] for case in cases if case["calculation"] == name), None)
    if given is None:
        proposed = definition.fields.items()
        given = {k: i.plain(i.spec.initial) for k, i in proposed if i.spec.initial is not None}
        stored = load_case(_DATASETS[definition.dataset])["inputs"] if definition.dataset else {}
        given |= {key: value for key, value in stored.items() if key in definition.fields}
    given |= _FURTHER.get(name, dict)()
    return validate(definition.inputs, given).model_dump(mode="json", by_alias=True)


def changed(inputs, path, value):
    """A copy with `value` at `path`, or None where the inputs have no such row."""
    parent = inputs = copy.deepcopy(inputs)
    with suppress(LookupError, TypeError):
        for key in path[:-1]:
            parent = parent[key]
        parent[path[-1]] = value
        return inputs
    return None


def extremes(schema):
    if schema.get("type") == "array":
        return [[]]
    if schema.get("type") not in ("number", "integer"):
        return []
    step = 1 if schema["type"] == "integer" else 1e-9
    low = schema["minimum"] if "minimum" in schema else schema["exclusiveMinimum"] + step
    high = schema["maximum"] if "maximum" in schema else schema["exclusiveMaximum"] - step
    return [low, high, *([0] if low < 0 < high else [])]


@each_calculation
def test_every_number_list_and_text_is_bounded(name):
    assert [path for path, schema in declared(name) if not is_bounded(schema)] == []


@each_calculation
def test_what_is_not_a_finite_number_is_refused_by_name(name):
    inputs = ordinary_inputs(name)
    paths = [path for path, schema in declared(name) if schema.get("type") == "number"]
    for index, path in enumerate(paths):
        if spoilt := changed(inputs, path, (math.nan, math.inf, -math.inf, 1e308)[index % 4]):
            with pytest.raises(InputError) as refused:
                CALCULATIONS[name].run(spoilt)
            assert refused.value.problems[0].field == ".".join(map(str, path))


def test_an_input_that_takes_a_derived_row_out_of_range_is_refused():
    deep = changed(ordinary_inputs("main-profile"), ("survey", 0, "ground_m"), -2000)
    with pytest.raises(InputError, match="pipe_m"):
        CALCULATIONS["main-profile"].run(deep)


@each_calculation
def test_an_extreme_gives_a_sound_note_or_a_refusal(name):
    inputs = ordinary_inputs(name)
    trials = [
        (path, value)
        for path, schema in declared(name)
        for value in extremes(schema)
        if path != ("seconds",) and changed(inputs, path, value)
    ]
    random.Random(name).shuffle(trials)
    faults = []
    for path, value in trials[:SAMPLE]:
        try:
            note = CALCULATIONS[name].run(changed(inputs, path, value))
            assert_sound(note)
            note_document(note, "fr")
        except InputError as error:
            str(error)  # its words must print too
        except Exception as error:
            faults.append((path, value, repr(error)[:200]))
    assert faults == []
