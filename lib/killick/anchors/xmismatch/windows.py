"""Finding the inexact windows that no window on another diagonal covers, in A or in B.

A *window* is a stretch of a diagonal that starts after a mismatch or an unusable letter, and runs on for as long as it
holds at most x mismatches. Of all the windows that start at one position, only the two longest can matter. `_groups`
finds those, seed by seed, and `_covers` sweeps along a genome for the ones that nothing covers.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors.xmismatch._covers import Covers
from killick.anchors.xmismatch._groups import empty_covered, windows_among
from killick.anchors.xmismatch.seeds import seed_family
from killick.core.backend import vector_bits
from killick.core.parallel import ordered_map, split_range
from killick.genomes.packed import SIDE_A, SIDE_B, PackedPair
from killick.index.packed_seeds import key_bits_for, keyed_by
from killick.index.shared_seeds import pass_capacity, search_shared_seeds

Rows = NDArray[np.int64]
# Of some windows: the diagonal that gets furthest, its end, and the furthest end on any other diagonal.
FurthestEnds = tuple[int, int, int]
# The ranges of one genome's starts in rising order, each given once its windows are in the cells.
Searched = Iterator[tuple[Covers, range]]

# The columns of a sweep's rows.
_START, _PARTNER, _LENGTH, _TRIMMED_OFF, _TRIMMED_LENGTH, _MISMATCHES = range(6)
# Positions in one job of the sweep, which bounds the rows that are held at once.
_SWEEP_POSITIONS = 1 << 18
_CELL_BYTES = 8
# Each round repeats the search, so a memory budget is exceeded before more rounds than this are made.
_MOST_ROUNDS = 64
# Twice the index's usual passes, since the cells take memory too.
_INDEX_PASSES = 6
# Comparing a site with a pivot takes about as long as comparing this many pairs, and twice as many with AVX-512.
_PAIRS_PER_MEMBER = 250


class SeedSearch(NamedTuple):
    """What the compiled search of one seed's sites must know."""

    words: NDArray[np.uint32]
    mismatches: int
    min_length: int
    skipped_blocks: NDArray[np.int32]
    satellites: list[int]
    # What the seeds so far have learnt, as `_groups` describes, for the positions from `covered_from` on.
    covered: NDArray[np.uint8]
    covered_from: int
    both_sides: bool
    pairs_per_member: int
    vector_bits: int


@dataclass(frozen=True)
class WindowFinder:
    """Finds the unique windows of a pair. `satellites` are their starts and ends in turn, and `budget` is in bytes."""

    pair: PackedPair
    mismatches: int
    min_length: int
    satellites: list[int]
    budget: int | None
    threads: int

    def unique_windows(self) -> Iterator[tuple[int, Rows]]:
        """Find the trimmed windows, as (position in A, position in B, length, mismatches), in parts along A.

        Each part comes with the position in A before which no later row starts.
        """
        if self._fits_one_round():
            along_a, along_b = self._search_once()
        else:
            along_a, along_b = self._search_in_rounds(SIDE_A), self._search_in_rounds(SIDE_B)
        parts_of_b = self._sweep(along_b, lambda rows: rows)
        alone_in_b = np.concatenate([self._stretch_keys(rows[:, _START], rows[:, _LENGTH]) for _, rows in parts_of_b])
        for stop, rows in self._sweep(along_a, partial(self._also_alone_in_b, alone_in_b)):
            rows[:, [_START, _PARTNER]] += rows[:, [_TRIMMED_OFF]]
            yield stop, rows[:, [_START, _PARTNER, _TRIMMED_LENGTH, _MISMATCHES]]

    def _sweep(self, searched: Searched, choose: Callable[[Rows], Rows]) -> Iterator[tuple[int, Rows]]:
        """Find the windows that are alone in one genome and chosen, in parts, each with the position of its end."""

        def sweep_part(covers: Covers, part: range) -> tuple[Rows, FurthestEnds]:
            found, furthest_ends = covers.sweep(part.start, part.stop)
            return choose(np.frombuffer(found, np.int64).reshape(-1, 6)), furthest_ends

        for covers, starts in searched:
            parts = [starts[first:stop] for first, stop in split_range(len(starts), _SWEEP_POSITIONS)]
            swept = ordered_map(partial(sweep_part, covers), parts, self.threads)
            for part, (rows, furthest_ends) in zip(parts, swept, strict=True):
                yield part.stop, _not_covered(rows, covers.settle(furthest_ends))

    def _also_alone_in_b(self, alone_in_b: NDArray[np.uint64], rows_of_a: Rows) -> Rows:
        partners, lengths = rows_of_a[:, _PARTNER], rows_of_a[:, _LENGTH]
        is_forward = partners < self._starts(SIDE_B).stop
        starts_in_b = np.where(is_forward, partners, self.pair.mirror_sum(SIDE_B) - partners - lengths)
        return rows_of_a[_among(self._stretch_keys(starts_in_b, lengths), alone_in_b)]

    def _stretch_keys(self, starts_in_b: Rows, lengths: Rows) -> NDArray[np.uint64]:
        """Name each stretch of B by one number. A translation has twice the starts, and shorter stretches."""
        length_bits = np.uint64(31 if self.pair.translated else 32)
        starts = (starts_in_b - self.pair.b_start).astype(np.uint64)
        return np.asarray(starts << length_bits | lengths.astype(np.uint64))

    def _search_once(self) -> tuple[Searched, Searched]:
        """Search for the windows of both genomes at the same time."""
        starts_a, starts_b = self._starts(SIDE_A), self._starts(SIDE_B)
        covers_a, covers_b = self._covers(SIDE_A), self._covers(SIDE_B)
        covers_a.begin(starts_a.start, self._cells(len(starts_a)))
        covers_b.begin(starts_b.start, self._cells(len(starts_b)))
        self._search(starts_a, self.pair.positions(SIDE_B), [covers_a, covers_b], "")
        return iter([(covers_a, starts_a)]), iter([(covers_b, starts_b)])

    def _search_in_rounds(self, side: int) -> Searched:
        """Search for one genome's windows, anew for each range of starts whose cells fit the budget."""
        covers, starts = self._covers(side), self._starts(side)
        other_genome = self.pair.positions(SIDE_B if side == SIDE_A else SIDE_A)
        rounds = min(-(-len(starts) // max(self._cell_room(), 1)), _MOST_ROUNDS)
        round_size = -(-len(starts) // rounds)
        # One array serves every round; a new one would be made while the last is still held.
        cells = self._cells(round_size)
        for number, (first, stop) in enumerate(split_range(len(starts), round_size), 1):
            cells.fill(0)
            covers.begin(starts.start + first, cells)
            # Trimming looks at the cells of up to x more starts.
            queries = starts[first : stop + self.mismatches]
            self._search(queries, other_genome, [covers], f", {'AB'[side]} part {number} of {rounds}")
            yield covers, starts[first:stop]

    def _search(self, queries: range, targets: range, covers: Sequence[Covers], label: str) -> None:
        """Give the queries' windows to the first of `covers`, and the targets' to the second if there is one."""
        family = seed_family(self.mismatches, self.min_length, (len(queries), len(targets)), self.pair.translated)
        position_count = len(queries) + len(targets)
        capacity = pass_capacity(position_count, self._spare_bytes(), _INDEX_PASSES)
        both_sides = len(covers) == 2
        covered = empty_covered(range(queries.start, targets.stop) if both_sides else queries)
        for number, seed in enumerate(family, 1):
            search = SeedSearch(
                self.pair.words,
                self.mismatches,
                self.min_length,
                skipped_blocks=np.array(seed.skipped, np.int32).reshape(-1, 2),
                satellites=self.satellites,
                covered=covered,
                covered_from=queries.start,
                both_sides=both_sides,
                pairs_per_member=_PAIRS_PER_MEMBER * (2 if vector_bits() == 512 else 1),
                vector_bits=vector_bits(),
            )
            a, b = (
                keyed_by(seed.fields, seed.span, self.pair, positions, key_bits_for(position_count))
                for positions in (queries, targets)
            )
            stage = f"Seed {number} of {len(family)}{label}"
            for found in search_shared_seeds(partial(windows_among, search), a, b, capacity, self.threads, stage):
                for side, cover in enumerate(covers):
                    cover.add(np.frombuffer(found[side], np.int64).reshape(-1, 3))

    def _starts(self, side: int) -> range:
        """Where windows start. A DNA window and its mirror image are one, so the forward strand stands for both."""
        return self.pair.distinct_positions(side)

    def _covers(self, side: int) -> Covers:
        other_side = SIDE_B if side == SIDE_A else SIDE_A
        mirror_sums = self.pair.mirror_sum(side), self.pair.mirror_sum(other_side)
        return Covers(self.pair.words, self.min_length, self._starts(side).stop, *mirror_sums)

    def _cells(self, starts: int) -> NDArray[np.uint64]:
        return np.zeros(starts + self.mismatches, np.uint64)

    def _spare_bytes(self) -> int | None:
        """What the budget leaves for the cells and the index."""
        if self.budget is None:
            return None
        for_results = self.budget // 4
        for_windows_alone_in_b = 2 * len(self._starts(SIDE_B))
        return self.budget - for_results - self.pair.words.nbytes - for_windows_alone_in_b

    def _cell_room(self) -> int:
        """How many cells fit half of the spare memory; the index takes the rest."""
        return (self._spare_bytes() or 0) // (2 * _CELL_BYTES)

    def _fits_one_round(self) -> bool:
        return self.budget is None or len(self._starts(SIDE_A)) + len(self._starts(SIDE_B)) <= self._cell_room()


def _not_covered(rows: Rows, earlier: FurthestEnds) -> Rows:
    """Keep the rows of a part that no window from an earlier part covers."""
    diagonal, end, other_end = earlier
    rival_ends = np.where(rows[:, _PARTNER] - rows[:, _START] == diagonal, other_end, end)
    trimmed_ends = rows[:, _START] + rows[:, _TRIMMED_OFF] + rows[:, _TRIMMED_LENGTH]
    return rows.compress(trimmed_ends > rival_ends, axis=0)


def _among(keys: NDArray[np.uint64], known: NDArray[np.uint64]) -> NDArray[np.intp]:
    """The indices of the keys that are in the sorted `known`. Looking them up in order spares most cache misses."""
    if not len(known):
        return np.zeros(0, np.intp)
    order = np.argsort(keys)
    nearest = known.take(np.searchsorted(known, keys[order]), mode="clip")
    is_known: NDArray[np.bool_] = nearest == keys[order]
    return order[is_known]
