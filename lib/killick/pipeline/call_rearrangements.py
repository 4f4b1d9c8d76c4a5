"""call-rearrangements: alignments in, events out."""

import pyarrow as pa

from killick.core.errors import warn
from killick.core.limits import MAX_THREADS, require_integer
from killick.formats.rearrangements import rearrangement_columns
from killick.genomes.annotation import as_genes
from killick.genomes.reading import GenomeLike
from killick.pipeline.inputs import load_alignments
from killick.synteny.rearrangements.events import Events
from killick.synteny.rearrangements.find import find_rearrangements
from killick.tables.buffers import to_arrow_column
from killick.tables.files import TableLike
from killick.tables.matches import Column


def call_rearrangements(
    table: TableLike,
    a: GenomeLike | None = None,
    b: GenomeLike | None = None,
    *,
    genes_a: GenomeLike | None = None,
    genes_b: GenomeLike | None = None,
    threads: int = 1,
) -> pa.Table:
    """What B has done to A, in events of 50 bases or more, in order along A.

    A `kind` is inversion, transposition, translocation, duplication, insertion, deletion or replacement. The genomes
    show the gaps of N in scaffolds, which are no events, and which short insertions are tandem duplications.
    """
    require_integer("--threads", threads, 1, MAX_THREADS)
    _, columns = called_rearrangements(table, a, b, genes_a, genes_b)
    return pa.Table.from_arrays([to_arrow_column(column) for column in columns.values()], list(columns))


def called_rearrangements(
    table: TableLike, a: GenomeLike | None, b: GenomeLike | None, genes_a: GenomeLike | None, genes_b: GenomeLike | None
) -> tuple[Events, dict[str, Column]]:
    """The events, and the columns of their file."""
    alignments, genomes = load_alignments(table, a, b)
    own_genes = [genome.genes for genome in genomes] if genomes else [None, None]
    genes = {}
    for side, given, own in zip("ab", (genes_a, genes_b), own_genes, strict=True):
        catalog = getattr(alignments, side)
        if source := given or own:
            genes[side] = as_genes(source).on(catalog, f"genome {side.upper()} of {alignments.source}")
        if not genomes and catalog.unknown_bases is not None and catalog.unknown_bases.any():
            warn(f"Genome {side.upper()} has unknown bases, and a gap of N may pass for an event; name both genomes.")
    events = find_rearrangements(alignments, genomes)
    return events, rearrangement_columns(events, alignments, genes)
