"""Tab-separated text with a header line: as `export` writes it, or as a spreadsheet saves it."""

from array import array
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from killick.core.cells import guard, strand_sign, whole_number
from killick.core.errors import quoted
from killick.core.input import TextInput
from killick.formats.genomes import Genomes
from killick.formats.parsed import Imported, Parsed, check_places, check_ranges, number_records, record_id
from killick.formats.spreadsheet import Sheet
from killick.formats.writing import lines, record_names, strands, truths
from killick.tables.bases import with_bases
from killick.tables.checking import check_clusters, first_bad_alignment
from killick.tables.cigar import count_mismatches
from killick.tables.columns import BASES_COLUMNS, DTYPES, PLACE_COLUMNS, TYPES, kind_of, usable_columns
from killick.tables.matches import Matches, build_matches
from killick.tables.measures import spans

_TRUTHS = {"true": 1, "1": 1, "yes": 1, "false": 0, "0": 0, "no": 0}


def read_tsv(text: TextInput, genomes: Genomes | None) -> Imported:
    """Read the kind of table that the columns make."""
    sheet = Sheet(text, PLACE_COLUMNS)
    matches = _checked(text, _parse(text, sheet), genomes)
    if "cigar" in matches:
        return Imported(matches)
    # A row stands for a whole cluster or alignment, or has a CIGAR but not the other columns of an alignment.
    are_regions = "region" in sheet.columns and ("anchors" in sheet.columns or "score" in sheet.columns)
    if are_regions or "cigar" in sheet.columns:
        return Imported(matches, len(matches))
    return Imported(matches, int((spans(matches, "a") != spans(matches, "b")).sum()))


def _checked(text: TextInput, parsed: Parsed, genomes: Genomes | None) -> Matches:
    columns = parsed.columns
    a, b = number_records(parsed, genomes)
    check_places(parsed, a, b)
    check_ranges(parsed, columns)
    if "cigar" in columns and (bad := first_bad_alignment(columns)) is not None:
        raise text.error(parsed.lines[bad], "cigar or bases do not fit the coordinates; correct or drop the row")
    if genomes and "mismatches" not in columns and "frame" not in columns:
        rows = Matches("anchors", a, b, columns)
        gap_free = spans(rows, "a") == spans(rows, "b")
        columns["mismatches"] = np.zeros(len(rows), np.int64)
        columns["mismatches"][gap_free] = count_mismatches(rows.take(gap_free), *genomes)
    if "cluster" not in columns:
        return build_matches(kind_of(columns), a, b, columns)
    columns["noise"] = columns.get("noise", np.zeros(len(parsed.lines))) != 0
    check_clusters(columns, text.name)
    matches = build_matches("clusters", a, b, columns)
    return matches.clustered(matches["cluster"], matches["noise"])


def _parse(text: TextInput, sheet: Sheet) -> Parsed:
    ids: dict[str, dict[str, int]] = {"seq_a": {}, "seq_b": {}}
    names = [name for name in usable_columns(sheet.columns) if name != "strand"]
    values: dict[str, Any] = {name: [] if DTYPES[name] == "object" else array(_storage(name)) for name in names}
    fields = [(name, sheet.columns.index(name), _converter(name, ids), values[name].append) for name in names]
    strands, strand_at, lines = array("b"), sheet.columns.index("strand"), array("q")
    for line, cells in sheet:
        lines.append(line)
        strands.append(strand_sign(text, line, "strand", cells[strand_at]))
        for name, at, convert, append in fields:
            try:
                append(convert(cells[at]))
            except ValueError as error:
                raise text.error(line, f"{name} {error}") from None
            except OverflowError:
                raise text.error(line, f"{name} is too large; correct the row") from None
    columns = {name: np.array(column, object if isinstance(column, list) else None) for name, column in values.items()}
    columns["strand"] = np.array(strands) < 0
    parsed = Parsed(text.name, np.array(lines), {side: list(ids[f"seq_{side}"]) for side in "ab"}, columns)
    parsed.refuse(np.array(strands) == 0, "the strand is not stated; write + or -")
    return parsed


def _storage(name: str) -> str:
    return "d" if name in ("evalue", "identity") else "q"


def _converter(name: str, ids: dict[str, dict[str, int]]) -> Callable[[str], Any]:
    """The function that reads a cell of this column. Its ValueError's words can follow the column's name."""
    if name in ids:
        return lambda cell: _record_number(cell, ids[name])
    if DTYPES[name] == "object":
        return str.upper
    if DTYPES[name] == "bool":
        return _truth
    return _real if _storage(name) == "d" else whole_number


def _record_number(cell: str, known: dict[str, int]) -> int:
    if cell in known:
        return known[cell]
    if not record_id(cell):
        raise ValueError("is empty; fill it in")
    return known.setdefault(record_id(cell), len(known))


def _truth(cell: str) -> int:
    if cell.lower() not in _TRUTHS:
        raise ValueError(f"is {quoted(cell)}; write true or false")
    return _TRUTHS[cell.lower()]


def _real(cell: str) -> float:
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        value = np.nan
    if value != value:
        raise ValueError(f"is {quoted(cell)}, not a number; correct the row")
    return value


def tsv_text(matches: Matches, genomes: Genomes | None = None) -> Iterator[str]:
    """Write every column of a table. The genomes supply its alignments' bases."""
    spelled = BASES_COLUMNS if genomes and "cigar" in matches else ()
    header = [name for name in TYPES if name in matches or name in spelled]
    names = {f"seq_{side}": record_names(getattr(matches, side), guard) for side in "ab"}
    yield "\t".join(header) + "\n"
    for batch in matches.batches():
        if genomes and spelled:
            batch = with_bases(batch, *genomes)
        cells = {**batch.columns, "strand": strands(batch)}
        cells |= {name: ids[batch[name]] for name, ids in names.items()}
        cells |= {name: truths(batch[name]) for name in ("noise", "primary") if name in batch}
        yield lines("\t".join(["%s"] * len(header)) + "\n", *(cells[name] for name in header))
