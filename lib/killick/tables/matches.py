"""A checked table as NumPy columns: what the stages compute on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from killick.core.errors import DataError
from killick.core.limits import MAX_ROWS
from killick.core.version import VERSION
from killick.genomes.catalog import Catalog
from killick.tables.columns import CLUSTER_COLUMNS, DTYPES, Kind
from killick.tables.intervals import NO_INTERVALS, Intervals
from killick.tables.order import dense_numbers, sort_columns

Column = NDArray[Any]
NotSearched = tuple[Intervals, Intervals]
ALL_SEARCHED = (NO_INTERVALS, NO_INTERVALS)

# What a batch may hold, so that its text takes some tens of megabytes.
BATCH_ROWS = 50_000
BATCH_BASES = 4_000_000


class Step(NamedTuple):
    """One tool's run: its options (never threads or paths) and what it found out, both as plain JSON values."""

    tool: str
    options: Mapping[str, Any]
    findings: Mapping[str, Any] = {}
    version: str = VERSION


@dataclass(frozen=True, eq=False)
class Matches:
    """A table: contiguous columns of the types in `columns.DTYPES`, in anchor order, every row inside its records.

    The seven place columns, `weight`, `mismatches` and `frame` are always there, and with `cigar` so is `primary`.
    `source` names the table in messages. `not_searched` holds, for A and for B, the known bases in which the search
    started no match: satellites, masked sequence, and what a large search skipped. Rows may still reach into them.
    """

    kind: Kind
    a: Catalog
    b: Catalog
    columns: Mapping[str, Column]
    steps: tuple[Step, ...] = ()
    source: str = field(default="the table")
    not_searched: NotSearched = ALL_SEARCHED

    def __len__(self) -> int:
        return len(self.columns["start_a"])

    def __getitem__(self, name: str) -> Column:
        if name == "primary" and name not in self.columns:
            return np.ones(len(self), bool)
        return self.columns[name]

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    @property
    def noun(self) -> str:
        """What a row is called."""
        return "alignment" if "cigar" in self else "anchor"

    def take(self, rows: Column | slice) -> "Matches":
        """The rows of a mask, a slice or row numbers. Only rising numbers keep anchor order."""
        return replace(self, columns={name: column[rows] for name, column in self.columns.items()})

    def where(self, kept: Column) -> "Matches":
        """The rows of a mask, without a copy if that is all of them."""
        return self if kept.all() else self.take(kept)

    def thinned(self, most: int) -> "Matches":
        """An even sample of at most so many rows, which keeps none of the others in memory."""
        if len(self) <= most:
            return self
        return self.take(np.linspace(0, len(self), most, endpoint=False, dtype=np.intp))

    def with_columns(self, **columns: Column) -> "Matches":
        """The table with these columns added or replaced."""
        return replace(self, columns={**self.columns, **columns})

    def batches(self, max_rows: int = BATCH_ROWS, max_bases: float = BATCH_BASES) -> Iterator["Matches"]:
        """Cut the table into runs of rows that can be held as text. A row beyond the limit comes alone."""
        bases = np.maximum(self["end_a"] - self["start_a"], self["end_b"] - self["start_b"])
        reach = np.cumsum(bases, dtype=np.float64)
        first = 0
        while first < len(self):
            fitting = int(np.searchsorted(reach, reach[first] - bases[first] + max_bases, side="right")) - first
            stop = first + min(max(fitting, 1), max_rows)
            yield self.take(slice(first, stop))
            first = stop

    def kept(self) -> "Matches":
        """The rows that are not noise."""
        return self.take(~self["noise"]) if "noise" in self and self["noise"].any() else self

    def as_anchors(self) -> "Matches":
        """Any table as a selector sees it: its kept rows, in no cluster."""
        columns = {name: column for name, column in self.kept().columns.items() if name not in CLUSTER_COLUMNS}
        return replace(self, kind="anchors", columns=columns)

    def clustered(self, cluster: Column, noise: Column | None = None, block: Column | None = None) -> "Matches":
        """A cluster table from any label for each row; rows labelled -1 are left out."""
        added = {"cluster": cluster, "noise": np.zeros(len(self), bool) if noise is None else noise}
        if block is not None:
            added["block"] = block
        labelled = replace(self, columns={**self.columns, **_typed(added)}).take(cluster >= 0)
        columns = {**labelled.columns, "cluster": dense_numbers(labelled["cluster"])}
        return replace(labelled, kind="clusters", columns=columns)

    def after(self, step: Step) -> "Matches":
        """The table with one more step in its history."""
        return replace(self, steps=(*self.steps, step))

    def setting(self, option: str) -> Any:
        """What the latest step that has `option` found or was given for it, else None."""
        for step in reversed(self.steps):
            for values in (step.findings, step.options):
                if values.get(option) is not None:
                    return values[option]
        return None


def build_matches(
    kind: Kind,
    a: Catalog,
    b: Catalog,
    columns: Mapping[str, ArrayLike],
    steps: tuple[Step, ...] = (),
    not_searched: NotSearched = ALL_SEARCHED,
) -> Matches:
    """Sort trusted rows into a table.

    `weight` defaults to the length in A, `mismatches` and `frame` to 0, and an alignment's `primary` to true.
    """
    typed = _typed(columns)
    count = len(typed["start_a"])
    if count > MAX_ROWS:
        raise DataError(f"The table would have more than {MAX_ROWS:,} rows; ask for longer anchors with -l.")
    if "weight" not in typed:
        typed["weight"] = typed["end_a"] - typed["start_a"]
    for name in ("mismatches", "frame"):
        typed.setdefault(name, np.zeros(count, DTYPES[name]))
    if "cigar" in typed:
        typed.setdefault("primary", np.ones(count, bool))
    sort_columns(typed)
    return Matches(kind, a, b, typed, steps, not_searched=not_searched)


def _typed(columns: Mapping[str, ArrayLike]) -> dict[str, Column]:
    return {name: np.ascontiguousarray(column, DTYPES[name]) for name, column in columns.items()}
