"""Text tables, as killick writes them and as spreadsheets save them."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from killick.core.cells import split_rows
from killick.core.errors import DataError
from killick.core.input import TextInput
from killick.core.wording import counted

_DELIMITERS = ("\t", ",", ";", "|")
_TITLE_LINES = 100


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
