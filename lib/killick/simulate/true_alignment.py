"""The true alignment of two simulated genomes: which base of B has a common ancestor with which base of A."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from killick.core.output import atomic_output
from killick.core.paths import StrPath
from killick.genomes.transcripts import Location
from killick.simulate.bulk import Integers
from killick.simulate.simulation import Simulation

_COORDINATES = ("start_a", "end_a", "start_b", "end_b")
_SCHEMA = pa.schema(
    [
        ("seq_a", pa.string()),
        ("seq_b", pa.string()),
        *((name, pa.int64()) for name in _COORDINATES),
        ("strand", pa.string()),
    ]
)
# Rows held before they are written: about 60 MB.
_ROWS_AT_ONCE = 1_000_000


def write_true_alignment(simulation: Simulation, path: StrPath) -> None:
    """Write a plain table with a row for each gap-free block, in order along B."""
    encodings = dict.fromkeys(_COORDINATES, "DELTA_BINARY_PACKED")
    options = {"compression": "zstd", "use_dictionary": ["seq_a", "seq_b", "strand"], "column_encoding": encodings}
    with atomic_output(path) as stream, pq.ParquetWriter(stream, _SCHEMA, **options) as writer:
        held, rows = [], 0
        for table in _tables(simulation):
            held.append(table)
            rows += len(table)
            if rows >= _ROWS_AT_ONCE:
                writer.write_table(pa.concat_tables(held))
                held, rows = [], 0
        if held:
            writer.write_table(pa.concat_tables(held))


def _tables(simulation: Simulation) -> Iterator[pa.Table]:
    """One table for each record of B, which comes from a single record of A."""
    a, b = simulation.a.placed, simulation.b.placed
    for (seq_a, seq_b), genes in groupby(b, lambda gene: (a[gene].gene.record, b[gene].gene.record)):
        parts = []
        for gene in genes:
            parts.append(_placed(simulation.loci_b[gene].true_blocks, a[gene].locus, b[gene].locus))
            if simulation.spacers:
                parts.append(_placed(simulation.spacers.true_blocks(gene), a[gene].spacer, b[gene].spacer))
        blocks = np.concatenate(parts)
        start_a, start_b, length, reverse = blocks[np.argsort(blocks[:, 1], kind="stable")].T
        names = pa.repeat(seq_a, len(length)), pa.repeat(seq_b, len(length))
        strand = pa.array(["+", "-"]).take(reverse)
        yield pa.table([*names, start_a, start_a + length, start_b, start_b + length, strand], schema=_SCHEMA)


def _placed(blocks: Integers, in_a: Location, in_b: Location) -> Integers:
    """Turn blocks within a locus or spacer into start_a, start_b, length and whether reverse, on the records."""
    length = blocks[:, 2]
    starts = [
        where.start + offset if where.strand > 0 else where.end - offset - length
        for offset, where in ((blocks[:, 0], in_a), (blocks[:, 1], in_b))
    ]
    return np.column_stack([*starts, length, np.full(len(length), in_a.strand != in_b.strand)])
