"""Where each record lies on its genome's axis."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from killick.genomes.catalog import Catalog
from killick.tables.matches import Column, Matches

# The share of a finished genome that lies on named chromosomes; the rest are unplaced scaffolds.
_NAMED_SHARE = 0.8


@dataclass(frozen=True, eq=False)
class Axis:
    """The records in `shown`, end to end. `flipped` has an entry for every record of the catalog.

    The axis runs from `start` to `end`, which are its whole length unless one region was asked for.
    """

    catalog: Catalog
    shown: Column
    flipped: Column
    start: int
    end: int
    reordered: bool = False

    @property
    def length(self) -> int:
        return self.end - self.start

    @cached_property
    def offsets(self) -> Column:
        """Where each record starts; -1 for one that is not shown."""
        offsets, lengths = np.full(len(self.catalog), -1, np.int64), self.catalog.lengths[self.shown]
        offsets[self.shown] = np.cumsum(lengths) - lengths
        return offsets

    def place(self, records: Column, positions: Column) -> Column:
        inside = np.where(self.flipped[records], self.catalog.lengths[records] - positions, positions)
        places: Column = self.offsets[records] + inside
        return places


def axis_of(catalog: Catalog, shown: Column, flipped: Column | None = None, reordered: bool = False) -> Axis:
    flipped = np.zeros(len(catalog), bool) if flipped is None else flipped
    return Axis(catalog, shown, flipped, 0, max(1, int(catalog.lengths[shown].sum())), reordered)


def arrange(rows: Matches, order: str = "auto", unmatched: str = "auto") -> tuple[Axis, Axis]:
    """The axes of A and B. Under `order="auto"` the genome in more pieces follows the other.

    Chromosomes of the same names come in A's order on both, so that a translocation shows as one.
    """
    axes = {side: axis_of(getattr(rows, side), _shown(rows, side, unmatched)) for side in "ab"}
    mover, guide = "ab" if len(axes["a"].shown) > len(axes["b"].shown) else "ba"
    if order == "auto" and len(axes[mover].shown) > 1 and len(rows):
        namesakes = np.array([rows.a.numbers.get(name, len(rows.a)) for name in rows.b.ids])
        if _share_chromosomes(rows, namesakes):
            shown = axes["b"].shown[np.argsort(namesakes[axes["b"].shown], kind="stable")]
            axes["b"] = axis_of(rows.b, shown, reordered=bool((shown != axes["b"].shown).any()))
        else:
            axes[mover] = _along(rows, mover, axes[mover], guide, axes[guide])
    return axes["a"], axes["b"]


def segments(rows: Matches, x: Axis, y: Axis) -> Column:
    """For each row x0, y0, x1, y1, with x0 < x1: it is drawn forward if y0 < y1."""
    first_b = np.where(rows["strand"], rows["end_b"], rows["start_b"])
    last_b = rows["start_b"] + rows["end_b"] - first_b
    ends = np.stack(
        [
            *(x.place(rows["seq_a"], rows["start_a"]), y.place(rows["seq_b"], first_b)),
            *(x.place(rows["seq_a"], rows["end_a"]), y.place(rows["seq_b"], last_b)),
        ],
        axis=1,
    )
    turned = x.flipped[rows["seq_a"]]
    ends[turned] = ends[turned][:, [2, 3, 0, 1]]
    return ends


def _shown(rows: Matches, side: str, unmatched: str) -> Column:
    lengths = getattr(rows, side).lengths
    matched = np.bincount(rows[f"seq_{side}"], minlength=len(lengths)) > 0
    mostly_unmatched = 2 * lengths[matched].sum() < lengths.sum()
    hide = len(rows) and (unmatched == "hide" or (unmatched == "auto" and mostly_unmatched))
    return np.flatnonzero(matched if hide else lengths > 0)


def _share_chromosomes(rows: Matches, namesakes: Column) -> bool:
    """Whether most of both genomes lies on records of the same names, given A's number for each name of B.

    Two drafts may both have a contig_1, so the namesakes must also match each other, or be called chromosomes.
    """
    is_named = namesakes < len(rows.a)
    named = (rows.a.lengths[namesakes[is_named]], rows.a), (rows.b.lengths[is_named], rows.b)
    if any(lengths.sum() < _NAMED_SHARE * catalog.total_length for lengths, catalog in named):
        return False
    is_chromosome = np.array([name.lower().startswith("chr") for name in rows.b.ids])
    agrees = (namesakes[rows["seq_b"]] == rows["seq_a"]) | is_chromosome[rows["seq_b"]]
    return bool(2 * rows["weight"][agrees].sum() > rows["weight"].sum())


def _along(rows: Matches, side: str, axis: Axis, guide_side: str, guide: Axis) -> Axis:
    """Each record at the weighted median of its matches on the guide, and turned if most of them are reverse."""
    record, weight, count = rows[f"seq_{side}"], rows["weight"].astype(np.float64), len(axis.catalog)
    middles = guide.place(rows[f"seq_{guide_side}"], (rows[f"start_{guide_side}"] + rows[f"end_{guide_side}"]) // 2)
    order = np.lexsort((middles, record))
    totals = np.bincount(record, weight, count)
    halfway = np.cumsum(totals) - totals / 2
    medians = np.searchsorted(np.cumsum(weight[order]), halfway).clip(max=len(order) - 1)
    places = np.where(totals > 0, middles[order[medians]], np.inf)
    shown = axis.shown[np.argsort(places[axis.shown], kind="stable")]
    flipped = 2 * np.bincount(record, weight * rows["strand"], count) > totals
    return axis_of(axis.catalog, shown, flipped, reordered=bool(flipped.any() or (shown != axis.shown).any()))
