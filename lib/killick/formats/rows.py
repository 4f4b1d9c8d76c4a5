"""What the writers share: batches of rows, record ids spelled out, and columns turned into lines."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from killick.core.errors import DataError
from killick.genomes.catalog import Catalog
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans

BATCH_ROWS = 50_000
_BATCH_BASES = 4_000_000
_STRANDS = np.array(["+", "-"], object)


def batches(matches: Matches) -> Iterator[Matches]:
    """Runs of rows that are short enough, in rows and in bases, to be held as text."""
    reach = np.cumsum(spans(matches, "a"))
    first = 0
    while first < len(matches):
        stop = int(np.searchsorted(reach, reach[first] + _BATCH_BASES, side="right"))
        stop = min(stop, first + BATCH_ROWS)
        yield matches.take(slice(first, stop))
        first = stop


def lines(layout: str, *columns: Column | Iterable[Any]) -> str:
    """`layout` filled in by the % operator, once for each row."""
    values = [column.tolist() if isinstance(column, np.ndarray) else column for column in columns]
    return "".join(map(layout.__mod__, zip(*values, strict=True)))


def record_names(catalog: Catalog, escape: Callable[[str], str] = str) -> Column:
    return np.array([escape(name) for name in catalog.ids], object)


def strands(matches: Matches) -> Column:
    signs: Column = _STRANDS[matches["strand"].astype(np.intp)]
    return signs


def needs_genomes(matches: Matches, lacking: str) -> DataError:
    return DataError(f"{matches.source} does not hold {lacking}; name the genomes A and B after the table.")
