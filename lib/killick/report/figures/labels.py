"""What is written along an axis: its title, its unit and as many record names as fit."""

import re
from bisect import bisect
from typing import NamedTuple

import numpy as np

from killick.core.wording import counted
from killick.report.figures.axes import Axis
from killick.tables.matches import Column

NAME_POINTS = 7.5
# In letters: longer names lose their middle, and ids beyond the short length lose their last fields.
_LONGEST_NAME = 24
_SHORT_NAME = 16
# Of the records in each of this many parts of an axis, only the longest may be named.
_MOST_CANDIDATES = 500
_FIELD = re.compile(r"[_|:;]*[^_|:;]+")
# The mean width of a letter of DejaVu Sans in record names, in ems, rounded up.
_LETTER_WIDTH = 0.64


class Labels(NamedTuple):
    """Names and their places on the axis. `depth` is how far they reach out from it, in inches."""

    places: list[float]
    names: list[str]
    across: bool
    depth: float


def printable(text: str, limit: int = _LONGEST_NAME) -> str:
    """Users' text for a figure. Names tend to differ at their ends, so a long one loses its middle."""
    if len(text) > limit:
        text = text[: limit // 2 - 1] + "\N{HORIZONTAL ELLIPSIS}" + text[-(limit // 2) :]
    return "".join(letter if letter.isprintable() else "\N{REPLACEMENT CHARACTER}" for letter in text)


def text_inches(text: str, points: float) -> float:
    return len(text) * _LETTER_WIDTH * points / 72


def unit_of(length: int) -> tuple[str, float]:
    units = (("Gb", 1e9), ("Mb", 1e6), ("kb", 1e3))
    return next(((unit, size) for unit, size in units if length >= 1.5 * size), ("bp", 1))


def axis_note(axis: Axis, other_name: str) -> str:
    """What the reader must know of the records on this axis."""
    if len(axis.shown) == 1:
        return printable(axis.catalog.ids[axis.shown[0]], 40) + _hidden_note(axis)
    if not len(axis.shown):
        return ""
    note = counted(len(axis.shown), "record")
    if axis.reordered:
        note += f" {'ordered and oriented' if axis.flipped.any() else 'ordered'} along {printable(other_name, 30)}"
    return note + _hidden_note(axis)


def record_labels(axis: Axis, inches: float, may_run_along: bool) -> Labels:
    """Choose the record names to write: the longest records first, and none that would touch another."""
    if len(axis.shown) < 2:
        return Labels([], [], False, 0)
    longest = axis.shown[np.argsort(-axis.catalog.lengths[axis.shown], kind="stable")]
    midpoints = axis.offsets + axis.catalog.lengths / 2
    part = midpoints[longest] * (_MOST_CANDIDATES / axis.length) // 1
    _, best_nearby = np.unique(part, return_index=True)
    longest = longest[np.sort(best_nearby)]
    names = short_names(axis, longest)
    middles = midpoints[longest].tolist()
    places = [middle * inches / axis.length for middle in middles]
    line = NAME_POINTS / 72 * (1.25 if len(axis.shown) <= 60 else 2.6)
    chosen = spaced(places, [line] * len(names))
    along = spaced(places, [text_inches(name, NAME_POINTS) + 0.03 for name in names])
    across = not (may_run_along and len(along) >= len(chosen))
    chosen = chosen if across else along
    depth = max(text_inches(names[i], NAME_POINTS) for i in chosen) if across else line
    return Labels([middles[i] for i in chosen], [names[i] for i in chosen], across, depth)


def short_names(axis: Axis, records: Column) -> list[str]:
    """Cut long ids to as many fields as tell them apart: NODE_7_length_81234_cov_31.5 becomes NODE_7."""
    ids = axis.catalog.ids
    names = [ids[number] for number in records.tolist()]
    if len(ids) > 1 and max(map(len, names), default=0) > _SHORT_NAME:
        fields = [_FIELD.findall(name) for name in ids]
        enough = next((count for count in range(1, 5) if len({tuple(f[:count]) for f in fields}) == len(ids)), None)
        names = ["".join(fields[number][:enough]) for number in records.tolist()] if enough else names
    return [
        printable(name) + " (rev)" * flipped
        for name, flipped in zip(names, axis.flipped[records].tolist(), strict=True)
    ]


def boundaries(axis: Axis, inches: float) -> list[int]:
    """The record ends to rule, which leaves out those between two records too thin to see."""
    wide = axis.catalog.lengths[axis.shown] * inches / axis.length >= 0.045
    places: list[int] = axis.offsets[axis.shown][1:][wide[1:] | wide[:-1]].tolist()
    return places


def _hidden_note(axis: Axis) -> str:
    hidden = int(np.count_nonzero(axis.catalog.lengths)) - len(axis.shown)
    return f"; {counted(hidden, 'other')} not shown" if hidden > 0 else ""


def spaced(places: list[float], widths: list[float]) -> list[int]:
    """Which of these labels can be written, the earlier ones first, without two touching."""
    taken: list[tuple[float, int]] = []
    for index, place in enumerate(places):
        at = bisect(taken, (place, index))
        if all(abs(place - near) >= (widths[index] + widths[i]) / 2 for near, i in taken[max(0, at - 1) : at + 1]):
            taken.insert(at, (place, index))
    return [index for _, index in taken]
