"""Text tables, as killick writes them and as spreadsheets save them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from killick.core.cells import guard, split_rows
from killick.core.errors import DataError
from killick.core.input import TextInput
from killick.core.wording import counted

_DELIMITERS = ("\t", ",", ";", "|")
# Lines searched for the header; a title and notes may stand above it.
_TITLE_LINES = 100
# Rows turned into columns at a time, which bounds the memory.
_ROWS_AT_ONCE = 10_000


class Sheet:
    """Rows under a header that names the `required` columns, in any order and letter case.

    Iterating gives each row's line number and its cells, trimmed, in the order of `columns`. What stands above the
    header, empty rows and repeats of the header are skipped.
    """

    def __init__(self, text: TextInput, required: Sequence[str]) -> None:
        self._text = text
        self._lines = enumerate(text.lines(), 1)
        self._delimiter, self._header = self._find_header(required)
        self.columns = [_column_name(cell) for cell in self._header]
        self._needed = 1 + max(map(self.columns.index, required))

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        width = len(self.columns)
        for line, cells in split_rows(self._text, self._lines, self._delimiter):
            if cells == self._header or (cells[0].startswith("#") and not any(cells[1:])):
                continue
            if len(cells) < self._needed or any(cells[width:]):
                problem = f"the row has {counted(len(cells), 'cell')}, but the header has {width}"
                raise self._text.error(line, f"{problem}; complete the row, or quote cells that hold the separator")
            yield line, cells[:width] + [""] * (width - len(cells))

    def rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Each row's line number, and its cells by their columns' names."""
        return ((line, dict(zip(self.columns, cells, strict=True))) for line, cells in self)

    def _find_header(self, required: Sequence[str]) -> tuple[str, list[str]]:
        fewest_missing = list(required)
        for line, content in islice(self._lines, _TITLE_LINES):
            for delimiter in _DELIMITERS:
                cells = [cell.strip().strip('"') for cell in content.split(delimiter)]
                names = [_column_name(cell) for cell in cells]
                missing = [name for name in required if name not in names]
                if missing:
                    fewest_missing = min(fewest_missing, missing, key=len)
                    continue
                for name in required:
                    if names.count(name) > 1:
                        raise self._text.error(line, f"two columns are named {name}; drop one")
                return delimiter, next(split_rows(self._text, iter([(line, content)]), delimiter))[1]
        if not self._text.head.strip():
            raise DataError(f"{self._text.name} is empty; check that it was downloaded or written whole.")
        lack = "has no header line" if len(fewest_missing) == len(required) else f"lacks the column {fewest_missing[0]}"
        raise DataError(f"{self._text.name} {lack}; it needs the columns {', '.join(required)}.")


def _column_name(cell: str) -> str:
    return re.sub(r"[\s_.-]+", "_", cell.lstrip("#").strip().lower())


def tsv_lines(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """Write any rows so that a spreadsheet opens their text as text."""
    yield "\t".join(header) + "\n"
    remaining = iter(rows)
    while batch := list(islice(remaining, _ROWS_AT_ONCE)):
        columns = map(_cells, zip(*batch, strict=True))
        yield from map("{}\n".format, map("\t".join, zip(*columns, strict=True)))


def _cells(column: Sequence[object]) -> Iterable[str]:
    """Write a column. Most hold only whole numbers, or a few values many times over."""
    kinds = set(map(type, column)) - {type(None)}
    if kinds == {int} and None not in column:
        return map(str, column)
    # As keys, True, 1 and 1.0 are the same.
    if len(kinds) > 1:
        return map(_cell, column)
    return map({value: _cell(value) for value in set(column)}.__getitem__, column)


def _cell(value: object) -> str:
    if isinstance(value, str):
        return guard(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return f"{value:.6g}"
    return "" if value is None else str(value)
