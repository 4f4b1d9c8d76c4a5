"""Checking documents against the JSON Schemas that ship with killick."""

import json
from functools import cache
from typing import Any


def schema_violation(document: Any, name: str) -> str | None:
    """In a few words, how `document` breaks schemas/NAME.schema.json; None if it does not."""
    for error in _validator(name).iter_errors(document):
        return f"{error.json_path} fails the schema's '{error.validator}' rule"
    return None


@cache
def _validator(name: str) -> Any:
    from importlib.resources import files

    from jsonschema import Draft202012Validator

    schema = json.loads(files("killick.schemas").joinpath(f"{name}.schema.json").read_bytes())
    return Draft202012Validator(schema)
