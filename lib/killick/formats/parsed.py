"""Rows as a reader has found them, and the checks that turn them into a table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from killick.core.errors import DataError, quoted
from killick.core.limits import MAX_COORDINATE, MAX_RECORDS
from killick.formats.genomes import Genomes
from killick.genomes.catalog import Catalog
from killick.tables.matches import Column, Matches
from killick.tables.order import natural_key

# In a catalog, the checksum of a record whose length a file has stated but whose letters are unseen.
_NO_CHECKSUM = ""
MOST_MISMATCHES = 2**31 - 1
_RANGES = {
    "weight": (1, MAX_COORDINATE),
    "mismatches": (0, MOST_MISMATCHES),
    "frame": (-3, 3),
    "cluster": (0, 2**53),
    "block": (0, 2**31 - 1),
    "score": (-(2**53), 2**53),
    "evalue": (0, np.inf),
    "identity": (0, 1),
}


class Imported(NamedTuple):
    """What a reader gives: a table, and how many of its rows may have gaps that no CIGAR places."""

    matches: Matches
    gapped_rows: int = 0


@dataclass
class Parsed:
    """Columns in file order, with each row's line. `seq_a` and `seq_b` are numbers into `ids`.

    `lengths` holds each row's record length, for the genomes whose lengths the file states.
    """

    source: str
    lines: Column
    ids: Mapping[str, list[str]]
    columns: dict[str, Column]
    lengths: dict[str, Column] = field(default_factory=dict)

    def refuse(self, bad: Column, problem: str) -> None:
        if bad.any():
            raise DataError(f"{self.source}, line {self.lines[bad.argmax()]}: {problem}.")


def number_records(parsed: Parsed, genomes: Genomes | None) -> tuple[Catalog, Catalog]:
    """Make the two catalogs, from the genomes or the file, and renumber `seq_a` and `seq_b` to suit them."""
    if genomes and _are_swapped(parsed, genomes):
        problem = f"{parsed.source} has {genomes[1].name} as its target (reference) and {genomes[0].name} as its query"
        raise DataError(f"{problem}; swap the two genomes.")
    catalogs = []
    for side, genome in zip("ab", genomes or (None, None), strict=True):
        ids, numbers = parsed.ids[side], parsed.columns[f"seq_{side}"]
        catalog = genome.catalog if genome else _own_catalog(parsed, side)
        records = np.array([catalog.numbers.get(name, -1) for name in ids], np.int32)[numbers]
        if genome and (records < 0).any():
            missing = quoted(ids[numbers[records.argmin()]])
            parsed.refuse(records < 0, f"{genome.name} has no record {missing}; give the genomes that were compared")
        if side in parsed.lengths:
            if not genome:
                catalog.lengths[records[::-1]] = parsed.lengths[side][::-1]
            where = f"in {genome.name}; give the genomes that were compared" if genome else "above; split the file"
            differs = parsed.lengths[side] != catalog.lengths[records]
            parsed.refuse(differs, f"the record of genome {side.upper()} has another length {where}")
        parsed.columns[f"seq_{side}"] = records
        catalogs.append(catalog)
    return catalogs[0], catalogs[1]


def check_places(parsed: Parsed, a: Catalog, b: Catalog) -> None:
    """Refuse a row that is empty or outside its record. A record of unknown length grows to hold its rows."""
    for side, catalog in (("a", a), ("b", b)):
        record, start, end = (parsed.columns[f"{name}_{side}"] for name in ("seq", "start", "end"))
        genome = f"genome {side.upper()}"
        parsed.refuse(start >= end, f"the match is empty or runs backwards in {genome}; correct or drop the line")
        limit = np.minimum(catalog.lengths[record], MAX_COORDINATE) if catalog.is_measured else MAX_COORDINATE
        parsed.refuse((start < 0) | (end > limit), f"the match lies outside its record of {genome}; correct the line")
        if not catalog.is_measured:
            np.maximum.at(catalog.lengths, record, end)


def check_ranges(parsed: Parsed, values: Mapping[str, Column]) -> None:
    """Refuse a value that its column cannot hold."""
    for name, (lowest, highest) in _RANGES.items():
        if name in values:
            outside = (values[name] < lowest) | (values[name] > highest)
            parsed.refuse(outside, f"{name} is not from {lowest:,} to {highest:,}; correct or drop the line")


def _are_swapped(parsed: Parsed, genomes: Genomes) -> bool:
    def fits(side: str, catalog: Catalog) -> bool:
        if not all(name in catalog.numbers for name in parsed.ids[side]):
            return False
        if side not in parsed.lengths:
            return True
        lengths = catalog.lengths[[catalog.numbers[name] for name in parsed.ids[side]]]
        return bool((lengths[parsed.columns[f"seq_{side}"]] == parsed.lengths[side]).all())

    a, b = (genome.catalog for genome in genomes)
    return not (fits("a", a) and fits("b", b)) and fits("a", b) and fits("b", a)


def _own_catalog(parsed: Parsed, side: str) -> Catalog:
    ids = sorted(parsed.ids[side], key=natural_key)
    if len(ids) > MAX_RECORDS:
        raise DataError(f"{parsed.source} names more than the limit of {MAX_RECORDS:,} records; drop the smallest.")
    checksums = [_NO_CHECKSUM] * len(ids) if side in parsed.lengths else None
    return Catalog(ids, np.zeros(len(ids), np.int64), checksums)


def record_id(header: str) -> str:
    """A header up to its first white space, as in FASTA."""
    return re.split(r"[ \t-\r]", header.lstrip(" "), maxsplit=1)[0]
