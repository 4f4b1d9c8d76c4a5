"""The search for MUMs: group the positions by their first letters, and hand each group to `_mums.pyx`."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors.mums._mums import mums_among
from killick.genomes.packed import SIDE_A, SIDE_B, WORD_LETTERS, PackedPair
from killick.index.packed_seeds import Field, key_bits_for, keyed_by
from killick.index.shared_seeds import pass_capacity, search_shared_seeds


class MumSearch(NamedTuple):
    """What the compiled search must know; positions are those of a `PackedPair`."""

    words: NDArray[np.uint32]
    b_start: int
    min_length: int
    seed_length: int
    # In A, a MUM starts below the first of these, and must be unique below the second.
    reported_end: int
    unique_end: int
    # In B, it must be unique between two neighbours of these.
    scope_ends: NDArray[np.int64]
    # For each genome, a DNA seed's reverse complement is at this sum minus its position. 0 for translations.
    mirror_sums: tuple[int, ...]


def search_mums(
    pair: PackedPair, min_length: int, uniqueness: str, budget: int | None, threads: int
) -> NDArray[np.int64]:
    """Find the MUMs, in no order: rows of the position in A's text, that in B's, and the length."""
    search = _plan(pair, min_length, uniqueness)
    # A DNA seed shares its key with its reverse complement, so the forward strands stand for both.
    indexed = [pair.distinct_positions(side) for side in (SIDE_A, SIDE_B)]
    position_count = sum(map(len, indexed))
    seed, key_bits = [Field(0, search.seed_length)], key_bits_for(position_count)
    in_a, in_b = (
        keyed_by(seed, search.seed_length, pair, positions, key_bits, mirror_sum)
        for positions, mirror_sum in zip(indexed, search.mirror_sums, strict=True)
    )
    spare_bytes = None if budget is None else budget - pair.words.nbytes
    capacity = pass_capacity(position_count, spare_bytes)
    found = search_shared_seeds(partial(mums_among, search), in_a, in_b, capacity, threads, "Finding MUMs")
    return np.frombuffer(b"".join(found), np.int64).reshape(-1, 3)


def _plan(pair: PackedPair, min_length: int, uniqueness: str) -> MumSearch:
    seed_length = min(min_length, WORD_LETTERS)
    if uniqueness == "genome":
        unique_end, scope_ends = pair.positions(SIDE_A).stop, np.array([pair.positions(SIDE_B).stop])
    else:
        unique_end, scope_ends = pair.forward_positions(SIDE_A).stop, _strand_ends(pair)
    mirror_sums = tuple(0 if pair.translated else pair.mirror_sum(side) - seed_length for side in (SIDE_A, SIDE_B))
    reported_end = pair.distinct_positions(SIDE_A).stop
    return MumSearch(
        pair.words, pair.b_start, min_length, seed_length, reported_end, unique_end, scope_ends, mirror_sums
    )


def _strand_ends(pair: PackedPair) -> NDArray[np.int64]:
    """The positions that separate B's records and strands."""
    record_starts, both_strands = pair.b.genome.starts, pair.positions(SIDE_B)
    forward, reverse = both_strands.start + record_starts, both_strands.stop - record_starts[::-1]
    return np.concatenate([forward, [pair.forward_positions(SIDE_B).stop], reverse, [both_strands.stop]])
