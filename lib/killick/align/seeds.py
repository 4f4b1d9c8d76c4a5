"""From the rows of any table to the gap-free anchors that alignments grow from."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from killick.align._gap_search import GapSearch
from killick.align.paths import Integers, Paths
from killick.core.ranges import expanded
from killick.scoring.space import Space
from killick.tables.cigar import cut_at_gaps
from killick.tables.gaps import surely_gap_free
from killick.tables.matches import Column, Matches, build_matches
from killick.tables.measures import spans

# In letters. A longer anchor is cut up, so that no part of it is lost where an extension from its middle ends early.
_LONGEST_ANCHOR = 4000


class Anchors(NamedTuple):
    """Rows of (a, b, length) in a space's texts, each with its weight and a number for its pair of records."""

    blocks: Integers
    weights: Integers
    record_pairs: Integers


def gap_free_rows(table: Matches) -> Matches:
    """The kept rows of an anchor or cluster table, or the gap-free blocks of alignments."""
    kept = table.kept()
    if "cigar" not in kept:
        return kept
    blocks = cut_at_gaps(kept)
    row = blocks.pop("row")
    blocks |= {"frame": kept["frame"][row], "primary": kept["primary"][row]}
    return build_matches("anchors", table.a, table.b, blocks)


def is_identical_record(rows: Matches) -> Column:
    """Which rows join, from end to end, two records that have the same bases."""
    is_whole = (rows["start_a"] == 0) & (rows["start_b"] == 0) & ~rows["strand"] & (rows["frame"] == 0)
    is_whole &= (rows["end_a"] == rows.a.lengths[rows["seq_a"]]) & (rows["end_b"] == rows.b.lengths[rows["seq_b"]])
    checksums_a, checksums_b = rows.a.checksums or [], rows.b.checksums or []
    for row in np.flatnonzero(is_whole).tolist():
        is_whole[row] = checksums_a[rows["seq_a"][row]] == checksums_b[rows["seq_b"][row]]
    return np.asarray(is_whole & (rows["end_a"] == rows["end_b"]))


def identical_paths(space: Space, rows: Matches) -> Paths:
    """Such rows need no aligning, and chance had only as many tries at them as there are pairs of records."""
    record_pairs = len(rows.a) * len(rows.b)
    evalue = record_pairs * np.exp(-math.log(4) * np.minimum(rows["weight"], spans(rows, "a")))
    return Paths(
        space, _in_texts(space, rows)[0], np.arange(len(rows) + 1), {"evalue": evalue, "primary": rows["primary"]}
    )


def anchors_of(space: Space, rows: Matches, new_search: Callable[[], GapSearch] | None) -> Anchors:
    """A row that is not known to be gap-free is searched for anchors. If it has none, it is cut to its shorter side."""
    blocks, ends = _in_texts(space, rows)
    weights, origins = rows["weight"], np.arange(len(rows))
    may_have_gaps = ~surely_gap_free(rows)
    if may_have_gaps.any() and new_search:
        search = new_search()
        found = {row: search.anchors_in(*blocks[row, :2], *ends[row]) for row in np.flatnonzero(may_have_gaps).tolist()}
        stays = np.ones(len(rows), bool)
        stays[[row for row, anchors in found.items() if len(anchors)]] = False
        origins = np.append(origins[stays], np.repeat(list(found), [len(anchors) for anchors in found.values()]))
        blocks = np.concatenate([blocks[stays], *found.values()])
        weights = np.append(weights[stays], blocks[stays.sum() :, 2])
    # A translated anchor that is shorter than a codon gives no piece.
    counts = -(-blocks[:, 2] // _LONGEST_ANCHOR)
    whole, nth = expanded(0, counts)
    start, end = (blocks[whole, 2] * step // counts[whole] for step in (nth, nth + 1))
    pieces = np.column_stack([blocks[whole, 0] + start, blocks[whole, 1] + start, end - start])
    record_pairs = rows["seq_a"].astype(np.int64) << 24 | rows["seq_b"]
    return Anchors(pieces, -(-weights[whole] // counts[whole]), record_pairs[origins[whole]])


def _in_texts(space: Space, rows: Matches) -> tuple[Integers, Integers]:
    """Each row as (a, b, the shorter length), from where A is read, and its two ends."""
    width = space.a.text.width
    reverse_a = (rows["frame"] < 0) & space.translated
    a = space.a.text.positions(rows["seq_a"], rows["start_a"], rows["end_a"], reverse_a)
    b = space.b.text.positions(rows["seq_b"], rows["start_b"], rows["end_b"], reverse_a != rows["strand"])
    length_a, length_b = spans(rows, "a") // width, spans(rows, "b") // width
    return np.column_stack([a, b, np.minimum(length_a, length_b)]), np.column_stack([a + length_a, b + length_b])
