"""The gap-free stretches of a table's rows that lie in an exon of each genome."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genes.overlap import Flags, Numbers, Runs, gap_free_runs, overlapping, strands_agree
from killick.genomes.genes import Genes, Locations
from killick.genomes.genome import Genome
from killick.tables.bases import with_bases
from killick.tables.cigar import matching_bases
from killick.tables.intervals import Intervals
from killick.tables.matches import Column, Matches

# Aligned bases cut into runs at a time. Between two mammals their runs take some 50 MB.
_BATCH_BASES = 16_000_000
_BATCH_ROWS = 500_000
_UNKNOWN_LETTERS = re.compile("[^ACGTUacgtu]+")


class Stretches(NamedTuple):
    """One row a stretch, from the table's `row`. Of its columns, `known` have a known base on both sides."""

    gene_a: Numbers
    gene_b: Numbers
    row: Numbers
    start_a: Numbers
    end_a: Numbers
    start_b: Numbers
    end_b: Numbers
    matching: NDArray[np.float64]
    known: Numbers

    def take(self, rows: Column) -> "Stretches":
        return Stretches._make(column[rows] for column in self)


def stretches_in_genes(matches: Matches, a: Genes, b: Genes, genomes: tuple[Genome, Genome] | None) -> Stretches:
    """Find what is aligned exon to exon, in the orientation that the genes' strands imply.

    The genes must have the table's record numbers; see `on_table`. Memory follows the genes, not the table.
    """
    rows = np.flatnonzero(_touches(matches, "a", a.exons) & _touches(matches, "b", b.exons))
    coding = matches.take(rows)
    batches = coding.batches(_BATCH_ROWS, _BATCH_BASES) if len(rows) else [coding]
    parts, first = [], 0
    for batch in batches:
        if genomes and "cigar" in batch and any(map(_may_have_unknown_bases, genomes)):
            batch = with_bases(batch, *genomes)
        part = _stretches(batch, a.exons, b.exons)
        parts.append(part._replace(row=rows[first + part.row]))
        first += len(batch)
    return Stretches._make(np.concatenate(columns) for columns in zip(*parts, strict=True))


def _may_have_unknown_bases(genome: Genome) -> bool:
    counts = genome.catalog.unknown_bases
    return counts is None or bool(counts.any())


def _touches(matches: Matches, side: str, exons: Locations) -> Flags:
    coding = Intervals.of(exons.record, exons.start, exons.end)
    return coding.overlap(matches[f"seq_{side}"], matches[f"start_{side}"], matches[f"end_{side}"]) > 0


def _stretches(matches: Matches, exons_a: Locations, exons_b: Locations) -> Stretches:
    reverse = matches["strand"]
    in_a, exon_a, _ = _within(gap_free_runs(matches), exons_a, matches["seq_a"], reverse)
    in_both, exon_b, origin = _within(_swapped(in_a), exons_b, matches["seq_b"], reverse)
    exon_a = exon_a[origin]
    agree = strands_agree(exons_a.strand[exon_a], exons_b.strand[exon_b], reverse[in_both.row])
    runs = Runs._make(column[agree] for column in _swapped(in_both))
    matching = matching_bases(matches, runs.row, runs.start_a, runs.end_a)
    known = runs.end_a - runs.start_a - _unknown_columns(matches, runs)
    return Stretches(exons_a.gene[exon_a[agree]], exons_b.gene[exon_b[agree]], *runs, matching, known)


def _unknown_columns(matches: Matches, runs: Runs) -> Numbers:
    """Count each run's columns with an N on either side, as far as the table holds the bases to tell."""
    unknown_a, unknown_b = _unknown_bases(matches, "a"), _unknown_bases(matches, "b")
    in_a = unknown_a.overlap(matches["seq_a"][runs.row], runs.start_a, runs.end_a)
    in_b = unknown_b.overlap(matches["seq_b"][runs.row], runs.start_b, runs.end_b)
    unused = np.zeros(len(unknown_a), np.int64)
    locations_a = Locations(unused, unknown_a.record.astype(np.int64), unknown_a.start, unknown_a.end, unused)
    facing, _, run = _within(runs, locations_a, matches["seq_a"], matches["strand"])
    in_both = unknown_b.overlap(matches["seq_b"][facing.row], facing.start_b, facing.end_b)
    return np.asarray(in_a + in_b - np.bincount(run, in_both, len(in_a)), np.int64)


def _unknown_bases(matches: Matches, side: str) -> Intervals:
    found = []
    if f"bases_{side}" in matches:
        for row, bases in enumerate(matches[f"bases_{side}"].tolist()):
            # Deleting the known letters is many times as fast as searching for the others.
            if bases.encode().translate(None, b"ACGTUacgtu"):
                found += [(row, *unknown.span()) for unknown in _UNKNOWN_LETTERS.finditer(bases)]
    rows, starts, ends = np.array(found, np.int64).reshape(-1, 3).T
    offsets = matches[f"start_{side}"][rows]
    return Intervals.of(matches[f"seq_{side}"][rows], offsets + starts, offsets + ends)


def _within(runs: Runs, exons: Locations, record: Column, reverse: Column) -> tuple[Runs, Numbers, Numbers]:
    """Cut the runs down to each exon that their A side overlaps. Also gives the numbers of those exons and runs."""
    run, exon = overlapping(exons, record[runs.row], runs.start_a, runs.end_a)
    row, start_a, end_a, start_b, end_b = (column[run] for column in runs)
    start, end = np.maximum(start_a, exons.start[exon]), np.minimum(end_a, exons.end[exon])
    # A row from another program may have sides of unequal length; it is read as a straight line.
    slope = (end_b - start_b) / (end_a - start_a)
    head, tail = (np.floor(cut * slope).astype(np.int64) for cut in (start - start_a, end_a - end))
    head, tail = np.where(reverse[row], (tail, head), (head, tail))
    return Runs(row, start, end, start_b + head, end_b - tail), exon, run


def _swapped(runs: Runs) -> Runs:
    return Runs(runs.row, runs.start_b, runs.end_b, runs.start_a, runs.end_a)
