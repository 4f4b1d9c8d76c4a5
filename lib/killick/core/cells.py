"""The cells of a text table: splitting rows, reading numbers and strands, and guarding text against spreadsheets."""

import csv
import re
import sys
from collections.abc import Iterator
from itertools import chain

from killick.core.errors import quoted
from killick.core.input import TextInput
from killick.core.limits import MAX_COORDINATE

_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}([,.' \xa0\u202f])[0-9]{3}(?:\1[0-9]{3}){0,5}")
_DECIMAL = re.compile(r"([+-]?[0-9]{1,30})(?:[.,]([0-9]{0,30}))?(?:[eE]\+?([0-9]{1,2}))?")
_STRANDS = {"+": 1, "+1": 1, "1": 1, "plus": 1, "forward": 1, "-": -1, "-1": -1, "minus": -1, "reverse": -1}
_STRANDS |= {"\N{MINUS SIGN}": -1, "\N{EN DASH}": -1, ".": 0, "?": 0, "": 0}
# A lone sign is a strand, not a formula. Apostrophes in front count too, so that the guard can be undone.
_FORMULA = re.compile(r"'*(?:[=@\"]|[+-].)")
_BREAKS = str.maketrans("\t\r\n", "   ")


def guard(text: str) -> str:
    """Put `text` behind an apostrophe if a spreadsheet would take it for a formula or an opening quote."""
    text = text.translate(_BREAKS)
    return "'" + text if _FORMULA.match(text.lstrip(" ")) else text


def unguard(cell: str) -> str:
    """Undo `guard`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:].lstrip(" ")) else cell


def split_rows(text: TextInput, lines: Iterator[tuple[int, str]], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Split each row that is not empty into trimmed cells. A quoted cell may run over several of the lines."""
    for line, content in lines:
        cells = _quoted_cells(text, line, content, lines, delimiter) if '"' in content else content.split(delimiter)
        cells = [cell.strip() for cell in cells]
        if "'" in content:
            cells = [unguard(cell) for cell in cells]
        if any(cells):
            yield line, cells


def whole_number(cell: str) -> int:
    """Read a whole number, also 1,234,567, 1234.0 or 1e+05. A ValueError's words can follow the column's name."""
    if cell.isascii() and cell.isdigit() and len(cell) < 30:
        return int(cell)
    if grouped := _GROUPED.fullmatch(cell):
        if cell.count(grouped[1]) == 1 and cell.endswith(".000"):
            raise ValueError(f"is {quoted(cell)}, which may or may not mean thousands; save numbers as plain digits")
        return int(cell.replace(grouped[1], ""))
    if decimal := _DECIMAL.fullmatch(cell):
        whole, fraction, exponent = decimal[1], decimal[2] or "", int(decimal[3] or 0)
        if 0 < len(fraction) < exponent:
            raise ValueError(f"is {quoted(cell)}, which a spreadsheet has rounded; save numbers as plain digits")
        if not fraction[exponent:].strip("0"):
            return int(whole + fraction[:exponent].ljust(exponent, "0"))
    raise ValueError(f"is {quoted(cell)}, not a whole number; correct the row" if cell else "is empty; fill it in")


def coordinate(text: TextInput, line: int, column: str, cell: str) -> int:
    """Read a position on a record, or refuse the line."""
    try:
        value = whole_number(cell)
    except ValueError as error:
        raise text.error(line, f"{column} {error}") from None
    if not 0 <= value <= MAX_COORDINATE:
        raise text.error(line, f"{column} is {value:,}, outside 0 to {MAX_COORDINATE:,}; correct the row")
    return value


def strand_sign(text: TextInput, line: int, column: str, cell: str) -> int:
    """Read a strand as 1 or -1, or as 0 for one that is not stated."""
    sign = _STRANDS.get(cell.lstrip("'").lower())
    if sign is None:
        raise text.error(line, f"{column} is {quoted(cell)}; write + or -")
    return sign


def _quoted_cells(
    text: TextInput, line: int, content: str, following: Iterator[tuple[int, str]], delimiter: str
) -> list[str]:
    pieces = (piece.rstrip(" ") + "\n" for piece in chain([content], (later for _, later in following)))
    # A cell of aligned bases is longer than the csv module's limit, which belongs to the whole process.
    limit = csv.field_size_limit(sys.maxsize)
    try:
        return next(csv.reader(pieces, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise text.error(line, "a quotation mark is out of place or never closed; correct the row") from None
    finally:
        csv.field_size_limit(limit)
