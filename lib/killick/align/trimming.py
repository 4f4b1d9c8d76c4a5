"""Cutting out of paths what they must not hold: bases that are aligned already, and the gaps of an assembly."""

from collections.abc import Sequence

import numpy as np

from killick.align._paths import Footprint
from killick.align.paths import Integers, Paths, gather, on_diagonals
from killick.core.heap import release_freed
from killick.core.ranges import expanded
from killick.genomes.genome import Genome
from killick.repeats.unknown import assembly_gaps

_PATHS_A_BATCH = 2000


def without_overlaps(groups: Sequence[Paths], threads: int) -> list[Paths]:
    """Where two paths align the same bases, as DNA and protein or in two frames, only one keeps them.

    That is the primary one, or else the one with more `nats`. The fact `is_cut` marks the parts that have lost some.
    """
    group_of = np.repeat(np.arange(len(groups)), [len(paths) for paths in groups])
    number = np.concatenate([np.arange(len(paths)) for paths in groups])
    nats, is_primary = (np.concatenate([paths[fact] for paths in groups]) for fact in ("nats", "primary"))
    order = np.lexsort((-nats, ~is_primary))
    rank, starts, ends = _claimed_before(groups, order).T
    release_freed(groups[0].space.a.text.genome.size)
    trimmed = []
    for group, paths in enumerate(groups):
        holes = group_of[order[rank]] == group
        owners = number[order[rank[holes]]]
        is_cut = paths["is_cut"] | np.isin(np.arange(len(paths)), owners)
        parts = paths.with_facts(is_cut=is_cut).without(owners, "a", starts[holes], ends[holes])
        cut, nats = np.flatnonzero(parts["is_cut"]), parts["nats"].copy()
        nats[cut] = parts.take(cut).scores(threads).nats
        trimmed.append(parts.with_facts(nats=nats))
    return trimmed


def _claimed_before(groups: Sequence[Paths], order: Integers) -> Integers:
    """The stretches of A that a path shares with one before it in the `order`: (its rank, start, end)."""
    bounds = np.cumsum(np.concatenate([[0], *(np.diff(paths.bounds) for paths in groups)]))
    blocks, filled = np.empty((bounds[-1], 3), np.int64), 0
    for batch in (batch for paths in groups for batch in paths.batches()):
        blocks[filled : filled + len(batch.blocks)] = on_diagonals(batch.space, batch.blocks)
        filled += len(batch.blocks)
    footprint, found = Footprint(), [np.empty((0, 3), np.int64)]
    for first in range(0, len(order), _PATHS_A_BATCH):
        rows, batch_bounds = gather(bounds, order[first : first + _PATHS_A_BATCH])
        found.append(footprint.claim(blocks[rows], batch_bounds) + np.array([first, 0, 0]))
    return np.concatenate(found)


def without_assembly_gaps(paths: Paths, side: str, genome: Genome) -> Paths:
    """The paths, cut where they cross a run of N in one genome."""
    gaps = assembly_gaps(genome)
    origin = genome.starts[gaps.record]
    gap_starts, gap_ends = origin + gaps.start, origin + gaps.end
    starts, ends = paths.extents_in_bases(side)
    first, stop = np.searchsorted(gap_ends, starts, "right"), np.searchsorted(gap_starts, ends)
    owners, crossed = expanded(first, stop)
    return paths.without(owners, side, gap_starts[crossed], gap_ends[crossed])
