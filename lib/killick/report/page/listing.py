"""A table of a page, as text for each cell."""

from collections.abc import Iterable
from typing import NamedTuple


class Heading(NamedTuple):
    """A column's title, and its `kind` for sorting and setting it: text, prose, folded, number, or place `a` or `b`."""

    title: str
    kind: str = "text"


class Table(NamedTuple):
    """One table of the page. `rows` may be only the best of `total`; `rest` then says where to find them all."""

    key: str
    title: str
    caption: str
    headings: list[Heading]
    rows: list[tuple[str, ...]]
    total: int
    rest: str


def table_of(key: str, title: str, caption: str, columns: dict[Heading, Iterable[str]], total: int, rest: str) -> Table:
    return Table(key, title, caption, list(columns), list(zip(*columns.values(), strict=True)), total, rest)


def place_text(record: str, start: int, end: int) -> str:
    return f"{record}:{start + 1:,}-{end:,}"


def count_texts(numbers: Iterable[int]) -> Iterable[str]:
    return (f"{number:,}" for number in numbers)
