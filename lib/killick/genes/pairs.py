"""Pairs of genes, one from each genome, and the fates of single genes."""

from typing import NamedTuple

from killick.genomes.genes import STRAND_SIGNS, Gene, Genes

ORTHOLOG, HOMOLOG = "ortholog", "homolog"
UNANNOTATED, DISRUPTED, PARTIAL, NOT_SEARCHED, ABSENT = "unannotated", "disrupted", "partial", "not_searched", "absent"
FATES = (ORTHOLOG, HOMOLOG, UNANNOTATED, DISRUPTED, PARTIAL, NOT_SEARCHED, ABSENT)
# Where a genome's genes come from.
GIVEN, PREDICTED, PLACED = "given", "predicted", "placed"


class GenePair(NamedTuple):
    """A row of genes.tsv. `aligned_a` is the share of the A gene, without its introns, aligned into the B gene.

    The last five are None unless proteins were compared. `split_in` is the genome, if any, with the gene in pieces.
    """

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
    protein_identity: float | None = None
    bit_score: float | None = None
    evalue: float | None = None
    co_ortholog: bool | None = None
    split_in: str | None = None


class Fate(NamedTuple):
    """A row of fates.tsv: a gene, its fate, and its place and `partner` in the other genome, if it has them.

    `aligned` is the share of the gene that is aligned there, and `damage` is what breaks its reading frame there.
    """

    genome: str
    gene: str
    seq: str
    start: int
    end: int
    strand: str
    fate: str
    other_seq: str | None
    other_start: int | None
    other_end: int | None
    other_strand: str | None
    partner: str | None
    aligned: float | None
    identity: float | None
    damage: str | None
    product: str


class GenePairs(NamedTuple):
    """Pair number n joins `a[n]` and `b[n]`."""

    a: Genes
    b: Genes
    relations: list[str]


def gene_cells(gene: Gene) -> tuple[str, str, int, int, str]:
    """One side's columns."""
    return gene.name, gene.record, gene.place.start, gene.place.end, STRAND_SIGNS[gene.place.strand]
