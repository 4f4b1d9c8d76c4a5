"""Everything that users' programs may rely on, as plain JSON values.

At a release, `python tests/surface.py > tests/released_surface.json` records it.
"""

import configparser
import dataclasses
import inspect
import json
import tempfile
from pathlib import Path

import pyarrow.parquet as pq

import killick
from killick.cli.common import UNIVERSAL
from killick.cli.main import main
from killick.cli.registry import TOOL_NAMES, load_tool

ROOT = Path(__file__).parent.parent
DATA = ROOT / "test-data"


def surface(folder):
    """The surface of the killick that is installed. Its runs write into `folder`."""
    results = folder / "results"
    run("compare", DATA / "a.gb", DATA / "b.gb", "-o", results)
    run("msa", results / "anchors.parquet", "-o", folder / "blocks.parquet")
    run("export", folder / "blocks.parquet", "--to", "tsv", "--regions", "-o", folder / "blocks.tsv")
    run("export", results / "alignments.parquet", "--to", "tsv", "-o", folder / "alignments.tsv")
    tables = [*results.iterdir(), *folder.iterdir()]
    return {
        "executables": executables(),
        "tools": {name: options(load_tool(name)) for name in TOOL_NAMES},
        "names": {name: described(getattr(killick, name)) for name in killick.__all__},
        "files": sorted(path.name for path in results.iterdir()),
        "summary": sorted(keys(json.loads((results / "summary.json").read_text()))),
        "metrics": sorted(keys(killick.evaluate(results / "alignments.parquet", DATA / "truth.tsv"))),
        "columns": {path.name: columns(path) for path in sorted(tables) if path.suffix in (".parquet", ".tsv")},
    }


def run(*arguments):
    assert main([*map(str, arguments), "--quiet"]) == 0


def executables():
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg")
    return sorted(line.split()[0] for line in setup["options.entry_points"]["console_scripts"].strip().splitlines())


def options(tool):
    declared = (*tool.options, *UNIVERSAL)
    return {
        "positional": [option.flag for option in declared if option.is_positional],
        "required": [option.flag for option in declared if option.required],
        "flags": {
            option.flag: {
                "spellings": [flag for flag in (option.short, option.flag) if flag],
                "type": option.type.__name__,
                "default": option.default,
                "choices": list(option.choices),
                "words": list(option.words),
            }
            for option in declared
        },
    }


def described(value):
    if inspect.isclass(value):
        fields = dataclasses.fields(value) if value is killick.Comparison else ()
        return {"bases": [base.__name__ for base in value.__mro__], "attributes": [field.name for field in fields]}
    parameters = inspect.signature(value).parameters.values()
    return {
        "positional": [each.name for each in parameters if each.kind != each.KEYWORD_ONLY],
        "required": [each.name for each in parameters if each.default is each.empty],
        "parameters": [each.name for each in parameters],
        "defaults": {each.name: each.default for each in parameters if each.default is not each.empty},
    }


def keys(value, path=""):
    """The path of every key in a JSON document. A step is known by its tool, not by its place."""
    found = set()
    if isinstance(value, dict):
        for key, inner in value.items():
            found |= {f"{path}.{key}", *keys(inner, f"{path}.{key}")}
    elif isinstance(value, list):
        for inner in value:
            found |= keys(inner, f"{path}[{inner.get('tool', '') if isinstance(inner, dict) else ''}]")
    return found


def columns(path):
    if path.suffix == ".parquet":
        return {"positional": [f"{field.name}: {field.type}" for field in pq.read_schema(path)]}
    return {"positional": path.read_text().partition("\n")[0].split("\t")}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        parts = surface(Path(scratch))
    # A line for each tool, name or table, so that a change shows in a diff.
    for name, part in parts.items():
        entries = [f"  {json.dumps(key)}: {json.dumps(part[key])}" for key in part] if isinstance(part, dict) else None
        parts[name] = "{\n" + ",\n".join(entries) + "\n}" if entries else json.dumps(part, indent=2)
    print("{\n" + ",\n".join(f'"{name}": {text}' for name, text in parts.items()) + "\n}")
