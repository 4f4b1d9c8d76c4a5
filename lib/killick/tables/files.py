"""Tables on disk and in pipes: Parquet, or Arrow IPC."""

import os
import sys
from collections.abc import Collection, Iterable
from typing import Any, BinaryIO, TypeAlias

import pyarrow as pa

from killick.core.errors import DataError, UsageError
from killick.core.input import open_bytes
from killick.core.output import atomic_output
from killick.core.paths import STANDARD_STREAM, StrPath, input_name
from killick.tables.arrow import to_arrow
from killick.tables.buffers import without_views
from killick.tables.checking import from_arrow
from killick.tables.columns import ARTICLES, MAKERS, Kind
from killick.tables.matches import Matches

TableLike: TypeAlias = "pa.Table | StrPath"

_STREAM_START = b"\xff\xff\xff\xff"
_STREAM_END = _STREAM_START + b"\0\0\0\0"
_GENOME_STARTS = (b">", b"LOCUS", b"ID  ")
_REPETITIVE_COLUMNS = ["seq_a", "seq_b", "strand", "weight", "mismatches", "frame", "block"]


def read_table(path: StrPath) -> pa.Table:
    """Read and check a Parquet or Arrow table; `-` is standard input."""
    return to_arrow(load(path))


def write_table(table: pa.Table, path: StrPath) -> None:
    """Write a table whole or not at all: Arrow IPC if `path` ends in `.arrow` or is `-`, else Parquet."""
    table = _as_arrow(table)
    table = pa.table(
        [without_views(column) for column in table.columns], table.column_names, metadata=table.schema.metadata
    )
    write_batches(table.schema, [table], path)


def load(table: TableLike, kinds: Collection[Kind] = tuple(MAKERS)) -> Matches:
    """Read and check a table or a file, and refuse it unless it is of one of the `kinds`."""
    if isinstance(table, str | os.PathLike):
        matches = from_arrow(_read(table), input_name(table))
    else:
        matches = from_arrow(_as_arrow(table), "The table")
    if matches.kind not in kinds:
        wanted = next(iter(kinds))
        problem = f"{matches.source} is {ARTICLES[matches.kind]}, but {ARTICLES[wanted]} is needed"
        raise DataError(f"{problem}; run {MAKERS[wanted]} first.")
    return matches


def write_batches(schema: pa.Schema, batches: Iterable[pa.Table], path: StrPath) -> None:
    """Write the batches as one table, holding one at a time."""
    name = os.fspath(path)
    if name == STANDARD_STREAM and sys.stdout and sys.stdout.isatty():
        raise UsageError("A table is not text for a terminal; pipe it into another tool or name a file with -o.")
    with atomic_output(name) as stream:
        sink = _Sink(stream)
        try:
            writer = _writer(sink, schema, name)
            for batch in batches:
                writer.write_table(batch)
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

    return pq.ParquetWriter(sink, schema, use_dictionary=_REPETITIVE_COLUMNS, write_page_checksum=True)


def _as_arrow(table: object) -> pa.Table:
    """Take a table, a frame of pandas or Polars, or a relation of DuckDB."""
    if isinstance(table, pa.Table):
        return table
    if not hasattr(table, "__arrow_c_stream__"):
        raise UsageError(f"A table must be a pyarrow.Table or a path, not {type(table).__name__}.")
    try:
        return pa.table(table)
    except (pa.ArrowInvalid, pa.ArrowTypeError, ValueError) as error:
        raise DataError("The table has a column of mixed types, or two of one name; convert or drop it.") from error


def _read(path: StrPath) -> pa.Table:
    name, content = input_name(path), bytearray()
    with open_bytes(path) as chunks:
        for chunk in chunks:
            content += chunk
    try:
        return _parse(content, name)
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, EOFError, ValueError) as error:
        raise DataError(f"{name} is cut off or damaged; copy or make the table again.") from error


def _parse(content: bytearray, name: str) -> pa.Table:
    source = pa.BufferReader(content)
    if content.startswith(b"PAR1"):
        import pyarrow.parquet as pq

        return pq.ParquetFile(source, page_checksum_verification=True).read(use_threads=False)
    serial = pa.ipc.IpcReadOptions(use_threads=False)
    if content.startswith(b"ARROW1"):
        return pa.ipc.open_file(source, options=serial).read_all()
    if content.startswith(_STREAM_START):
        if not content.endswith(_STREAM_END):
            raise EOFError
        return pa.ipc.open_stream(source, options=serial).read_all()
    if not content:
        raise DataError(f"{name} is empty; check that the tool that should have made this table succeeded.")
    if content[:1024].lstrip().startswith(_GENOME_STARTS):
        raise DataError(f"{name} looks like a genome, not a table; run {MAKERS['anchors']} on two genomes first.")
    raise DataError(f"{name} is not a Parquet or Arrow table; 'killick import' makes one from TSV, PAF or MUMmer text.")
