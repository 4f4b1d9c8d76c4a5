"""Pairs of genes, one from each genome."""

from typing import NamedTuple

from killick.genomes.genes import STRAND_SIGNS, Gene, Genes

ORTHOLOG, HOMOLOG = "ortholog", "homolog"


class GenePair(NamedTuple):
    """A row of the output. `aligned_a` is the share of the A gene, without its introns, aligned into the B gene."""

    gene_a: str
    seq_a: str
    start_a: int
    end_a: int
    strand_a: str
    gene_b: str
    seq_b: str
    start_b: int
    end_b: int
    strand_b: str
    relation: str
    identity: float
    aligned_a: float
    aligned_b: float
    conserved_order: bool
    product_a: str
    product_b: str
    pseudogene_a: bool = False
    pseudogene_b: bool = False


class GenePairs(NamedTuple):
    """Pair number n joins `a[n]` and `b[n]`."""

    a: Genes
    b: Genes
    relations: list[str]


def gene_cells(gene: Gene) -> tuple[str, str, int, int, str]:
    """One side's columns."""
    return gene.name, gene.record, gene.place.start, gene.place.end, STRAND_SIGNS[gene.place.strand]
