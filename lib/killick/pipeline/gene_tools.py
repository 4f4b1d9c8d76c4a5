"""find-genes, place-genes, call-genes and call-fates."""

import pyarrow as pa

from killick.coding.prediction import predict_genes
from killick.core.limits import MAX_THREADS, require_integer
from killick.formats.genomes import Genomes, optional_genomes
from killick.genes.calling import pair_genes
from killick.genes.min_overlap import MAX_MIN_OVERLAP
from killick.genes.pairs import PREDICTED, Fate, GenePair
from killick.genomes.annotation import as_genes
from killick.genomes.genome import Genome
from killick.genomes.reading import GenomeLike, as_genome
from killick.pipeline.gene_stage import GeneComparison, given_genes
from killick.pipeline.genome_genes import GenomeGenes, genes_like
from killick.pipeline.inputs import annotated
from killick.scoring.options import given_code
from killick.scoring.sides import PreparedGenome
from killick.scoring.space import GenomePair
from killick.tables.binding import bind
from killick.tables.files import TableLike, load
from killick.tables.matches import Matches
from killick.tables.named_rows import as_table


def find_genes(genome: GenomeLike, *, genetic_code: int | str = "auto", threads: int = 1) -> Genome:
    """Predict the genes of a bacterium, archaeon, virus or organelle, with Pyrodigal.

    Returns the genome with those genes in place of any that it had, to pass wherever a genome or its genes are wanted.
    """
    return predicted_genes(genome, genetic_code, threads).as_genome()


def predicted_genes(genome: GenomeLike, genetic_code: int | str, threads: int) -> GenomeGenes:
    prepared = _prepared(genome, genetic_code, threads)
    genes = predict_genes(prepared.genome, prepared.genetic_code, threads)
    return GenomeGenes(prepared.genome, genes, prepared.genetic_code, PREDICTED)


def place_genes(
    a: GenomeLike,
    b: GenomeLike,
    *,
    genes_a: GenomeLike | None = None,
    genetic_code: int | str = "auto",
    threads: int = 1,
) -> Genome:
    """Find the genes of B that are like those of A, across introns, and name them by their places.

    Returns B with those genes in place of any that it had, to pass wherever a genome or its genes are wanted.
    """
    return genes_placed_on_b(a, b, genes_a, genetic_code, threads).as_genome()


def genes_placed_on_b(
    a: GenomeLike, b: GenomeLike, genes_a: GenomeLike | None, genetic_code: int | str, threads: int
) -> GenomeGenes:
    models = GenomeGenes.given(_prepared(annotated(as_genome(a), genes_a, "A"), genetic_code, threads))
    return genes_like(models, _prepared(b, genetic_code, threads))


def call_genes(
    table: TableLike,
    genes_a: GenomeLike,
    genes_b: GenomeLike,
    *,
    min_overlap: int | None = None,
    a: GenomeLike | None = None,
    b: GenomeLike | None = None,
    genetic_code: int | str = "auto",
    threads: int = 1,
) -> pa.Table:
    """List the pairs of related genes, in order along A.

    The genes come from GenBank, EMBL, GFF3, GTF or BED files, or from genomes that were read with theirs. Given the
    genomes, as those or as `a` and `b`, it compares the genes' proteins and ranks partners by their scores. Else it has
    only the pairs that the table links, by `min_overlap` aligned bases: by default 60 from alignments and 20 from
    anchors, or half a short gene. A pair's `relation` is "ortholog" if each gene is the other's best, neighbours
    breaking ties, and else "homolog".
    """
    require_integer("--threads", threads, 1, MAX_THREADS)
    if min_overlap is not None:
        require_integer("--min-overlap", min_overlap, 1, MAX_MIN_OVERLAP)
    code, genomes = given_code(genetic_code), optional_genomes(a, b)
    if genomes is None and isinstance(genes_a, Genome) and isinstance(genes_b, Genome):
        genomes = genes_a, genes_b
    if genomes is None:
        return as_table(GenePair, pair_genes(load(table), as_genes(genes_a), as_genes(genes_b), min_overlap))
    matches, genes = _bound(load(table, bases=False), genomes, genes_a, genes_b, code, threads)
    return as_table(GenePair, genes.pairs(matches, min_overlap))


def call_fates(
    table: TableLike,
    a: GenomeLike,
    b: GenomeLike,
    *,
    genes_a: GenomeLike | None = None,
    genes_b: GenomeLike | None = None,
    genetic_code: int | str = "auto",
    threads: int = 1,
) -> pa.Table:
    """Tell what became of every gene of either genome in the other, given their alignments.

    A `fate` is "ortholog", "homolog", "unannotated", "disrupted", "partial", "not_searched" or "absent".
    """
    require_integer("--threads", threads, 1, MAX_THREADS)
    code, alignments = given_code(genetic_code), load(table, ["alignments"], bases=False)
    alignments, genes = _bound(alignments, (as_genome(a), as_genome(b)), genes_a, genes_b, code, threads)
    return as_table(Fate, genes.fates(alignments, genes.pairs(alignments)))


def _prepared(genome: GenomeLike, genetic_code: int | str, threads: int) -> PreparedGenome:
    require_integer("--threads", threads, 1, MAX_THREADS)
    code = given_code(genetic_code)
    return PreparedGenome(as_genome(genome), code, threads)


def _bound(
    matches: Matches,
    genomes: Genomes,
    genes_a: GenomeLike | None,
    genes_b: GenomeLike | None,
    code: int | None,
    threads: int,
) -> tuple[Matches, GeneComparison]:
    """The table and the genes, both on these genomes. By default they are read in the codes that the table was."""
    matches = bind(matches, *genomes)
    a, b = annotated(genomes[0], genes_a, "A"), annotated(genomes[1], genes_b, "B")
    code_a, code_b = (code or matches.setting(f"genetic_code_{side}") for side in "ab")
    return matches, given_genes(GenomePair(a, b, (code_a, code_b), threads))
