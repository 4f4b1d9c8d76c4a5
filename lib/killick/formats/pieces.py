"""Alignments cut at their gaps."""

import numpy as np

from killick.tables.cigar import DELETION, INSERTION, operations
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans


def pieces(matches: Matches, min_gap: int = 1) -> dict[str, Column]:
    """The place columns of the stretches between gaps of `min_gap` bases or more, and the `row` that each is from."""
    if "cigar" not in matches:
        return {**matches.columns, "row": np.arange(len(matches))}
    parsed = operations(matches["cigar"])
    inside = ((parsed.code != INSERTION) & (parsed.code != DELETION)) | (parsed.length < min_gap)
    opens, closes = inside.copy(), inside.copy()
    cut = ~inside[:-1] | ~inside[1:] | (parsed.row[1:] != parsed.row[:-1])
    opens[1:] &= cut
    closes[:-1] &= cut
    row = parsed.row[opens]
    found = {"row": row, **{name: matches[name][row] for name in ("seq_a", "seq_b", "strand")}}
    for side, absent in (("a", INSERTION), ("b", DELETION)):
        steps = parsed.length * (parsed.code != absent)
        reach, earlier = np.cumsum(steps), (np.cumsum(spans(matches, side)) - spans(matches, side))[row]
        first, stop = (reach - steps)[opens] - earlier, reach[closes] - earlier
        start, end = matches[f"start_{side}"][row], matches[f"end_{side}"][row]
        backwards = found["strand"] & (side == "b")
        found[f"start_{side}"] = np.where(backwards, end - stop, start + first)
        found[f"end_{side}"] = np.where(backwards, end - first, start + stop)
    paired = (found["start_a"] < found["end_a"]) & (found["start_b"] < found["end_b"])
    return {name: column[paired] for name, column in found.items()}
