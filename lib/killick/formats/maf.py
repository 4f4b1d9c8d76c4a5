"""MAF, written: one block of two rows for each alignment."""

from collections.abc import Iterator

import numpy as np

from killick.formats.genomes import Genomes
from killick.formats.writing import lines, needs_genomes, record_names, strands, with_cigars
from killick.tables.bases import with_bases
from killick.tables.cigar import gapped_rows
from killick.tables.matches import Column, Matches
from killick.tables.measures import scores, spans

_BLOCK = "a score=%d\ns %s %d %d + %d %s\ns %s %d %d %s %d %s\n\n"


def maf_text(matches: Matches, genomes: Genomes | None = None) -> Iterator[str]:
    """Write MAF, taking the bases from the genomes or else from the table."""
    kept = with_cigars(matches.kept(), "MAF")
    if len(kept) and "bases_a" not in kept and not genomes:
        raise needs_genomes(kept, "the aligned bases, which MAF needs")
    names_a, names_b = _sources(kept)
    yield "##maf version=1 program=killick\n\n"
    for batch in kept.batches():
        if genomes:
            batch = with_bases(batch, *genomes)
        rows_a, rows_b = gapped_rows(batch)
        length_a, length_b = kept.a.lengths[batch["seq_a"]], kept.b.lengths[batch["seq_b"]]
        # MAF counts a reverse row's start from the other end of the record.
        start_b = np.where(batch["strand"], length_b - batch["end_b"], batch["start_b"])
        yield lines(
            _BLOCK,
            scores(batch),
            *(names_a[batch["seq_a"]], batch["start_a"], spans(batch, "a"), length_a, rows_a),
            *(names_b[batch["seq_b"]], start_b, spans(batch, "b"), strands(batch), length_b, rows_b),
        )


def _sources(matches: Matches) -> tuple[Column, Column]:
    """Name the records. Readers tell a block's rows apart by name, so if the genomes share an id all get a prefix."""
    if matches.a.numbers.keys().isdisjoint(matches.b.ids):
        return record_names(matches.a), record_names(matches.b)
    return record_names(matches.a, "a.{}".format), record_names(matches.b, "b.{}".format)
