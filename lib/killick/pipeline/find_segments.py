"""find-segments: two genomes, and their genes if both have any, in; anchors at any distance out."""

import pyarrow as pa

from killick.anchors.finder_options import memory_bytes
from killick.anchors.segments.find import segments_of
from killick.core.errors import UsageError
from killick.core.limits import require_choice
from killick.genomes.reading import GenomeLike, as_genome
from killick.pipeline.inputs import annotated
from killick.scoring.options import SEARCHES, SEGMENT_EVALUE, checked_evalue, effort_of, given_code
from killick.scoring.space import GenomePair
from killick.tables.arrow import to_arrow


def find_segments(
    a: GenomeLike,
    b: GenomeLike,
    *,
    search: str = "auto",
    max_evalue: float = SEGMENT_EVALUE,
    genetic_code: int | str = "auto",
    mask_lowercase: bool = False,
    sensitivity: str = "default",
    max_memory: int | None = None,
    genes_a: GenomeLike | None = None,
    genes_b: GenomeLike | None = None,
    no_genes: bool = False,
    threads: int = 1,
) -> pa.Table:
    """Find anchors at any distance: `search` is "dna", "translated", or "auto" for DNA and then protein in the rest.

    If both genomes have genes, their own or those of `genes_a` and `genes_b`, their proteins guide the search.
    """
    require_choice("--search", search, SEARCHES)
    effort_of(sensitivity)
    max_evalue, code, memory = checked_evalue(max_evalue), given_code(genetic_code), memory_bytes(max_memory)
    genome_a = annotated(as_genome(a, mask_lowercase), genes_a, "A")
    genome_b = annotated(as_genome(b, mask_lowercase), genes_b, "B")
    pair, known = GenomePair(genome_a, genome_b, (code, code), threads, memory), None
    have_genes = genome_a.genes is not None and genome_b.genes is not None
    if (genes_a or genes_b) and not (have_genes or no_genes):
        raise UsageError("Only one genome has genes; give the other's too, from 'killick place-genes' if it has none.")
    if have_genes and not no_genes and search != "dna":
        from killick.pipeline.gene_stage import given_genes

        known = given_genes(pair).known_anchors()
    return to_arrow(segments_of(pair, search, max_evalue, sensitivity, known))
