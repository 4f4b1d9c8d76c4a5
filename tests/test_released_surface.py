"""A program written against a release keeps working: its surface may grow, and nothing in it may go."""

import json
from pathlib import Path

import pytest

from tests.surface import surface

RELEASED = json.loads(Path(__file__).with_name("released_surface.json").read_text())


def breaks(released, current, path=()):
    """Each way in which `current` falls short of `released`."""
    name, place = path[-1] if path else "", " ".join(path)
    if isinstance(released, dict):
        for key, value in released.items():
            yield from breaks(value, current[key], (*path, key)) if key in current else [f"{place} {key} is gone"]
    elif not isinstance(released, list):
        if released != current:
            yield f"{place} was {released!r}, and is {current!r}"
    elif name == "positional":
        if current[: len(released)] != released:
            yield f"{place} no longer starts with {released}"
    elif name == "required":
        yield from (f"{place} has gained {item}" for item in current if item not in released)
    elif name == "choices" and current and not released:
        yield f"{place} are new, and refuse other values"
    else:
        yield from (f"{place} has lost {item}" for item in released if item not in current)


@pytest.fixture(scope="module")
def current(tmp_path_factory):
    return surface(tmp_path_factory.mktemp("surface"))


@pytest.mark.parametrize("part", RELEASED)
def test_nothing_released_has_gone(current, part):
    assert list(breaks(RELEASED[part], current[part], (part,))) == []


@pytest.mark.parametrize(
    ("change", "count"),
    [
        ({"new": 1, "positional": ["a", "b", "c"], "words": ["new", "auto"], "required": []}, 0),
        ({"default": 21}, 1),
        ({"flags": {}}, 1),
        ({"positional": ["a", "c", "b"]}, 1),
        ({"required": ["a", "b"]}, 1),
        ({"words": []}, 1),
        ({"choices": [20]}, 1),
    ],
)
def test_only_additions_pass(change, count):
    released = {"default": 20, "flags": {"-l": 1}, "positional": ["a", "b"], "required": ["a"]}
    released |= {"words": ["auto"], "choices": []}
    assert len(list(breaks(released, released | change))) == count
