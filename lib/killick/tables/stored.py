"""Opening a table that has yet to be checked: from a file, a pipe or another library."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import pyarrow as pa

from killick.core.errors import DataError, UsageError
from killick.core.input import HEAD_BYTES, open_bytes
from killick.core.paths import STANDARD_STREAM, StrPath, input_name
from killick.tables.columns import MAKERS
from killick.tables.other_files import GENOME, text_kinds

_PARQUET_START = b"PAR1"
_FILE_START = b"ARROW1"
_STREAM_START = b"\xff\xff\xff\xff"
_STREAM_END = _STREAM_START + b"\0\0\0\0"
# Arrow's own limit is 100 MB, which the metadata of a genome of millions of records or masked stretches can pass.
_MAX_METADATA_BYTES = 2**31 - 1


class StoredTable(NamedTuple):
    """A table whose columns are read as they are asked for. `parts(name)` gives one a row group at a time."""

    source: str
    schema: pa.Schema
    num_rows: int
    parts: Callable[[str], Iterator[pa.ChunkedArray]]


def in_memory(table: pa.Table, source: str) -> StoredTable:
    return StoredTable(source, table.schema, table.num_rows, lambda name: iter([table.column(name)]))


def as_arrow(table: object) -> pa.Table:
    """Take a table, a frame of pandas or Polars, or a relation of DuckDB."""
    if isinstance(table, pa.Table):
        return table
    if not hasattr(table, "__arrow_c_stream__"):
        raise UsageError(f"A table must be a pyarrow.Table or a path, not {type(table).__name__}.")
    try:
        return pa.table(table)
    except (pa.ArrowInvalid, pa.ArrowTypeError, ValueError) as error:
        raise DataError("The table has a column of mixed types, or two of one name; convert or drop it.") from error


@contextmanager
def open_table(path: StrPath) -> Iterator[StoredTable]:
    """Open a Parquet or Arrow table. A Parquet file stays on disk; anything else is read into memory first."""
    source = input_name(path)
    if _is_parquet_file(path):
        with open(path, "rb") as stream:
            yield _parquet(stream, source)
        return
    content = bytearray()
    with open_bytes(path) as chunks:
        for chunk in chunks:
            content += chunk
            if len(content) >= HEAD_BYTES and not content.startswith((_PARQUET_START, _FILE_START, _STREAM_START)):
                break
    if content.startswith(_PARQUET_START):
        yield _parquet(pa.BufferReader(content), source)
    else:
        yield in_memory(_arrow(content, source), source)


def _is_parquet_file(path: StrPath) -> bool:
    if os.fspath(path) != STANDARD_STREAM and os.path.isfile(path):
        with suppress(OSError), open(path, "rb") as stream:
            return os.pread(stream.fileno(), len(_PARQUET_START), 0) == _PARQUET_START
    return False


def _parquet(stream: Any, source: str) -> StoredTable:
    import pyarrow.parquet as pq

    def parts(name: str) -> Iterator[pa.ChunkedArray]:
        rows = 0
        with _reporting_damage(source):
            for group in range(file.num_row_groups):
                part = file.read_row_group(group, [name], use_threads=False).column(name)
                rows += len(part)
                yield part
            if rows != file.metadata.num_rows:
                raise EOFError

    with _reporting_damage(source):
        limits = {"thrift_string_size_limit": _MAX_METADATA_BYTES}
        file = pq.ParquetFile(stream, page_checksum_verification=True, pre_buffer=False, **limits)
        return StoredTable(source, file.schema_arrow, file.metadata.num_rows, parts)


def _arrow(content: bytearray, source: str) -> pa.Table:
    serial = pa.ipc.IpcReadOptions(use_threads=False)
    with _reporting_damage(source):
        if content.startswith(_FILE_START):
            return pa.ipc.open_file(pa.BufferReader(content), options=serial).read_all()
        if content.startswith(_STREAM_START):
            if not content.endswith(_STREAM_END):
                raise EOFError
            return pa.ipc.open_stream(pa.BufferReader(content), options=serial).read_all()
    raise DataError(f"{source} {_what_else(bytes(content[:HEAD_BYTES]))}.")


def _what_else(head: bytes) -> str:
    """Say what a file that is no table is, and what to do."""
    if not head:
        return "is empty; check that the tool that should have made this table succeeded"
    kind = next(iter(text_kinds(head)), None)
    if kind is None:
        return "is not a Parquet or Arrow table; 'killick import' makes one from TSV, PAF or MUMmer text"
    if kind is GENOME:
        return f"looks like a genome, not a table; run {MAKERS['anchors']} on two genomes first"
    remedy = kind.remedy("make a table of it with 'killick import --from {}'")
    return f"is {kind.name}; {remedy}"


@contextmanager
def _reporting_damage(source: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, EOFError, ValueError, KeyError) as error:
        raise DataError(f"{source} is cut off or damaged; copy or make the table again.") from error
