"""Which parts of a table's rows lie in which genes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.errors import DataError
from killick.core.ranges import expanded
from killick.genomes.catalog import Catalog
from killick.genomes.genes import Genes, Locations
from killick.tables.cigar import cut_at_gaps
from killick.tables.matches import Column, Matches
from killick.tables.order import place_key

Numbers = NDArray[np.int64]
Flags = NDArray[np.bool_]

# Lengths within a factor of eight are searched together.
_BITS_PER_SIZE_CLASS = 3


class Runs(NamedTuple):
    """Each anchor, or each gap-free run of each alignment, in forward-strand coordinates."""

    row: Numbers
    start_a: Numbers
    end_a: Numbers
    start_b: Numbers
    end_b: Numbers


def gap_free_runs(matches: Matches) -> Runs:
    parts = cut_at_gaps(matches)
    return Runs._make(parts[name] for name in Runs._fields)


def overlapping(locations: Locations, record: Column, start: Numbers, end: Numbers) -> tuple[Numbers, Numbers]:
    """The numbers of every stretch and location that share a base."""
    found = [(np.zeros(0, np.int64), np.zeros(0, np.int64))]
    lengths = locations.end - locations.start
    # Locations of like length are searched together, so that one long gene does not make all its neighbours candidates.
    _, length_bits = np.frexp(lengths)
    size_class = length_bits // _BITS_PER_SIZE_CLASS
    query_ends = place_key(record, end)
    for size in np.flatnonzero(np.bincount(size_class)):
        members = np.flatnonzero(size_class == size)
        keys = place_key(locations.record[members], locations.start[members])
        order = np.argsort(keys, kind="stable")
        members, keys = members[order], keys[order]
        earliest_start = np.maximum(start - lengths[members].max(), 0)
        first = np.searchsorted(keys, place_key(record, earliest_start))
        stretch, candidate = expanded(first, np.searchsorted(keys, query_ends))
        touching = locations.end[members[candidate]] > start[stretch]
        found.append((stretch[touching], members[candidate[touching]]))
    return np.concatenate([stretch for stretch, _ in found]), np.concatenate([location for _, location in found])


def strands_agree(strand_a: Numbers, strand_b: Numbers, reverse: Column) -> Flags:
    """Whether a row's strand is the one that two genes imply. A gene of unknown strand agrees with either."""
    return np.asarray(strand_a * strand_b != np.where(reverse, 1, -1))


def on_table(matches: Matches, a: Genes, b: Genes, keep_strays: bool = False) -> tuple[Genes, Genes]:
    """Give both genomes' genes the table's record numbers."""
    fit_as_given = _fits(a, matches.a) or _fits(b, matches.b)
    if not fit_as_given and _fits(a, matches.b) and _fits(b, matches.a):
        problem = (
            f"The genes of A in {a.source} lie on records of genome B of {matches.source}, and the other way round"
        )
        raise DataError(f"{problem}; swap A and B.")
    return (
        a.on(matches.a, f"genome A of {matches.source}", keep_strays),
        b.on(matches.b, f"genome B of {matches.source}", keep_strays),
    )


def _fits(genes: Genes, catalog: Catalog) -> bool:
    return any(gene.record in catalog.numbers for gene in genes.genes)
