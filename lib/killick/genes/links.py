"""Pairs of genes that a table aligns, and how well."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genes.overlap import Numbers, Runs, gap_free_runs, overlapping, strands_agree
from killick.genomes.genes import Genes, Locations
from killick.tables.cigar import matching_bases
from killick.tables.intervals import Intervals
from killick.tables.matches import Column, Matches


class Links(NamedTuple):
    """One row a pair. `bases_a` counts the bases of the A gene that are aligned into the B gene, each once."""

    gene_a: Numbers
    gene_b: Numbers
    reverse: NDArray[np.bool_]
    bases_a: Numbers
    bases_b: Numbers
    identity: NDArray[np.float64]

    def take(self, rows: Column) -> "Links":
        return Links._make(column[rows] for column in self)


def linked_genes(matches: Matches, a: Genes, b: Genes) -> Links:
    """Find the pairs of genes that are aligned exon to exon, in the orientation that their strands imply.

    The genes must have the table's record numbers; see `on_table`.
    """
    in_a, exon_a, _ = _within(gap_free_runs(matches), a.exons, matches["seq_a"], matches["strand"])
    in_both, exon_b, origin = _within(_swapped(in_a), b.exons, matches["seq_b"], matches["strand"])
    stretches, exon_a = _swapped(in_both), exon_a[origin]
    reverse = matches["strand"][stretches.row]
    agree = np.flatnonzero(strands_agree(a.exons.strand[exon_a], b.exons.strand[exon_b], reverse))
    stretches = Runs._make(column[agree] for column in stretches)
    keys = a.exons.gene[exon_a] * len(b) + b.exons.gene[exon_b]
    pair_keys, pair = np.unique(keys[agree], return_inverse=True)
    length = stretches.end_a - stretches.start_a
    aligned = np.bincount(pair, length)
    reversed_bases = np.bincount(pair, length * reverse[agree])
    matching = np.bincount(pair, matching_bases(matches, stretches.row, stretches.start_a, stretches.end_a))
    gene_a, gene_b = np.divmod(pair_keys, max(len(b), 1))
    return Links(
        gene_a,
        gene_b,
        reversed_bases > aligned / 2,
        _distinct_bases(pair, stretches.start_a, stretches.end_a, len(pair_keys)),
        _distinct_bases(pair, stretches.start_b, stretches.end_b, len(pair_keys)),
        matching / aligned,
    )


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


def _distinct_bases(pair: Numbers, start: Numbers, end: Numbers, pair_count: int) -> Numbers:
    """Count the bases in each pair's stretches, each base once."""
    union = Intervals.of(pair, start, end)
    return np.bincount(union.record, union.lengths, pair_count).astype(np.int64)
