"""Pairs of genes that a table aligns, and how well."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.limits import MAX_RECORDS
from killick.genes.min_overlap import MIN_OVERLAP_OF_ALIGNMENTS, MIN_OVERLAP_OF_ANCHORS
from killick.genes.overlap import Flags, Numbers
from killick.genes.stretches import Stretches, stretches_in_genes
from killick.genomes.genes import Genes
from killick.genomes.genome import Genome
from killick.tables.intervals import Intervals
from killick.tables.matches import Column, Matches


class Links(NamedTuple):
    """One row a pair. `bases_a` counts the bases of the A gene that any row aligns into the B gene, each once.

    A pair `is_primary` if primary rows alone link it. Then only they give its `reverse`, its `identity`, and the
    `scored_bases` that it is ranked by.
    """

    gene_a: Numbers
    gene_b: Numbers
    bases_a: Numbers
    bases_b: Numbers
    is_primary: Flags
    reverse: Flags
    identity: NDArray[np.float64]
    scored_bases: Numbers

    def take(self, rows: Column) -> "Links":
        return Links._make(column[rows] for column in self)


def linked_genes(
    matches: Matches, a: Genes, b: Genes, min_overlap: int | None, genomes: tuple[Genome, Genome] | None
) -> Links:
    """Find the pairs of genes with `min_overlap` aligned bases; by default the usual number, or half a short gene.

    The genes must have the table's record numbers; see `on_table`.
    """
    stretches = stretches_in_genes(matches, a, b, genomes)
    keys, pair = np.unique(stretches.gene_a * len(b) + stretches.gene_b, return_inverse=True)
    gene_a, gene_b = np.divmod(keys, max(len(b), 1))
    count = len(keys)

    usual = MIN_OVERLAP_OF_ALIGNMENTS if "cigar" in matches else MIN_OVERLAP_OF_ANCHORS
    shorter_gene = np.minimum(a.lengths[gene_a], b.lengths[gene_b])
    needed = min_overlap or np.minimum(usual, shorter_gene / 2)
    bases_a, bases_b = _distinct_bases(stretches, pair, count)
    bases = np.minimum(bases_a, bases_b)
    in_primary_row = matches["primary"][stretches.row]
    primary_bases = np.minimum(*_distinct_bases(stretches.take(in_primary_row), pair[in_primary_row], count))
    is_primary = primary_bases >= needed

    counts = in_primary_row | ~is_primary[pair]
    stretches, pair = stretches.take(counts), pair[counts]
    counts = ~_realigns(stretches, pair)
    stretches, pair = stretches.take(counts), pair[counts]
    length = stretches.end_a - stretches.start_a
    reverse = np.bincount(pair, length * matches["strand"][stretches.row], count) > np.bincount(pair, length, count) / 2
    identity = np.bincount(pair, stretches.matching, count) / np.maximum(np.bincount(pair, stretches.known, count), 1)
    scored_bases = np.where(is_primary, primary_bases, bases)
    links = Links(gene_a, gene_b, bases_a, bases_b, is_primary, reverse, np.minimum(identity, 1), scored_bases)
    return links.take(bases >= needed)


def _distinct_bases(stretches: Stretches, pair: Numbers, count: int) -> tuple[Numbers, Numbers]:
    """Count the bases of A, and of B, in each pair's stretches, each base once."""
    totals = np.zeros((2, count), np.int64)
    sides = (stretches.start_a, stretches.end_a), (stretches.start_b, stretches.end_b)
    # The pairs stand in for records, of which there may be only so many.
    for first in range(0, count, MAX_RECORDS):
        chosen = (pair >= first) & (pair < first + MAX_RECORDS)
        for total, (start, end) in zip(totals, sides, strict=True):
            union = Intervals.of(pair[chosen] - first, start[chosen], end[chosen])
            np.add.at(total, first + union.record, union.lengths)
    return totals[0], totals[1]


def _realigns(stretches: Stretches, pair: Numbers) -> Flags:
    """Whether each stretch is of a row that mostly aligns again what better rows of its pair have aligned.

    Such rows join the copies of a repeat within a gene, and say nothing of how alike the two genes are. A pair's rows
    are taken by their matching bases; one is dropped once those taken span over half of it, in either gene.
    """
    order = np.lexsort((stretches.row, pair))
    is_first = (np.diff(pair[order], prepend=-1) != 0) | (np.diff(stretches.row[order], prepend=-1) != 0)
    firsts = np.flatnonzero(is_first)
    row_pair = pair[order[firsts]]
    starts = np.minimum.reduceat(np.array([stretches.start_a[order], stretches.start_b[order]]), firsts, axis=1)
    ends = np.maximum.reduceat(np.array([stretches.end_a[order], stretches.end_b[order]]), firsts, axis=1)
    waiting = np.lexsort((-np.add.reduceat(stretches.matching[order], firsts), row_pair))
    spanned, is_dropped = np.zeros_like(starts), np.zeros(len(firsts), bool)
    while len(waiting):
        is_best = np.diff(row_pair[waiting], prepend=-1) != 0
        best = waiting[is_best][np.cumsum(is_best) - 1]
        waiting, best = waiting[~is_best], best[~is_best]
        shared = np.minimum(ends[:, waiting], ends[:, best]) - np.maximum(starts[:, waiting], starts[:, best])
        spanned[:, waiting] += np.maximum(shared, 0)
        is_dropped[waiting] = (2 * spanned[:, waiting] > ends[:, waiting] - starts[:, waiting]).any(axis=0)
        waiting = waiting[~is_dropped[waiting]]
    realigns = np.empty(len(pair), bool)
    realigns[order] = is_dropped[np.cumsum(is_first) - 1]
    return realigns
