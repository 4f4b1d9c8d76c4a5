"""Loci: genes, with those that are nested in one another taken as one, in order along their records."""

from typing import NamedTuple

import numpy as np

from killick.genes.overlap import Flags, Numbers, overlapping
from killick.genomes.catalog import Catalog
from killick.genomes.genes import Genes


class Loci(NamedTuple):
    """`of_gene` is each gene's locus. For each locus: the `first` of its record, and how many are `on_record`."""

    of_gene: Numbers
    first: Numbers
    on_record: Numbers
    is_circular: Flags

    def beside(self, locus: Numbers, step: Numbers | int) -> Numbers:
        """The locus so many steps further along each one's record, or round it if it is a circle; else -1."""
        first, count = self.first[locus], self.on_record[locus]
        position = locus - first + step
        exists = np.where(self.is_circular[locus], np.abs(step) < count, (position >= 0) & (position < count))
        return np.where(exists, first + position % count, -1)

    def longest_genes(self, genes: Genes) -> Numbers:
        """Each locus's longest gene, and a last -1 for no locus."""
        by_length = np.argsort(genes.lengths, kind="stable")
        gene_of_locus = np.full(len(self.first) + 1, -1)
        gene_of_locus[self.of_gene[by_length]] = by_length
        return gene_of_locus


def loci_of(genes: Genes, catalog: Catalog) -> Loci:
    """Number the loci. A record of unknown shape may be a circle. The genes must have the catalog's record numbers."""
    hosts, host_of_gene = np.unique(_hosts(genes), return_inverse=True)
    places = genes.places
    # By their middles, so that a reversed record has them in just the reverse order.
    order = np.lexsort((places.start[hosts] + places.end[hosts], places.record[hosts]))
    record = places.record[hosts[order]]
    first = np.searchsorted(record, record)
    count = np.searchsorted(record, record, side="right") - first
    is_circular = np.ones(len(record), bool) if catalog.circular is None else catalog.circular[record]
    return Loci(np.argsort(order)[host_of_gene], first, count, is_circular)


def _hosts(genes: Genes) -> Numbers:
    """For each gene, the longest of those that it is nested with, directly or through others."""
    first, second = _nested_pairs(genes)
    by_length = np.argsort(genes.lengths, kind="stable")
    host_rank = np.argsort(by_length)
    while (host_rank[first] != host_rank[second]).any():
        np.maximum.at(host_rank, first, host_rank[second])
    return by_length[host_rank]


def _nested_pairs(genes: Genes) -> tuple[Numbers, Numbers]:
    """The pairs of genes, both ways round, that share at least half of the shorter one's bases on one strand."""
    exons = genes.exons
    exon, other = overlapping(exons, exons.record, exons.start, exons.end)
    is_candidate = (exons.gene[exon] != exons.gene[other]) & (exons.strand[exon] * exons.strand[other] >= 0)
    exon, other = exon[is_candidate], other[is_candidate]
    shared = np.minimum(exons.end[exon], exons.end[other]) - np.maximum(exons.start[exon], exons.start[other])
    keys, pair = np.unique(exons.gene[exon] * len(genes) + exons.gene[other], return_inverse=True)
    first, second = np.divmod(keys, max(len(genes), 1))
    is_nested = 2 * np.bincount(pair, shared) >= np.minimum(genes.lengths[first], genes.lengths[second])
    return first[is_nested], second[is_nested]
