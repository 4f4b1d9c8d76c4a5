"""Conserved order: which pairs of genes lie in line with other pairs."""

from itertools import product
from typing import NamedTuple

import numpy as np

from killick.genes.loci import Loci
from killick.genes.overlap import Flags, Numbers, strands_agree
from killick.genomes.genes import Genes

# A neighbour is at most this many loci away in both genomes.
NEIGHBOURHOOD = 3
_STEPS = range(1, NEIGHBOURHOOD + 1)


class OrientedPairs(NamedTuple):
    """Pairs of genes, and whether each pair's lie on opposite strands."""

    gene_a: Numbers
    gene_b: Numbers
    reverse: Flags


def support(pairs: OrientedPairs, loci_a: Loci, loci_b: Loci, is_neighbour: Flags) -> Numbers:
    """Count the pairs of `is_neighbour` that continue each pair's line; those in perfect step count double."""

    def keys(in_a: Numbers, in_b: Numbers) -> Numbers:
        # One more than each number, so that the -1 for no locus makes a key that no pair has.
        locus_pair = (in_a + 1) * (len(loci_b.first) + 1) + in_b + 1
        return np.asarray(2 * locus_pair + pairs.reverse)

    locus_a, locus_b = loci_a.of_gene[pairs.gene_a], loci_b.of_gene[pairs.gene_b]
    neighbours = np.append(np.sort(keys(locus_a, locus_b)[is_neighbour]), np.iinfo(np.int64).max)
    counts = np.zeros(len(locus_a), np.int64)
    for direction in (-1, 1):
        direction_b = np.where(pairs.reverse, -direction, direction)
        beside_a = {step: loci_a.beside(locus_a, direction * step) for step in _STEPS}
        beside_b = {step: loci_b.beside(locus_b, direction_b * step) for step in _STEPS}
        for step_a, step_b in product(_STEPS, _STEPS):
            wanted = keys(beside_a[step_a], beside_b[step_b])
            is_found = neighbours[np.searchsorted(neighbours, wanted)] == wanted
            counts += is_found * (2 if step_a == step_b else 1)
    return counts


def unpaired_in_line(
    orthologs: OrientedPairs, a: Genes, b: Genes, loci_a: Loci, loci_b: Loci
) -> tuple[Numbers, Numbers]:
    """The pairs of genes without an ortholog that would continue the line of a pair of orthologs."""
    free_a, free_b = _unpaired_gene(a, loci_a, orthologs.gene_a), _unpaired_gene(b, loci_b, orthologs.gene_b)
    locus_a, locus_b = loci_a.of_gene[orthologs.gene_a], loci_b.of_gene[orthologs.gene_b]
    keys = []
    for direction, step_a, step_b in product((-1, 1), _STEPS, _STEPS):
        gene_a = free_a[loci_a.beside(locus_a, direction * step_a)]
        gene_b = free_b[loci_b.beside(locus_b, np.where(orthologs.reverse, -direction, direction) * step_b)]
        agree = strands_agree(a.places.strand[gene_a], b.places.strand[gene_b], orthologs.reverse)
        keys.append((gene_a * len(b) + gene_b)[(gene_a >= 0) & (gene_b >= 0) & agree])
    return np.divmod(np.unique(np.concatenate(keys)), max(len(b), 1))


def _unpaired_gene(genes: Genes, loci: Loci, paired: Numbers) -> Numbers:
    """Each locus's longest gene if none of its genes is paired, else -1; and a last -1 for no locus."""
    gene_of_locus = loci.longest_genes(genes)
    gene_of_locus[loci.of_gene[paired]] = -1
    return gene_of_locus
