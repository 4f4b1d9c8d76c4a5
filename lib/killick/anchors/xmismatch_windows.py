"""The inexact windows that no window on another diagonal covers, in A or in B."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors._xmismatch import Covers, windows_among
from killick.anchors.xmismatch_seeds import seed_family
from killick.core.backend import use_avx2
from killick.core.parallel import spans
from killick.index.packed import PackedPair, hash_bits
from killick.index.shared_seeds import pass_capacity, search_shared_seeds

Rows = NDArray[np.int64]

# The columns of a sweep's rows.
_START, _PARTNER, _LENGTH, _TRIMMED_OFF, _TRIMMED_LENGTH, _MISMATCHES = range(6)
_SWEEP_POSITIONS = 1 << 19
_CELL_BYTES = 8
_MOST_ROUNDS = 64
# Comparing a site with a pivot takes about as long as comparing this many pairs.
_PAIRS_PER_MEMBER = 250


class SeedSearch(NamedTuple):
    """What the compiled search of one seed's sites must know."""

    words: NDArray[np.uint32]
    mismatches: int
    min_length: int
    skipped_blocks: NDArray[np.int32]
    satellites: list[int]
    both_sides: bool
    pairs_per_member: int
    avx2: bool


@dataclass(frozen=True)
class WindowFinder:
    """Side 0 is A and side 1 is B; positions are the pair's. `satellites` are bounds, and `budget` is in bytes."""

    pair: PackedPair
    mismatches: int
    min_length: int
    satellites: list[int]
    budget: int | None
    threads: int

    def unique_windows(self) -> Iterator[tuple[int, Rows]]:
        """Rows of trimmed (position in A, position in B, length, mismatches), in pieces along A.

        Each piece comes with the position in A before which no later row starts.
        """
        sweeps = self._in_one_round() if self._fits_one_round() else self._in_rounds()
        alone_in_b = np.concatenate([self._key(rows[:, _START], rows[:, _LENGTH]) for _, rows in next(sweeps)])
        mirror_sum, b_end = self._mirror_sum(1), self._starts(1).stop
        for stop, rows in next(sweeps):
            partners, lengths = rows[:, _PARTNER], rows[:, _LENGTH]
            keys = self._key(np.where(partners < b_end, partners, mirror_sum - partners - lengths), lengths)
            rows = rows[_among(keys, alone_in_b)]
            rows[:, [_START, _PARTNER]] += rows[:, [_TRIMMED_OFF]]
            yield stop, rows[:, [_START, _PARTNER, _TRIMMED_LENGTH, _MISMATCHES]]

    def _key(self, starts_b: Rows, lengths: Rows) -> NDArray[np.uint64]:
        """Names a stretch of B. A translation has twice the starts, and shorter stretches."""
        shift = np.uint64(31 if self.pair.b.translated else 32)
        return np.asarray((starts_b - self.pair.b_start).astype(np.uint64) << shift | lengths.astype(np.uint64))

    def _in_one_round(self) -> Iterator[Iterator[tuple[int, Rows]]]:
        """B's sweep and then A's, from one search that serves both."""
        covers = {side: self._covers(side) for side in (0, 1)}
        for side in covers:
            covers[side].begin(self._starts(side).start, self._cells(len(self._starts(side))))
        self._search(self._starts(0), self.pair.positions(1), covers, "")
        for side in (1, 0):
            yield _sweep(covers.pop(side), self._starts(side))

    def _in_rounds(self) -> Iterator[Iterator[tuple[int, Rows]]]:
        """The same, from one search for each range of starts that fits the budget."""
        return (self._rounds_of(side) for side in (1, 0))

    def _rounds_of(self, side: int) -> Iterator[tuple[int, Rows]]:
        covers, starts = self._covers(side), self._starts(side)
        rounds = min(-(-len(starts) // max(self._cell_room(), 1)), _MOST_ROUNDS)
        size = -(-len(starts) // rounds)
        # One array serves every round; a new one would be made while the last is still held.
        cells = self._cells(size)
        for number, (first, stop) in enumerate(spans(len(starts), size), 1):
            cells.fill(0)
            covers.begin(starts.start + first, cells)
            label = f", {'AB'[side]} part {number} of {rounds}"
            self._search(starts[first : stop + self.mismatches], self.pair.positions(1 - side), {0: covers}, label)
            yield from _sweep(covers, starts[first:stop])

    def _search(self, queries: range, targets: range, covers: Mapping[int, Covers], label: str) -> None:
        """Give the queries' windows to `covers[0]`, and the targets' to `covers[1]` if there is one."""
        family = seed_family(self.mismatches, self.min_length, (len(queries), len(targets)), self.pair.a.translated)
        capacity = pass_capacity(len(queries) + len(targets), self._spare_bytes(), passes=6)
        for number, seed in enumerate(family, 1):
            skipped = np.array(seed.skipped, np.int32).reshape(-1, 2)
            search = SeedSearch(
                self.pair.words,
                self.mismatches,
                self.min_length,
                skipped,
                self.satellites,
                1 in covers,
                _PAIRS_PER_MEMBER,
                use_avx2(),
            )
            a, b = (
                self.pair.stretch(positions, seed.fields, seed.span, hash_bits(queries, targets))
                for positions in (queries, targets)
            )
            stage = f"Seed {number} of {len(family)}{label}"
            for found in search_shared_seeds(partial(windows_among, search), a, b, capacity, self.threads, stage):
                for side, cover in covers.items():
                    cover.add(np.frombuffer(found[side], np.int64).reshape(-1, 3))

    def _starts(self, side: int) -> range:
        """A DNA window and its mirror image are one, so the forward strand stands for both."""
        return self.pair.positions(side, forward_only=not self.pair.a.translated)

    def _mirror_sum(self, side: int) -> int:
        return self.pair.positions(side).start + self.pair.positions(side).stop

    def _covers(self, side: int) -> Covers:
        sums = (self._mirror_sum(side), self._mirror_sum(1 - side))
        return Covers(self.pair.words, self.mismatches, self.min_length, self._starts(side).stop, *sums)

    def _cells(self, starts: int) -> NDArray[np.uint64]:
        return np.zeros(starts + self.mismatches, np.uint64)

    def _spare_bytes(self) -> int | None:
        """The budget less a quarter for results, the texts, and two bytes a start in B for the windows alone there."""
        if self.budget is None:
            return None
        return self.budget - self.budget // 4 - self.pair.words.nbytes - 2 * len(self._starts(1))

    def _cell_room(self) -> int:
        """Half of the spare memory is for cells; the index takes the rest."""
        return (self._spare_bytes() or 0) // (2 * _CELL_BYTES)

    def _fits_one_round(self) -> bool:
        return self.budget is None or len(self._starts(0)) + len(self._starts(1)) <= self._cell_room()


def _sweep(covers: Covers, starts: range) -> Iterator[tuple[int, Rows]]:
    for first, stop in spans(len(starts), _SWEEP_POSITIONS):
        found = covers.sweep(starts.start + first, starts.start + stop)
        yield starts.start + stop, np.frombuffer(found, np.int64).reshape(-1, 6)


def _among(keys: NDArray[np.uint64], known: NDArray[np.uint64]) -> NDArray[np.intp]:
    """Which keys are in the sorted `known`. Looking them up in order spares most cache misses."""
    order = np.argsort(keys if len(known) else keys[:0])
    is_known: NDArray[np.bool_] = known.take(np.searchsorted(known, keys[order]), mode="clip") == keys[order]
    return order[is_known]
