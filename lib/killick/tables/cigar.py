"""Reading and writing CIGAR strings, and minimap2's cs tags, which add the letters that differ.

A CIGAR runs along A's forward strand. Its columns are = (match), X (mismatch), I (a base of B only), D (a base of A
only) and M (a match or a mismatch, unresolved). They are walked as text, so memory does not grow with their length.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genomes.genome import Codes, Genome, codes_of
from killick.tables import _cigar
from killick.tables.columns import PLACE_COLUMNS
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans

Integers = NDArray[np.int64]

_COMPLEMENT = str.maketrans("ACGTacgt", "TGCAtgca")


class ColumnCounts(NamedTuple):
    """Each alignment's number of columns of each kind."""

    matches: Integers
    mismatches: Integers
    insertions: Integers
    deletions: Integers
    unresolved: Integers

    @property
    def gaps(self) -> Integers:
        return self.insertions + self.deletions

    @property
    def columns(self) -> Integers:
        return self.matches + self.mismatches + self.unresolved + self.gaps

    def span(self, side: str) -> Integers:
        """The bases of genome `side` in each alignment."""
        return self.columns - (self.insertions if side == "a" else self.deletions)


class _Letters(NamedTuple):
    """Codes that hold the rows' bases, and the position in them of each row's first column."""

    codes_a: Codes
    codes_b: Codes
    first_a: Integers
    first_b: Integers
    reverse: NDArray[np.uint8]


def write_cigars(
    codes_a: Codes, codes_b: Codes, blocks: Integers, bounds: Integers, reverse: NDArray[np.bool_]
) -> tuple[Column, ColumnCounts]:
    """Write the CIGARs of alignments that are given as gap-free blocks, and count their columns.

    A block (a, b, length) pairs `codes_a[a : a + length]` with `codes_b[b : b + length]`, or with the reverse
    complement of that. Alignment i is `blocks[bounds[i] : bounds[i + 1]]` in order along A, so b falls if `reverse[i]`.
    """
    blocks, bounds = np.ascontiguousarray(blocks, np.int64), np.ascontiguousarray(bounds, np.int64)
    cigars, counts = _cigar.write_cigars(codes_a, codes_b, blocks, bounds, np.ascontiguousarray(reverse, np.uint8))
    return np.array(cigars, object), ColumnCounts(*counts.T)


def resolve_cigars(matches: Matches, a: Genome, b: Genome) -> tuple[Column, ColumnCounts]:
    """Write each row's CIGAR from the genomes' letters, keeping only the gaps of the one it has.

    In a table without CIGARs, every row must be as long in A as in B.
    """
    return _resolve(matches, _in_genomes(matches, a, b))


def resolve_from_bases(matches: Matches) -> tuple[Column, ColumnCounts]:
    """Do as `resolve_cigars` does, with the table's own aligned bases."""
    return _resolve(matches, _in_table(matches))


def resolved(alignments: Matches, a: Genome, b: Genome) -> Matches:
    """The alignments with = and X for any M."""
    if not any("M" in cigar for cigar in alignments["cigar"].tolist()):
        return alignments
    return alignments.with_columns(cigar=resolve_cigars(alignments, a, b)[0])


def write_cs(matches: Matches, genomes: tuple[Genome, Genome] | None) -> tuple[Column, Column, ColumnCounts]:
    """Write each row's cs tag, from the genomes or else the table's bases; then its CIGAR with M, and its counts."""
    letters = _in_genomes(matches, *genomes) if genomes else _in_table(matches)
    cigars, counts = _resolve(matches, letters)
    tags, with_m = _cigar.write_cs(cigars.tolist(), *letters)
    return np.array(tags, object), np.array(with_m, object), counts


def cigar_of_cs(cs: str) -> str:
    """Turn a cs tag, short or long, into a CIGAR; an empty one if it is malformed. An intron becomes a D."""
    return _cigar.cigar_of_cs(cs)


def gap_free_cigars(anchors: Matches, operation: str) -> Column:
    """Write each row as one run of `operation`."""
    return np.array([f"{span}{operation}" for span in spans(anchors, "a").tolist()], object)


def count_columns(cigars: Column) -> ColumnCounts:
    """Count each CIGAR's columns. A malformed one has none."""
    return ColumnCounts(*_cigar.count_columns(cigars.tolist()).T)


def count_mismatches(anchors: Matches, a: Genome, b: Genome) -> Integers:
    """Count the differing bases in each gap-free row."""
    counts = [resolve_cigars(batch, a, b)[1].mismatches for batch in anchors.batches()]
    return np.concatenate([np.zeros(0, np.int64), *counts])


def cut_at_gaps(matches: Matches, min_gap: int = 1) -> dict[str, Column]:
    """Cut the alignments at gaps of `min_gap` bases or more; by default into their gap-free blocks.

    Gives the place columns of the parts, and the `row` that each is from. A table without CIGARs stays whole.
    """
    if "cigar" not in matches:
        return {"row": np.arange(len(matches)), **{name: matches[name] for name in PLACE_COLUMNS}}
    row, from_a, to_a, from_b, to_b = _cigar.cut_at_gaps(matches["cigar"].tolist(), min_gap).T
    reverse, start_a = matches["strand"][row], matches["start_a"][row]
    start_b = np.where(reverse, matches["end_b"][row] - to_b, matches["start_b"][row] + from_b)
    return {
        "row": row.copy(),
        "seq_a": matches["seq_a"][row],
        "seq_b": matches["seq_b"][row],
        "start_a": start_a + from_a,
        "end_a": start_a + to_a,
        "start_b": start_b,
        "end_b": start_b + (to_b - from_b),
        "strand": reverse,
    }


def matching_bases(matches: Matches, row: Integers, start_a: Integers, end_a: Integers) -> NDArray[np.float64]:
    """Count the matching columns in stretches of A, each of which lies within its `row`.

    An anchor, or an M in a CIGAR, does not say where its mismatches are, so they are spread evenly.
    """
    if "cigar" not in matches:
        mismatched_bases = matches["mismatches"] * np.where(matches["frame"], 3, 1)
        identity = np.maximum(1 - mismatched_bases / spans(matches, "a"), 0)
        return np.asarray(identity[row] * (end_a - start_a), np.float64)
    counts = count_columns(matches["cigar"])
    unplaced_matches = matches["identity"] * counts.columns - counts.matches
    unresolved_identity = np.clip(unplaced_matches / np.maximum(counts.unresolved, 1), 0, 1)
    rows = np.tile(row, 2).astype(np.int64)
    offsets = np.append(start_a, end_a) - matches["start_a"][rows]
    order = np.lexsort((offsets, rows))
    before = np.empty(len(rows))
    before[order] = _cigar.matches_before(matches["cigar"].tolist(), unresolved_identity, rows[order], offsets[order])
    return before[len(row) :] - before[: len(row)]


def gapped_rows(alignments: Matches) -> tuple[list[str], list[str]]:
    """Spell both rows of each alignment from its bases, with dashes for gaps and B on the strand that matches."""
    cigars = alignments["cigar"].tolist()
    rows_a = _cigar.insert_gaps(cigars, alignments["bases_a"].tolist(), True)
    return rows_a, _cigar.insert_gaps(cigars, matching_strand_of_b(alignments), False)


def _resolve(matches: Matches, letters: _Letters) -> tuple[Column, ColumnCounts]:
    given = matches["cigar"] if "cigar" in matches else gap_free_cigars(matches, "M")
    cigars, counts = _cigar.resolve_cigars(given.tolist(), *letters)
    return np.array(cigars, object), ColumnCounts(*counts.T)


def _in_genomes(matches: Matches, a: Genome, b: Genome) -> _Letters:
    start_a = a.starts[matches["seq_a"]] + matches["start_a"]
    start_b = b.starts[matches["seq_b"]] + matches["start_b"]
    return _placed(matches, a.unmasked, b.unmasked, start_a, start_b)


def _in_table(matches: Matches) -> _Letters:
    codes, starts = {}, {}
    for side in "ab":
        codes[side] = codes_of("".join(matches[f"bases_{side}"]))
        starts[side] = np.cumsum(spans(matches, side)) - spans(matches, side)
    return _placed(matches, codes["a"], codes["b"], starts["a"], starts["b"])


def _placed(matches: Matches, codes_a: Codes, codes_b: Codes, start_a: Integers, start_b: Integers) -> _Letters:
    first_b = np.where(matches["strand"], start_b + spans(matches, "b") - 1, start_b)
    return _Letters(codes_a, codes_b, start_a, first_b, matches["strand"].astype(np.uint8))


def matching_strand_of_b(alignments: Matches) -> list[str]:
    """Each row's bases of B, reverse-complemented where its strand is -."""
    forward = zip(alignments["bases_b"].tolist(), alignments["strand"].tolist(), strict=True)
    return [letters.translate(_COMPLEMENT)[::-1] if reverse else letters for letters, reverse in forward]
