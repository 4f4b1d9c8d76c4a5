"""Orthology that is not one to one: genes that were copied, split or fused after the two genomes parted."""

import numpy as np

from killick.coding.proteins import Proteins
from killick.dp.proteins import ProteinAlignments, align_proteins
from killick.genes.orthology import among_best
from killick.genes.overlap import Flags, Numbers

# Two pieces of a split gene may both align to this share of the shorter one, since alignments overrun their ends.
_MOST_SHARED = 0.25
# A piece is aligned over at least this share of its own length. Less is a domain that two genes have in common.
_LEAST_ALIGNED = 0.5


def pieces_in_b(found: ProteinAlignments, is_related: Flags, is_ortholog: Flags) -> Flags:
    """Whether each pair's gene of B is one of several that, end to end, make up its gene of A."""
    rows, ortholog = _spare_genes(found, is_related, is_ortholog)
    start, end = found.start_a, found.end_a
    shared = np.minimum(end[rows], end[ortholog]) - np.maximum(start[rows], start[ortholog])
    is_apart = shared <= _MOST_SHARED * np.minimum((end - start)[rows], (end - start)[ortholog])
    is_piece = is_apart & (np.minimum(found.aligned_b[rows], found.aligned_b[ortholog]) >= _LEAST_ALIGNED)
    return _marked(len(is_ortholog), rows[is_piece], ortholog[is_piece])


def copies_in_b(found: ProteinAlignments, is_related: Flags, is_ortholog: Flags, b: Proteins, threads: int) -> Flags:
    """Whether each pair's gene of B is one of several that are all orthologs of its gene of A.

    As in InParanoid (Remm and others 2001), a copy is no further from the ortholog in B than the gene of A is.
    """
    rows, ortholog = _spare_genes(found, is_related, is_ortholog)
    is_whole = np.minimum(found.aligned_a[rows], found.aligned_b[rows]) >= _LEAST_ALIGNED
    rows, ortholog = rows[is_whole], ortholog[is_whole]
    within_b = align_proteins(b, b, found.gene_b[rows], found.gene_b[ortholog], threads)
    is_copy = within_b.bit_score >= found.bit_score[ortholog]

    # Copies that nothing tells apart leave the gene of A without a one-to-one ortholog.
    is_tied = is_related & ~np.isin(found.gene_a, found.gene_a[is_ortholog])
    is_tied &= ~np.isin(found.gene_b, found.gene_b[is_ortholog])
    for gene in found[:2]:
        is_tied &= among_best(gene, found.bit_score, is_related)
    return is_tied | _marked(len(is_ortholog), rows[is_copy], ortholog[is_copy])


def _spare_genes(found: ProteinAlignments, is_related: Flags, is_ortholog: Flags) -> tuple[Numbers, Numbers]:
    """The best pairs of B's genes without an ortholog, where A's gene has one; and the rows of those orthologs."""
    ortholog_of_gene = np.full(found.gene_a.max(initial=0) + 1, -1)
    ortholog_of_gene[found.gene_a[is_ortholog]] = np.flatnonzero(is_ortholog)
    is_spare = is_related & ~np.isin(found.gene_b, found.gene_b[is_ortholog]) & (ortholog_of_gene[found.gene_a] >= 0)
    rows = np.flatnonzero(is_spare & among_best(found.gene_b, found.bit_score, is_related))
    return rows, ortholog_of_gene[found.gene_a[rows]]


def _marked(count: int, *rows: Numbers) -> Flags:
    return np.isin(np.arange(count), np.concatenate(rows))
