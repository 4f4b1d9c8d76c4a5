"""Tables on disk and in pipes: Parquet, or Arrow IPC."""

import os
import sys
from collections.abc import Collection, Iterable
from typing import TypeAlias

import pyarrow as pa

from killick.core.errors import DataError, UsageError
from killick.core.output import atomic_output
from killick.core.paths import STANDARD_STREAM, StrPath, input_name
from killick.tables.arrow import to_arrow
from killick.tables.checking import from_arrow
from killick.tables.columns import ARTICLES, MAKERS, Kind
from killick.tables.matches import Matches

TableLike: TypeAlias = "pa.Table | StrPath"

_STREAM_START = b"\xff\xff\xff\xff"
_STREAM_END = _STREAM_START + b"\0\0\0\0"
_GENOME_STARTS = (b">", b"LOCUS", b"ID  ", b"\x1f\x8b")
_REPETITIVE_COLUMNS = ["seq_a", "seq_b", "strand", "weight", "mismatches", "frame", "block"]


def read_table(path: StrPath) -> pa.Table:
    """Read and check a Parquet or Arrow table; `-` is standard input."""
    return to_arrow(load(path))


def write_table(table: pa.Table, path: StrPath) -> None:
    """Write a table whole or not at all: Arrow IPC if `path` ends in `.arrow` or is `-`, else Parquet."""
    write_batches(table.schema, [table], path)


def load(table: TableLike, kinds: Collection[Kind] = tuple(MAKERS)) -> Matches:
    """A table or a file as checked columns, refused unless it is of one of the `kinds`."""
    if isinstance(table, str | os.PathLike):
        matches = from_arrow(_read(table), input_name(table))
    elif isinstance(table, pa.Table) or hasattr(table, "__arrow_c_stream__"):
        matches = from_arrow(table if isinstance(table, pa.Table) else pa.table(table), "The table")
    else:
        raise UsageError(f"A table must be a pyarrow.Table or a path, not {type(table).__name__}.")
    if matches.kind not in kinds:
        wanted = next(iter(kinds))
        problem = f"{matches.source} is {ARTICLES[matches.kind]}, but {ARTICLES[wanted]} is needed"
        raise DataError(f"{problem}; run {MAKERS[wanted]} first.")
    return matches


def write_batches(schema: pa.Schema, batches: Iterable[pa.Table], path: StrPath) -> None:
    name = os.fspath(path)
    if name == STANDARD_STREAM and sys.stdout.isatty():
        raise UsageError("A table is not text for a terminal; pipe it into another tool or name a file with -o.")
    with atomic_output(name) as stream:
        if name == STANDARD_STREAM:
            writer = pa.ipc.new_stream(stream, schema)
        elif name.lower().endswith(".arrow"):
            writer = pa.ipc.new_file(stream, schema)
        else:
            import pyarrow.parquet as pq

            writer = pq.ParquetWriter(stream, schema, use_dictionary=_REPETITIVE_COLUMNS, write_page_checksum=True)
        try:
            for batch in batches:
                writer.write_table(batch)
        finally:
            # A stream gets its end marker only on success, so that the next tool can tell when this one failed.
            if name != STANDARD_STREAM or sys.exc_info()[0] is None:
                writer.close()


def _read(path: StrPath) -> pa.Table:
    name = input_name(path)
    try:
        if os.fspath(path) == STANDARD_STREAM:
            content = sys.stdin.buffer.read()
        else:
            with open(path, "rb") as stream:
                content = stream.read()
    except OSError as error:
        raise DataError(f"Cannot read {name}: {str(error.strerror).lower()}; check the path.") from error
    try:
        return _parse(content, name)
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, EOFError, ValueError) as error:
        raise DataError(f"{name} is cut off or damaged; copy or make the table again.") from error


def _parse(content: bytes, name: str) -> pa.Table:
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
    if content.lstrip().startswith(_GENOME_STARTS):
        raise DataError(f"{name} looks like a genome, not a table; run {MAKERS['anchors']} on two genomes first.")
    raise DataError(f"{name} is not a Parquet or Arrow table; 'killick import' makes one from TSV, PAF or MUMmer text.")
