"""From checked columns to the `pyarrow.Table` that users see."""

import numpy as np
import pyarrow as pa

from killick.genomes.genome import Genome
from killick.tables.bases import spell_bases
from killick.tables.buffers import Names, string_column, to_arrow_column
from killick.tables.columns import BASES_COLUMNS, TYPES
from killick.tables.matches import Matches
from killick.tables.measures import spans
from killick.tables.metadata import Metadata, encode_metadata


def to_arrow(matches: Matches, genomes: tuple[Genome, Genome] | None = None) -> pa.Table:
    """Convert a table. If it is bound to `genomes`, its alignments' bases are spelled from them."""
    metadata = encode_metadata(Metadata(matches.kind, matches.a, matches.b, matches.steps, matches.not_searched))
    return ArrowRows(matches, genomes).table(matches).replace_schema_metadata(metadata)


class ArrowRows:
    """Converts any number of batches of one table, preparing the record ids once."""

    def __init__(self, like: Matches, genomes: tuple[Genome, Genome] | None = None) -> None:
        self._names = {"seq_a": Names(like.a.ids), "seq_b": Names(like.b.ids), "strand": Names("+-")}
        self._spelled = dict(zip(BASES_COLUMNS, genomes, strict=True)) if genomes and "cigar" in like else {}

    def table(self, batch: Matches) -> pa.Table:
        names = [name for name in TYPES if name in batch or name in self._spelled]
        return pa.Table.from_arrays([self._column(name, batch) for name in names], names)

    def _column(self, name: str, batch: Matches) -> pa.ChunkedArray:
        if name in self._names:
            return self._names[name].column(batch[name].astype(np.int32, copy=False))
        if name in self._spelled:
            side = name.removeprefix("bases_")
            return string_column(spans(batch, side), spell_bases(batch, self._spelled[name], side))
        return to_arrow_column(batch[name])
