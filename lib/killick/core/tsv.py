"""Tab-separated text that a spreadsheet opens as text."""

import re
from collections.abc import Iterable, Iterator, Sequence

# A lone sign is a strand, not a formula. Apostrophes in front count too, so that the guard can be undone.
_FORMULA = re.compile(r"'*(?:[=@\"]|[+-].)")
_BREAKS = str.maketrans("\t\r\n", "   ")


def guard(text: str) -> str:
    """`text` behind an apostrophe, if a spreadsheet would take it for a formula or an opening quote."""
    text = text.translate(_BREAKS)
    return "'" + text if _FORMULA.match(text.lstrip(" ")) else text


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:].lstrip(" ")) else cell


def tsv_lines(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    yield "\t".join(header) + "\n"
    for row in rows:
        yield "\t".join(map(_cell, row)) + "\n"


def _cell(value: object) -> str:
    if isinstance(value, str):
        return guard(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return f"{value:.6g}"
    return "" if value is None else str(value)
