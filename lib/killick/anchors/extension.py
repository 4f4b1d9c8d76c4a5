"""The GAME test: whether an anchor extends far enough without gaps, by a fixed or an adaptive threshold."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import count

import numpy as np
from numpy.typing import NDArray

from killick.anchors._game import Extender, sort_unique
from killick.anchors._mems import TAG_LETTERS
from killick.anchors.chance import ChanceModel
from killick.anchors.hits import LENGTH, NO_HITS, Hits
from killick.anchors.mem_search import OPEN_SCREEN, Gate, Screen
from killick.core.parallel import ordered_map, spans
from killick.genomes.genome import Genome
from killick.index.packed import pack
from killick.tables.order import dense_numbers

_FLANK_BASES = 64
_AGREEMENT_LEVELS = 100
_JOB_HITS = 1 << 16
_HUGE_PAGE_WORDS = 1 << 19


class GameTest:
    """`min_extension` is None for the adaptive threshold."""

    def __init__(
        self, a: Genome, b: Genome, min_identity: float, min_extension: int | None, genetic_code: int, threads: int
    ) -> None:
        self._identity = Fraction(min_identity).limit_denominator(1_000_000)
        cost, scale = self._identity.as_integer_ratio()
        self._bases = [_on_huge_pages(pack(genome).words) for genome in (a, b)]
        self._extender = Extender(self._bases[0], a.codes, self._bases[1], b.codes, scale - cost, cost)
        self._min_extension, self._threads = min_extension, threads
        if min_extension is None:
            model = ChanceModel(a, b, self._identity, genetic_code)
            self._agreement, self._threshold = model.agreement, cache(model.threshold)

    @property
    def is_adaptive(self) -> bool:
        return self._min_extension is None

    def passes(self, hits: Hits, translated: NDArray[np.bool_], mismatches: NDArray[np.int32]) -> NDArray[np.bool_]:
        """`mismatches` are in the letters that were compared."""
        passed = np.zeros(len(hits), bool)

        def test(span: tuple[int, int]) -> None:
            rows = slice(*span)
            thresholds = self._thresholds(hits[rows], translated[rows], mismatches[rows])
            self._extender.test(hits[rows], thresholds, passed[rows].view(np.uint8))

        list(ordered_map(test, spans(len(hits), _JOB_HITS), self._threads, "Testing anchors"))
        return passed

    def gate(self, min_length: int, seed_length: int, translated: bool) -> Gate:
        """What a MEM must pass when it is found. Under the adaptive threshold, it must pass `passes` as well."""
        fixed = self._min_extension
        thresholds = np.array([fixed] if fixed else list(self._lowest_thresholds(min_length, translated)), np.int64)
        lowest = int(thresholds[: TAG_LETTERS[translated]].min())
        return Gate(self._extender, self._bases, thresholds, self._screen(lowest, seed_length, translated))

    def extended(self, pieces: Iterable[Hits]) -> Hits:
        """The distinct stretches of the hits, in anchor order. The pieces are overwritten."""
        stretches = np.concatenate([NO_HITS, *map(self._extend, pieces)])
        return stretches[: sort_unique(stretches)]

    def _extend(self, hits: Hits) -> Hits:
        self._extender.extend(hits)
        return hits[: sort_unique(hits)].copy()

    def _thresholds(
        self, hits: Hits, translated: NDArray[np.bool_], mismatches: NDArray[np.int32]
    ) -> NDArray[np.int64]:
        if self._min_extension is not None:
            return np.full(len(hits), self._min_extension, np.int64)
        differing, agreement = np.empty(len(hits), np.int64), np.empty(len(hits))
        self._extender.inspect(hits, differing, agreement)
        level, lengths = np.rint(agreement * _AGREEMENT_LEVELS).astype(np.int64), hits[:, LENGTH].astype(np.int64)
        # Few combinations of these occur, and each is worked out once.
        kinds = dense_numbers(lengths << 31 | mismatches) << 40 | differing << 8 | level << 1 | translated
        _, examples, kind = np.unique(kinds, return_index=True, return_inverse=True)
        thresholds = [
            self._threshold(
                int(lengths[row]),
                int(differing[row]),
                int(mismatches[row]) if translated[row] else None,
                max(int(level[row]) / _AGREEMENT_LEVELS, self._agreement),
            )
            for row in examples
        ]
        return np.array(thresholds, np.int64)[kind]

    def _lowest_thresholds(self, min_length: int, translated: bool) -> Iterator[int]:
        """By length, for the least slack, and bases around that are no more alike than the genomes' on the whole."""
        width = 3 if translated else 1
        for length in count(min_length * width, width):
            yield (threshold := self._threshold(length, *((length, 0) if translated else (0, None)), self._agreement))
            if threshold == length:
                return

    def _screen(self, threshold: int, seed_length: int, translated: bool) -> Screen:
        width = 3 if translated else 1
        seed, rest = seed_length * width, (TAG_LETTERS[translated] - 1) * width
        # To reach the threshold, one side at least must get through this many bases, and have the identity there.
        flank = min((threshold - seed + 1) // 2, _FLANK_BASES)
        if flank <= rest:
            return OPEN_SCREEN
        short, longer = (int((length + flank) * (1 - self._identity)) for length in (seed, seed + rest))
        return Screen(flank, short, longer)


def _on_huge_pages(words: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """Flanks are read all over a genome, and NumPy asks for huge pages only for arrays that span two."""
    room = np.empty(words.size + 2 * _HUGE_PAGE_WORDS, np.uint32)
    first = -(room.ctypes.data // room.itemsize) % _HUGE_PAGE_WORDS
    copy = room[first : first + words.size].reshape(words.shape)
    copy[:] = words
    return copy
