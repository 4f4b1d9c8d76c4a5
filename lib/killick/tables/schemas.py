"""Checking documents against the JSON Schemas that ship with killick."""

import json
from typing import Any


def schema_violation(document: Any, name: str) -> str | None:
    """In a few words, how `document` breaks schemas/NAME.schema.json; None if it does not."""
    from importlib.resources import files

    from jsonschema import Draft202012Validator

    schema = json.loads(files("killick.schemas").joinpath(f"{name}.schema.json").read_bytes())
    for error in Draft202012Validator(schema).iter_errors(document):
        return f"{error.json_path} fails the schema's '{error.validator}' rule"
    return None
