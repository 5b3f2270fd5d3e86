"""Our own JSON: a network's inputs, bare or under "inputs" as `foggara calc` takes them."""

import json
from typing import Any

from calcnote import InputError, Text, listing
from calcnote.files import decode, read_json_object
from calcnote.inputs import fields_of
from calcnote.validation import validate
from hydraulics.calc.network.inp import Imported
from hydraulics.calc.network.integrity import problems
from hydraulics.calc.network.model import NetworkData
from hydraulics.formats.base import File, Format, Written

_HEAD_BYTES = 4096


def _recognises(file: File) -> bool:
    return decode(file[1][:_HEAD_BYTES]).lstrip().startswith("{")


def _read(files: list[File]) -> Imported:
    document = read_json_object(files[0][1])
    if document.get("calculation", "network") != "network":
        message = Text(
            "{name} holds another calculation than a network.",
            "{name} contient un autre calcul que celui d'un réseau.",
        )
        raise InputError(message.format(name=files[0][0]), field="file")
    network, warnings = _without_calculation_inputs(document.get("inputs", document))
    if found := problems(network):
        raise InputError(*found)
    return Imported(network, warnings)


def _without_calculation_inputs(inputs: Any) -> Imported:
    """A calculation's file may also hold its method, its limits and its factor on the demands."""
    from hydraulics.calc.network.inputs import NetworkInputs

    given = inputs if isinstance(inputs, dict) else {}
    own = [
        name
        for name in given
        if name in fields_of(NetworkInputs) and name not in fields_of(NetworkData)
    ]
    if not own:
        return Imported(validate(NetworkData, inputs), [])
    message = Text(
        "These inputs belong to a calculation, not to the network, and were left out: {names}.",
        "Ces données relèvent d'un calcul, non du réseau, et ont été écartées : {names}.",
    )
    network = validate(NetworkData, {name: given[name] for name in given if name not in own})
    return Imported(network, [message.format(names=listing(own))])


def _write(network: NetworkData) -> Written:
    # The law is always named, so that a reader knows what the roughnesses are.
    inputs = {"law": network.law} | network.model_dump(
        mode="json", by_alias=True, exclude_defaults=True
    )
    text = json.dumps({"calculation": "network", "inputs": inputs}, ensure_ascii=False, indent=1)
    return Written(f"{text}\n".encode(), [])


FORMAT = Format(".json", _recognises, _read, _write)
