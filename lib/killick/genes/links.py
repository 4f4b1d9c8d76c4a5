"""Pairs of genes that a table aligns, and how well."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genes.overlap import Columns, Numbers, Runs, overlapping, strands_agree
from killick.genomes.genes import Genes, Spans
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
    """Only what is aligned exon to exon, in the orientation that the genes' strands imply. See `on_table`."""
    columns = Columns(matches)
    in_a, piece_a, _ = _within(columns.runs, a.pieces, matches["seq_a"], matches["strand"])
    in_both, piece_b, origin = _within(_swapped(in_a), b.pieces, matches["seq_b"], matches["strand"])
    stretches, piece_a = _swapped(in_both), piece_a[origin]
    reverse = matches["strand"][stretches.row]
    agree = np.flatnonzero(strands_agree(a.pieces.strand[piece_a], b.pieces.strand[piece_b], reverse))
    stretches = Runs._make(column[agree] for column in stretches)
    pair_keys, pair = np.unique((a.pieces.gene[piece_a] * len(b) + b.pieces.gene[piece_b])[agree], return_inverse=True)
    length = stretches.end_a - stretches.start_a
    aligned = np.bincount(pair, length)
    gene_a, gene_b = np.divmod(pair_keys, max(len(b), 1))
    return Links(
        gene_a,
        gene_b,
        2 * np.bincount(pair, length * reverse[agree]) > aligned,
        _union_sizes(pair, stretches.start_a, stretches.end_a),
        _union_sizes(pair, stretches.start_b, stretches.end_b),
        np.bincount(pair, columns.matching(stretches.row, stretches.start_a, stretches.end_a)) / aligned,
    )


def _within(runs: Runs, pieces: Spans, record: Column, reverse: Column) -> tuple[Runs, Numbers, Numbers]:
    """The runs cut down to each piece that their A side overlaps; then the numbers of those pieces and runs."""
    run, piece = overlapping(pieces, record[runs.row], runs.start_a, runs.end_a)
    row, start_a, end_a, start_b, end_b = (column[run] for column in runs)
    start, end = np.maximum(start_a, pieces.start[piece]), np.minimum(end_a, pieces.end[piece])
    # A row from another program may have sides of unequal length; it is read as a straight line.
    slope = (end_b - start_b) / (end_a - start_a)
    head, tail = (np.floor(cut * slope).astype(np.int64) for cut in (start - start_a, end_a - end))
    head, tail = np.where(reverse[row], (tail, head), (head, tail))
    return Runs(row, start, end, start_b + head, end_b - tail), piece, run


def _swapped(runs: Runs) -> Runs:
    return Runs(runs.row, runs.start_b, runs.end_b, runs.start_a, runs.end_a)


def _union_sizes(pair: Numbers, start: Numbers, end: Numbers) -> Numbers:
    starts, ends = start[np.lexsort((start, pair))], end[np.lexsort((end, pair))]
    pair = np.sort(pair)
    follows = np.flatnonzero(pair[1:] == pair[:-1]) + 1
    starts[follows] = np.maximum(starts[follows], ends[follows - 1])
    return np.bincount(pair, ends - starts).astype(np.int64)
