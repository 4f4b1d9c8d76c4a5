"""Narrowing a picture to one region of a genome, and to what matches it in the other."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from killick.core.errors import DataError, UsageError, quoted
from killick.genomes.catalog import Catalog
from killick.report.figures.axes import Axis, axis_of
from killick.synteny.one_to_one import one_to_one
from killick.tables.matches import Matches

_RANGE = re.compile(r"(.*):([0-9][0-9,]{0,20})(?:-|\.\.)([0-9][0-9,]{0,20})")


class ZoomRange(NamedTuple):
    record: int
    start: int
    end: int

    def axis(self, catalog: Catalog) -> Axis:
        return replace(axis_of(catalog, np.array([self.record])), start=self.start, end=self.end)


def parse_range(text: str, matches: Matches, side: str) -> ZoomRange:
    """Read ID or ID:START-END, counted from 1 with both ends included, as genome browsers do."""
    catalog: Catalog = getattr(matches, side)
    parts = None if text in catalog.numbers else _RANGE.fullmatch(text)
    name = parts[1] if parts else text
    if name not in catalog.numbers:
        example = f", such as {quoted(catalog.ids[0] + ':1-5000')}" if len(catalog) else ""
        problem = f"Genome {side.upper()} of {matches.source} has no record {quoted(name)}"
        raise DataError(f"{problem}; give --region-{side} as ID or ID:START-END{example}.")
    length = int(catalog.lengths[catalog.numbers[name]])
    first, last = (int(part.replace(",", "")) for part in parts.group(2, 3)) if parts else (1, length)
    if not 1 <= first <= min(last, length):
        raise UsageError(f"--region-{side} must run upward within 1 to {length:,}, not {quoted(text)}.")
    return ZoomRange(catalog.numbers[name], first - 1, min(last, length))


def cropped(rows: Matches, side: str, zoom: ZoomRange) -> Matches:
    """Cut the rows to a range of one genome, and in proportion in the other."""
    other = "b" if side == "a" else "a"
    overlaps = (rows[f"start_{side}"] < zoom.end) & (rows[f"end_{side}"] > zoom.start)
    rows = rows.take(overlaps & (rows[f"seq_{side}"] == zoom.record))
    start, end = rows[f"start_{side}"], rows[f"end_{side}"]
    new_start, new_end = np.maximum(start, zoom.start), np.minimum(end, zoom.end)
    scale = (rows[f"end_{other}"] - rows[f"start_{other}"]) / (end - start)
    head, tail = ((cut * scale).astype(np.int64) for cut in (new_start - start, end - new_end))
    changed = {
        f"start_{side}": new_start,
        f"end_{side}": new_end,
        f"start_{other}": rows[f"start_{other}"] + np.where(rows["strand"], tail, head),
        f"end_{other}": rows[f"end_{other}"] - np.where(rows["strand"], head, tail),
        "weight": np.ceil(rows["weight"] * ((new_end - new_start) / (end - start))).astype(np.int64),
    }
    return replace(rows, columns={**rows.columns, **changed})


def counterpart(rows: Matches, side: str, size: int) -> ZoomRange | None:
    """The stretch of `side` that holds most of the one-to-one bases with no gap above half of `size`."""
    rows = one_to_one(rows)
    if not len(rows):
        return None
    rows = rows.take(np.lexsort((rows[f"start_{side}"], rows[f"seq_{side}"])))
    record, start, end = (rows[f"{name}_{side}"] for name in ("seq", "start", "end"))
    opens_group = (record[1:] != record[:-1]) | (start[1:] - end[:-1] > size / 2)
    group = np.cumsum(np.append(False, opens_group))
    best = group == np.bincount(group, end - start).argmax()
    number, first, last = int(record[best][0]), int(start[best].min()), int(end[best].max())
    slack = max(0, size - (last - first)) // 2
    return ZoomRange(number, max(0, first - slack), min(int(getattr(rows, side).lengths[number]), last + slack))
