"""From any `pyarrow.Table` to checked columns. Compiled code trusts what has passed through here."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pyarrow as pa

from killick.core.errors import DataError, quoted
from killick.core.limits import MAX_COORDINATE, MAX_RECORDS, MAX_ROWS, MAX_TOTAL_WEIGHT
from killick.genomes.catalog import Catalog
from killick.tables import _strings
from killick.tables.buffers import to_numbers, to_numpy_column, without_views
from killick.tables.cigar import count_columns
from killick.tables.columns import BASES_COLUMNS, DTYPES, PLACE_COLUMNS, TYPES, kind_of, usable_columns
from killick.tables.matches import Column, Matches, build_matches
from killick.tables.metadata import Metadata, decode_metadata
from killick.tables.order import natural_key
from killick.tables.stored import StoredTable

_NAMED = ("seq_a", "seq_b", "strand")


def check_table(table: StoredTable, bases: bool = True) -> Matches:
    """Check every value of a table, and convert it. Without `bases`, the aligned bases are left unread."""
    source = table.source
    metadata = decode_metadata(table.schema, source) or Metadata("anchors", None, None, ())
    names = [name for name in _column_names(table) if bases or name not in BASES_COLUMNS]
    columns = {name: _numpy_column(table, name) for name in names if name not in _NAMED}
    columns["strand"] = _strands(_arrow_column(table, "strand"), source)
    catalogs = []
    for side, known in (("a", metadata.a), ("b", metadata.b)):
        start, end = columns[f"start_{side}"], columns[f"end_{side}"]
        _refuse(start < 0, source, f"start_{side} is negative; coordinates count from 0")
        _refuse(start >= end, source, f"start_{side} is not below end_{side}; swap them and set strand to '-'")
        _refuse(end > MAX_COORDINATE, source, f"end_{side} is beyond the limit of {MAX_COORDINATE:,}; check its unit")
        columns[f"seq_{side}"], catalog = _records(_arrow_column(table, f"seq_{side}"), end, known, side, source)
        catalogs.append(catalog)
    kind = kind_of(columns)
    if kind == "clusters":
        columns.setdefault("noise", np.zeros(table.num_rows, bool))
    if kind == "alignments" and metadata.kind == "anchors" and metadata.steps:
        kind = "anchors"
    _check_values(columns, source)
    if kind == "clusters":
        check_clusters(columns, source)
    matches = build_matches(kind, catalogs[0], catalogs[1], columns, metadata.steps, metadata.not_searched)
    return replace(matches, source=source)


def _column_names(table: StoredTable) -> list[str]:
    source = table.source
    try:
        present = table.schema.names
    except UnicodeError as error:
        raise DataError(f"{source} has a damaged column name; copy or make the table again.") from error
    missing = [name for name in PLACE_COLUMNS if name not in present]
    if missing:
        raise DataError(f"{source} lacks the column {missing[0]}; a table needs {', '.join(PLACE_COLUMNS)}.")
    if table.num_rows > MAX_ROWS:
        raise DataError(f"{source} has more than the limit of {MAX_ROWS:,} rows; filter or split it.")
    names = usable_columns(present)
    for name in names:
        if present.count(name) > 1:
            raise DataError(f"{source} has two columns named {name}; drop one.")
    if "primary" in names and "cigar" not in names and not pa.types.is_boolean(table.schema.field("primary").type):
        # Beside anchors, a column of that name may be the user's own.
        names.remove("primary")
    return names


def _numpy_column(table: StoredTable, name: str) -> Column:
    """Convert a column a part at a time, so that long text is never held twice."""
    parts = [to_numpy_column(part, DTYPES[name]) for part in _checked_parts(table, name)]
    return parts[0] if len(parts) == 1 else np.concatenate([np.empty(0, DTYPES[name]), *parts])


def _arrow_column(table: StoredTable, name: str) -> pa.ChunkedArray:
    return pa.chunked_array([chunk for part in _checked_parts(table, name) for chunk in part.chunks], TYPES[name])


def _checked_parts(table: StoredTable, name: str) -> Iterator[pa.ChunkedArray]:
    rows_before = 0
    for part in table.parts(name):
        part = _with_type(part, name, table.source)
        if part.null_count:
            row = rows_before + int(to_numpy_column(part.is_null(), "bool").argmax())
            raise DataError(f"{table.source}, row {row + 1}: {name} is missing; fill it in or drop the row.")
        rows_before += len(part)
        yield part


def _with_type(column: pa.ChunkedArray, name: str, source: str) -> pa.ChunkedArray:
    wanted = TYPES[name]
    try:
        column.validate(full=True)
        if column.type != wanted:
            # Arrow would turn dates and truth values into numbers without a word.
            if len(column) and (pa.types.is_temporal(column.type) or pa.types.is_boolean(column.type)):
                raise pa.ArrowTypeError
            column = without_views(column).cast(wanted) if len(column) else pa.chunked_array([], wanted)
    except pa.ArrowException as error:
        raise DataError(f"{source} has values in column {name} that are not {wanted}; convert the column.") from error
    return column


def _strands(column: pa.ChunkedArray, source: str) -> Column:
    numbers, values = to_numbers(column)
    is_unknown = np.array([value not in ("+", "-") for value in values], bool)
    _refuse(is_unknown[numbers], source, "strand must be '+' or '-'; correct it")
    return np.array([value == "-" for value in values], bool)[numbers]


def _records(
    column: pa.ChunkedArray, end: Column, known: Catalog | None, side: str, source: str
) -> tuple[Column, Catalog]:
    numbers, ids = to_numbers(column)
    if max(len(ids), len(known or ())) > MAX_RECORDS:
        raise DataError(f"{source} names more than the limit of {MAX_RECORDS:,} records; drop the smallest.")
    unusable = np.array([not re.fullmatch(r"[^ \t-\r]+", name) for name in ids], bool)
    _refuse(unusable[numbers], source, f"seq_{side} is empty or holds white space; keep only the header's first word")
    catalog = known or Catalog(sorted(ids, key=natural_key), np.zeros(len(ids), np.int64), None)
    for name in ids:
        if name not in catalog.numbers:
            problem = f"{quoted(name)} is no record of the table's genome {side.upper()}; drop the row or the metadata"
            _refuse(numbers == ids.index(name), source, problem)
    records = np.array([catalog.numbers[name] for name in ids], np.int32)[numbers]
    if catalog.is_measured:
        _refuse(end > catalog.lengths[records], source, f"end_{side} lies beyond its record's end; correct the row")
    else:
        np.maximum.at(catalog.lengths, records, end)
    return records, catalog


def _check_values(columns: dict[str, Column], source: str) -> None:
    for name in ("mismatches", "cluster", "block"):
        if name in columns:
            _refuse(columns[name] < 0, source, f"{name} is negative; correct or drop the row")
    weight = columns.get("weight", columns["end_a"] - columns["start_a"])
    _refuse(weight < 1, source, "weight is not positive; correct or drop the row")
    if weight.sum(dtype=np.float64) > MAX_TOTAL_WEIGHT:
        raise DataError(f"{source} has weights that add up to more than {MAX_TOTAL_WEIGHT:,}; scale them down.")
    if "frame" in columns:
        _refuse((columns["frame"] < -3) | (columns["frame"] > 3), source, "frame must lie between -3 and 3")
    if "cigar" in columns:
        _refuse(~((columns["identity"] >= 0) & (columns["identity"] <= 1)), source, "identity must lie between 0 and 1")
        _refuse(~(columns["evalue"] >= 0), source, "evalue must be 0 or more")
        row = first_bad_alignment(columns)
        if row is not None:
            problem = "cigar (of =, X, M, I and D) or the bases do not fit the coordinates"
            raise DataError(f"{source}, row {row + 1}: {problem}; run chain-align again.")


def first_bad_alignment(columns: Mapping[str, Column]) -> int | None:
    """The first row whose CIGAR or bases do not cover both of its spans exactly."""
    counts = count_columns(columns["cigar"])
    bad = np.zeros(len(columns["cigar"]), bool)
    for side in "ab":
        span = columns[f"end_{side}"] - columns[f"start_{side}"]
        bad |= counts.span(side) != span
        if f"bases_{side}" in columns:
            bad |= _strings.count_letters(columns[f"bases_{side}"].tolist()) != span
    return int(bad.argmax()) if bad.any() else None


def check_clusters(columns: dict[str, Column], source: str) -> None:
    """Refuse a cluster whose kept rows differ in record or strand."""
    kept = np.flatnonzero(~columns["noise"])
    rows = kept[np.argsort(columns["cluster"][kept], kind="stable")]
    changes = {name: columns[name][rows[1:]] != columns[name][rows[:-1]] for name in ("cluster", *_NAMED)}
    strays = np.zeros(len(columns["noise"]), bool)
    strays[rows[1:]] = ~changes["cluster"] & (changes["seq_a"] | changes["seq_b"] | changes["strand"])
    _refuse(strays, source, "its cluster has rows on another record or strand; renumber or drop the cluster column")


def _refuse(bad: Column, source: str, problem: str) -> None:
    if bad.any():
        raise DataError(f"{source}, row {int(bad.argmax()) + 1}: {problem}.")
