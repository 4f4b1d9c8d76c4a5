"""The workflows fit the wrappers as they are now.

Galaxy's editor warns of any field that a step's state lacks, even one that `in` connects; so connections are `$link`s.
"""

import pytest

from tests.galaxy.wrapper import FOLDER, Wrapper

yaml = pytest.importorskip("yaml")

WORKFLOWS = sorted((FOLDER / "workflows").glob("*.gxwf.yml"))
# Where a step departs from its tool's defaults on purpose.
CHOSEN = {"genomes|given", "target|to", "target|regions", "share", "merge_frames", "wanted_outputs"}
LINKED = object()


def flattened(state, prefix=""):
    """A step's values by path, spelled as in a wrapper."""
    for name, value in state.items():
        if isinstance(value, dict) and "$link" in value:
            yield prefix + name, LINKED
        elif isinstance(value, dict):
            yield from flattened(value, f"{prefix}{name}|")
        elif isinstance(value, list):
            yield prefix + name, ",".join(value)
        else:
            yield prefix + name, "" if value is None else str(value).lower()


@pytest.mark.parametrize("file", WORKFLOWS, ids=lambda file: file.name)
def test_each_step_sets_or_connects_every_field(file):
    steps = yaml.safe_load(file.read_text())["steps"].values()
    ours = [step for step in steps if step["tool_id"].startswith("killick_")]
    assert len(ours) >= 2
    for step in ours:
        wrapper, state = Wrapper(step["tool_id"].removeprefix("killick_")), dict(flattened(step["state"]))
        defaults = {field.path: field.default for field in wrapper.shown(state)}
        assert step["tool_version"] == wrapper.xml.get("version")
        assert sorted(state) == sorted(defaults)
        assert {path for path, value in state.items() if value not in (LINKED, defaults[path])} <= CHOSEN
