"""From anchors to paths: chain them, then align along the best chains first."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from killick.align._chain_aligner import ChainAligner
from killick.align._gap_search import GapSearch
from killick.align._paths import Footprint
from killick.align.paths import Integers, Paths, end_to_end, first_bases, gather, on_diagonals
from killick.align.primary import have_middle_taken
from killick.align.seeds import Anchors
from killick.chains.gap_cost import Chains, find_chains
from killick.core.parallel import ordered_map
from killick.dp.aligners import extender
from killick.scoring.evalues import BEYOND_DOUBT, nats_needed
from killick.scoring.space import Space

# A long chain is aligned in stages of about this many letters of A. Short chains are gathered into smaller jobs,
# so that each wave has enough for all threads.
_STAGE_LETTERS, _LETTERS_A_JOB = 1 << 17, 1 << 14
# What a stage costs beyond its anchors' span, in letters.
_STAGE_OVERHEAD = 1000
# Each wave has this many times the chains of the one before.
_WAVE_GROWTH = 3
# In weight a base, about 90% identity. Such DNA has its gaps placed again later, so the anchors' own will do for now.
# Closer DNA is aligned afresh from left to right, so that a variant is always written in the same way.
_GUIDED_WEIGHT = 0.6
_UNLIMITED = 1 << 40


def extend_anchors(
    space: Space, anchors: Anchors, footprint: Footprint, new_search: Callable[[], GapSearch] | None, threads: int
) -> Paths:
    """The paths, each with its `chain`. Without `new_search`, the gaps in a chain are not searched.

    The chains go in waves. Each skips the anchors that the footprint holds, and adds its paths to that.
    """
    a, b, length = anchors.blocks.T
    readings = a // space.a.text.stride * 6 + b // space.b.text.stride
    gap = space.parameters.chain_gap_bases // space.a.text.width
    lanes = anchors.record_pairs << 6 | readings
    chains = find_chains(lanes, a, b, a + length, b + length, anchors.weights, gap, threads)
    reach = _reaches(space, anchors.blocks, chains)
    found = [Paths(space, np.empty((0, 3), np.int64), np.zeros(1, np.int64), {"chain": a[:0]})]
    first, count = 0, len(chains.scores)
    while first < count:
        wave = np.arange(first, min(_WAVE_GROWTH * first + 1, count))
        rows = chains.rows[gather(chains.bounds, wave)[0]]
        chain = np.repeat(wave, chains.bounds[wave + 1] - chains.bounds[wave])
        is_fresh = ~footprint.holds_middles(on_diagonals(space, anchors.blocks[rows]))
        rows, chain = rows[is_fresh], chain[is_fresh]
        new_aligner = partial(_aligner, space, new_search)
        found.append(_align(space, anchors.blocks[rows], anchors.weights[rows], chain, reach, new_aligner, threads))
        add_to_footprint(footprint, found[-1])
        first += len(wave)
    return end_to_end(space, found)


def add_to_footprint(footprint: Footprint, paths: Paths) -> None:
    for batch in paths.batches():
        footprint.claim(on_diagonals(paths.space, batch.blocks), batch.bounds)


def _reaches(space: Space, anchors: Integers, chains: Chains) -> Integers:
    """How far each chain may grow beyond its anchors: without limit, unless it lies within a better one's span.

    In a satellite, each of many chains would otherwise follow its own diagonal through the whole array.
    """
    first, last = anchors[chains.rows[chains.bounds[:-1]]], anchors[chains.rows[chains.bounds[1:] - 1]]
    is_spanned = np.zeros(len(first), bool)
    for side, text in enumerate((space.a.text, space.b.text)):
        spans = last[:, side] + last[:, 2] - first[:, side]
        starts = first_bases(text, first[:, side], spans)
        is_spanned |= have_middle_taken(starts, starts + spans * text.width, np.arange(len(first)))
    return np.where(is_spanned, space.parameters.spanned_reach_bases // space.a.text.width, _UNLIMITED)


def _aligner(space: Space, new_search: Callable[[], GapSearch] | None) -> ChainAligner:
    parameters, points = space.parameters, space.scheme.points
    joining = {
        "share": parameters.join_share,
        "least": points(parameters.least_join_nats),
        "most": points(parameters.join_nats),
        "certain": points(nats_needed(space.size, BEYOND_DOUBT)),
    }
    return ChainAligner(extender(space, parameters.drop_nats), new_search() if new_search else None, joining)


def _align(
    space: Space,
    anchors: Integers,
    weights: Integers,
    chain: Integers,
    reach: Integers,
    new_aligner: Callable[[], ChainAligner],
    threads: int,
) -> Paths:
    """The anchors come by chain, and rise in each. Each chain has its `reach`."""
    bounds, continues = _stages(anchors, weights, chain)
    work = anchors[bounds[1:] - 1, 0] - anchors[bounds[:-1], 0] + _STAGE_OVERHEAD
    job_starts = np.flatnonzero(np.diff(np.cumsum(work) // _LETTERS_A_JOB, prepend=-1))
    shortfall = np.append(0, np.cumsum(_GUIDED_WEIGHT * anchors[:, 2] - weights))
    is_guided = ((np.diff(shortfall[bounds]) > 0) & (not space.translated)).view(np.uint8)

    def align(stages: tuple[int, int]) -> Paths:
        first, stop = stages
        facts = bounds[first : stop + 1], continues[first:], is_guided[first:], reach[chain[bounds[first:stop]]]
        blocks, path_bounds, stage = new_aligner().align(anchors, *facts)
        return Paths(space, blocks, path_bounds, {"chain": chain[bounds[first + stage]]})

    jobs = list(pairwise([*job_starts.tolist(), len(work)])) or [(0, 0)]
    label = "Aligning proteins" if space.translated else "Aligning DNA"
    return _stitched(end_to_end(space, list(ordered_map(align, jobs, threads, label))))


def _stages(anchors: Integers, weights: Integers, chain: Integers) -> tuple[Integers, NDArray[np.uint8]]:
    """Cut the chains at the heaviest anchor of each stretch of A but their first and last.

    Returns the stages' bounds, and whether each, or the one after the last, continues the one before.
    """
    starts_chain = np.diff(chain, prepend=-1) != 0
    firsts = np.flatnonzero(starts_chain | (np.diff(anchors[:, 0] // _STAGE_LETTERS, prepend=-1) != 0))
    stretch = np.repeat(np.arange(len(firsts)), np.diff(firsts, append=len(chain)))
    heaviest = np.lexsort((-weights, stretch))[firsts]
    is_inner = ~starts_chain[firsts] & ~np.append(starts_chain[firsts][1:], True)[: len(firsts)]
    starts_stage = starts_chain.copy()
    starts_stage[heaviest[is_inner]] = True
    starts = np.flatnonzero(starts_stage)
    return np.append(starts, len(chain)), np.append(~starts_chain[starts], False).astype(np.uint8)


def _stitched(paths: Paths) -> Paths:
    """The paths of one chain that meet where two stages do, as one."""
    (start_a, end_a), (start_b, end_b) = paths.extents("a"), paths.extents("b")
    goes_on = np.zeros(len(paths), bool)
    goes_on[1:] = (start_a[1:] == end_a[:-1]) & (start_b[1:] == end_b[:-1]) & (np.diff(paths["chain"]) == 0)
    bounds = np.append(paths.bounds[:-1][~goes_on], paths.bounds[-1])
    return Paths(paths.space, paths.blocks, bounds, {"chain": paths["chain"][~goes_on]})
