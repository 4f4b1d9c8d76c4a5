"""From anchors to paths: chain them, then align along the best chains first."""

import numpy as np

from killick.align import _paths
from killick.align.paths import Integers, Paths, gather, joined, on_diagonals
from killick.chains.gap_cost import find_chains
from killick.core.backend import use_avx2
from killick.core.parallel import ordered_map, spans
from killick.core.progress import track
from killick.dp._aligner import Aligner
from killick.scoring.space import Space
from killick.tables.matches import Matches

_CHAIN_GAP_BASES = 2000
# In nats: how far a score may fall while extending, the most that joining two pieces of a chain may cost, and what a
# gapped end must gain. The last is higher for DNA, where gaps fit chance more easily.
_DROP_NATS = 15.0
_JOIN_NATS = 150.0
_LEAST_GAIN_NATS = {False: 4.0, True: 1.5}
_JOBS_A_WAVE = 32


def extend_anchors(space: Space, anchors: Matches, threads: int) -> Paths:
    """The chains go in waves of doubling size, and each wave skips the anchors that earlier ones have aligned."""
    seeds = _in_texts(space, anchors)
    # A table of the user's own may hold a translated anchor that is shorter than a codon.
    anchors, seeds = anchors.take(seeds[:, 2] > 0), seeds[seeds[:, 2] > 0]
    a, b, length = seeds.T
    parts = a // space.a.text.stride * 6 + b // space.b.text.stride
    lane = (anchors["seq_a"].astype(np.int64) << 24 | anchors["seq_b"]) << 6 | parts
    gap = _CHAIN_GAP_BASES // space.a.text.width
    chains = find_chains(lane, a, b, a + length, b + length, anchors["weight"], gap)
    footprint, found, count = _paths.Footprint(), [], len(chains.scores)
    waves = range(count.bit_length())
    for wave in track(waves, "Aligning proteins" if space.translated else "Aligning DNA", len(waves)):
        rows, bounds = gather(chains.bounds, np.arange((1 << wave) - 1, min((2 << wave) - 1, count)))
        blocks = seeds[chains.rows[rows]]
        fresh = ~footprint.holds_middles(on_diagonals(space, blocks))
        paths = _align(space, blocks[fresh], np.append(0, np.cumsum(fresh))[bounds], threads)
        footprint.add(on_diagonals(space, paths.blocks))
        found.append((paths.blocks, paths.bounds))
    return joined(space, found)


def _in_texts(space: Space, anchors: Matches) -> Integers:
    """Each anchor as (a, b, length). One whose sides differ in length is cut to the shorter, from where A is read."""
    width = space.a.text.width
    length = np.minimum(anchors["end_a"] - anchors["start_a"], anchors["end_b"] - anchors["start_b"]) // width
    reverse_a = (anchors["frame"] < 0) & space.translated
    a = space.a.text.positions(anchors["seq_a"], anchors["start_a"], anchors["end_a"], reverse_a)
    b = space.b.text.positions(anchors["seq_b"], anchors["start_b"], anchors["end_b"], reverse_a != anchors["strand"])
    return np.column_stack([a, b, length])


def _align(space: Space, blocks: Integers, bounds: Integers, threads: int) -> Paths:
    scheme, avx2, count = space.scheme, use_avx2(), len(bounds) - 1
    drops = [
        round(nats / scheme.gapped_lambda) for nats in (_DROP_NATS, _JOIN_NATS, _LEAST_GAIN_NATS[space.translated])
    ]

    def align(chains: tuple[int, int]) -> tuple[Integers, Integers]:
        aligner = _paths.ChainAligner(Aligner(scheme, avx2), space.a.text.letters, space.b.text.letters, *drops)
        return aligner.align(blocks, bounds[chains[0] : chains[1] + 1])

    return joined(space, list(ordered_map(align, spans(count, -(-count // _JOBS_A_WAVE)), threads)))
