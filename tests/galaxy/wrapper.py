"""Just enough of Galaxy to fill in a wrapper's form and run its command. The parser and the templates are Galaxy's."""

import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import pytest

from killick.cli.registry import TOOL_NAMES

pytest.importorskip("galaxy.tool_util", reason="Galaxy's libraries are not installed; .ci/galaxy installs them")

from galaxy.tool_util.parser import get_tool_source
from galaxy.util import sanitize_text
from galaxy.util.template import fill_template

FOLDER = Path(__file__).parents[2] / "galaxy_wrappers"
WRAPPED = [name for name in TOOL_NAMES if name != "show"]
HOSTILE_NAME = '-it\'s "my" `touch hacked` $(touch hacked); Zoë'


class Dataset:
    def __init__(self, path, ext="", name=None, identifier=None):
        self.path, self.ext = path, ext
        self.unsanitized = SimpleNamespace(name=name or Path(path).name)
        self.name = sanitize_text(self.unsanitized.name)
        self.element_identifier = identifier or self.name

    def __str__(self):
        return str(self.path)


class Value(str):
    """What a template prints for a parameter, with the truth of its value."""

    def __new__(cls, text, truth):
        value = super().__new__(cls, text)
        value.truth = truth
        return value

    def __bool__(self):
        return self.truth


class Field(NamedTuple):
    """`path` is as in tests and workflows, `section|name`. `shown_by` holds the choices that bring the field up."""

    path: str
    xml: object
    shown_by: dict

    @property
    def choices(self):
        return [option.get("value") for option in self.xml.findall("option")]

    @property
    def default(self):
        if self.xml.get("type") == "select":
            return ",".join(option.get("value") for option in self.xml.findall("option[@selected='true']"))
        return self.xml.get("checked" if self.xml.get("type") == "boolean" else "value", "")


def fields_of(parent, prefix="", shown_by=None):
    shown_by = shown_by or {}
    for child in parent:
        if child.tag == "param":
            name = child.get("name") or child.get("argument").lstrip("-").replace("-", "_")
            yield Field(prefix + name, child, shown_by)
        elif child.tag in ("section", "conditional"):
            yield from fields_of(child, f"{prefix}{child.get('name')}|", shown_by)
        elif child.tag == "when":
            switch = next(fields_of(parent, prefix)).path
            yield from fields_of(child, prefix, {**shown_by, switch: child.get("value")})


class Wrapper:
    def __init__(self, tool):
        self.source = get_tool_source(str(FOLDER / f"{tool.replace('-', '_')}.xml"))
        self.xml = self.source.root
        self.fields = list(fields_of(self.xml.find("inputs")))
        self.tests = self.source.parse_tests_to_dict()["tests"]

    def shown(self, given):
        """The fields of the form after the `given` choices."""
        values = {field.path: field.default for field in self.fields} | given
        return [field for field in self.fields if all(values[path] == case for path, case in field.shown_by.items())]

    def state(self, given):
        """The nested values that the command's template and the outputs' filters see."""
        shown, state = self.shown(given), {}
        assert set(given) <= {field.path for field in shown}
        for field in shown:
            *groups, name = field.path.split("|")
            group = state
            for key in groups:
                group = group.setdefault(key, {})
            group[name] = _wrapped(field, given.get(field.path, field.default))
        return state

    def run(self, given, folder, prelude="", **variables):
        lines = fill_template(self.source.parse_command(), self.state(given)).splitlines()
        command = " ".join(line.strip() for line in lines)
        environment = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}", **variables}
        return subprocess.run(
            ["bash", "-c", prelude + command], cwd=folder, env=os.environ | environment, capture_output=True
        )

    def outputs(self, given):
        """The <data> elements that no filter removes, by name."""
        state = self.state(given)
        return {
            data.get("name"): data
            for data in self.xml.find("outputs").findall("data")
            if all(eval(condition.text, {}, state) for condition in data.findall("filter"))
        }


def _wrapped(field, value):
    if field.xml.get("type") == "data" and field.xml.get("multiple") and value:
        return value if isinstance(value, list) else [value]
    if isinstance(value, Dataset):
        return value
    if field.xml.get("type") == "boolean":
        return Value(field.xml.get(f"{value}value"), value == "true")
    if field.xml.find("options") is not None:
        return _reference_genome(value)
    if field.xml.find("sanitizer[@sanitize='false']") is None:
        value = sanitize_text(value)
    return Value(value, bool(value))


def _reference_genome(build):
    listing = FOLDER / "test-data/galaxy/all_fasta.loc"
    rows = (line.split("\t") for line in listing.read_text().replace("${__HERE__}", str(listing.parent)).splitlines())
    return next(SimpleNamespace(fields={"name": name, "path": path}) for value, _, name, path in rows if value == build)
