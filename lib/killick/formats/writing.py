"""What the writers share: record ids and strands spelled out, and columns turned into lines."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from killick.core.errors import DataError
from killick.genomes.catalog import Catalog
from killick.tables.cigar import gap_free_cigars
from killick.tables.gaps import require_placed_gaps
from killick.tables.matches import Column, Matches

_STRANDS = np.array(["+", "-"], object)


def lines(layout: str, *columns: Column | Iterable[Any]) -> str:
    """Fill in `layout` with the % operator, once for each row."""
    values = [column.tolist() if isinstance(column, np.ndarray) else column for column in columns]
    return "".join(map(layout.__mod__, zip(*values, strict=True)))


def record_names(catalog: Catalog, escape: Callable[[str], str] = str) -> Column:
    """Each record's id, to be indexed by record number."""
    return np.array([escape(name) for name in catalog.ids], object)


def strands(matches: Matches) -> Column:
    """Each row's strand as + or -."""
    signs: Column = _STRANDS[matches["strand"].astype(np.intp)]
    return signs


def truths(values: Column) -> Column:
    return np.where(values, "true", "false")


def needs_genomes(matches: Matches, lacking: str) -> DataError:
    return DataError(f"{matches.source} does not hold {lacking}; name the genomes A and B after the table.")


def with_cigars(kept: Matches, name: str) -> Matches:
    """Give the rows CIGARs. The format of this name refuses them if their gaps or records' lengths are unknown."""
    require_placed_gaps(kept, name)
    if len(kept) and not (kept.a.is_measured and kept.b.is_measured):
        raise needs_genomes(kept, f"the records' lengths, which {name} needs")
    return kept if "cigar" in kept else kept.with_columns(cigar=gap_free_cigars(kept, "M"))


def sorted_along(kept: Matches, side: str) -> Matches:
    """The rows sorted along one genome, as indexers want them. Each keeps the number of its region."""
    if side == "a":
        return kept
    if "cluster" not in kept:
        kept = kept.clustered(np.arange(len(kept)))
    return kept.take(np.lexsort((kept["start_b"], kept["seq_b"])))


def region_numbers(batch: Matches, done: int) -> Column:
    """Each row's cluster, or else its own number, given that `done` rows came before the batch."""
    return batch["cluster"] if "cluster" in batch else np.arange(done, done + len(batch))
