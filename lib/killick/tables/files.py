"""Tables on disk and in pipes: Parquet, or Arrow IPC."""

import math
import os
import sys
from collections.abc import Collection, Iterable
from functools import partial
from typing import Any, BinaryIO, TypeAlias

import pyarrow as pa

from killick.core.errors import DataError, UsageError
from killick.core.output import atomic_output
from killick.core.parallel import in_background
from killick.core.paths import STANDARD_STREAM, StrPath
from killick.genomes.genome import Genome
from killick.tables.arrow import ArrowRows, to_arrow
from killick.tables.binding import bind
from killick.tables.buffers import without_views
from killick.tables.checking import check_table
from killick.tables.columns import ARTICLES, BASES_COLUMNS, MAKERS, Kind
from killick.tables.matches import Matches
from killick.tables.stored import as_arrow, in_memory, open_table

TableLike: TypeAlias = "pa.Table | StrPath"

_REPETITIVE_COLUMNS = ["seq_a", "seq_b", "strand", "weight", "mismatches", "frame", "block"]
# Statistics would compare and copy whole cells of these. Compressing the bases takes longer than writing them.
_LONG_COLUMNS = ("cigar", *BASES_COLUMNS)
# What a row group may hold. The bases are counted in one genome, and writing them takes about 40 MB.
_GROUP_ROWS = 1 << 20
_GROUP_BASES = 1 << 23


def read_table(path: StrPath) -> pa.Table:
    """Read and check a Parquet or Arrow table; `-` is standard input."""
    return to_arrow(load(path))


def write_table(table: pa.Table, path: StrPath) -> None:
    """Write a table whole or not at all: Arrow IPC if `path` ends in `.arrow` or is `-`, else Parquet."""
    table = as_arrow(table)
    table = pa.table(
        [without_views(column) for column in table.columns], table.column_names, metadata=table.schema.metadata
    )
    write_batches(table.schema, [table], path)


def write_matches(matches: Matches, path: StrPath, genomes: tuple[Genome, Genome] | None = None) -> None:
    """Write a table as `write_table` does, converting only one batch of bounded size at a time.

    If the genomes are given, the alignments' bases are spelled from them, also a batch at a time.
    """
    write_batches(*_as_batches(bind(matches, *genomes) if genomes else matches, genomes), path)


def write_parquet(matches: Matches, stream: BinaryIO) -> None:
    """Write a table to an open file."""
    _write_to(stream, *_as_batches(matches, None), name=".parquet", threads=1)


def _as_batches(matches: Matches, genomes: tuple[Genome, Genome] | None) -> tuple[pa.Schema, Iterable[pa.Table]]:
    schema = to_arrow(matches.take(slice(0)), genomes).schema
    batches = matches.batches(_GROUP_ROWS, _GROUP_BASES if "cigar" in matches else math.inf)
    return schema, map(ArrowRows(matches, genomes).table, batches)


def load(table: TableLike, kinds: Collection[Kind] = tuple(MAKERS), *, bases: bool = True) -> Matches:
    """Read and check a table or a file, and refuse it unless it is of one of the `kinds`.

    Without `bases`, the aligned bases, which are most of an alignment table, are left unread.
    """
    if isinstance(table, str | os.PathLike):
        with open_table(table) as stored:
            matches = check_table(stored, bases)
    else:
        matches = check_table(in_memory(as_arrow(table), "The table"), bases)
    if matches.kind not in kinds:
        wanted = next(iter(kinds))
        problem = f"{matches.source} is {ARTICLES[matches.kind]}, but {ARTICLES[wanted]} is needed"
        raise DataError(f"{problem}; run {MAKERS[wanted]} first.")
    return matches


def write_batches(schema: pa.Schema, batches: Iterable[pa.Table], path: StrPath, threads: int = 1) -> None:
    """Write the batches as one table, holding one at a time. Given more threads, the next is made meanwhile."""
    name = os.fspath(path)
    if name == STANDARD_STREAM and sys.stdout and sys.stdout.isatty():
        raise UsageError("A table is not text for a terminal; pipe it into another tool or name a file with -o.")
    with atomic_output(name) as stream:
        _write_to(stream, schema, batches, name, threads)


def _write_to(stream: BinaryIO, schema: pa.Schema, batches: Iterable[pa.Table], name: str, threads: int) -> None:
    """The file's `name` tells its format."""
    sink = _Sink(stream)
    try:
        writer = _writer(sink, schema, name)
        with in_background(threads, in_turn=True) as start:
            for batch in batches:
                start(partial(writer.write_table, batch))
                del batch
        writer.close()
    finally:
        sink.sever()


class _Sink:
    """A stream that can be cut off.

    A writer adds its end marker even after a failure, and the next tool in a pipe would take the table as whole.
    """

    closed = False

    def __init__(self, stream: BinaryIO) -> None:
        self._stream: BinaryIO | None = stream

    def write(self, content: bytes) -> None:
        if self._stream is not None:
            self._stream.write(content)

    def sever(self) -> None:
        self._stream = None


def _writer(sink: _Sink, schema: pa.Schema, name: str) -> Any:
    if name == STANDARD_STREAM:
        return pa.ipc.new_stream(sink, schema)
    if name.lower().endswith(".arrow"):
        return pa.ipc.new_file(sink, schema)
    import pyarrow.parquet as pq

    return pq.ParquetWriter(
        sink,
        schema,
        use_dictionary=_REPETITIVE_COLUMNS,
        compression={column: "none" if column in BASES_COLUMNS else "snappy" for column in schema.names},
        write_statistics=[column for column in schema.names if column not in _LONG_COLUMNS],
        write_page_checksum=True,
    )
