"""similarity: alignments in; ANI, intergenomic similarity, AAI and POCP out."""

from typing import Any

from killick.core.limits import MAX_THREADS, require_integer
from killick.formats.genomes import Genomes
from killick.formats.writing import needs_genomes
from killick.genes.protein_hits import protein_hits
from killick.genomes.reading import GenomeLike
from killick.pipeline.genome_genes import own_genes
from killick.pipeline.inputs import annotated, load_alignments
from killick.relatedness.measures import NO_GENES, NO_GENOMES, similarity_facts
from killick.relatedness.proteins import ProteinMeasures, protein_measures
from killick.scoring.options import given_code
from killick.scoring.sides import PreparedGenome
from killick.tables.bases import genomes_in
from killick.tables.files import TableLike


def similarity(
    table: TableLike,
    a: GenomeLike | None = None,
    b: GenomeLike | None = None,
    *,
    genes_a: GenomeLike | None = None,
    genes_b: GenomeLike | None = None,
    genetic_code: int | str = "auto",
    threads: int = 1,
) -> dict[str, Any]:
    """Measure how alike two aligned genomes are: `ani`, `aligned_a`, `aligned_b`, `intergenomic`, `aai` and `pocp`.

    Each is from 0 to 1, or None with its reason under `reasons`. The last two need the genomes, whose genes are
    predicted if they have none and are gene-dense.
    """
    require_integer("--threads", threads, 1, MAX_THREADS)
    code = given_code(genetic_code)
    alignments, genomes = load_alignments(table, a, b, bases=a is None)
    if genomes:
        genomes = annotated(genomes[0], genes_a, "A"), annotated(genomes[1], genes_b, "B")
        return similarity_facts(alignments, genomes, _compared_proteins(genomes, code, threads), threads)
    if not (known := genomes_in(alignments)):
        raise needs_genomes(alignments, "the aligned bases and the genomes' lengths")
    return similarity_facts(alignments, known, NO_GENOMES, threads)


def _compared_proteins(genomes: Genomes, genetic_code: int | None, threads: int) -> ProteinMeasures | str:
    """AAI and POCP, or the reason why there are none."""
    a, b = (own_genes(PreparedGenome(genome, genetic_code, threads)) for genome in genomes)
    if a is None or b is None:
        return NO_GENES
    return protein_measures(protein_hits(a.proteins, b.proteins, threads), a.proteins, b.proteins)
