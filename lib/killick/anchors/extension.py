"""The GAME test: whether an anchor extends far enough without gaps, by a fixed or an adaptive threshold."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache

import numpy as np
from numpy.typing import NDArray

from killick.anchors._game import Extender, sort_unique
from killick.anchors.chance import ChanceModel
from killick.anchors.hits import LENGTH, NO_HITS, Hits
from killick.anchors.mem_search import Gate, Screen
from killick.anchors.packed import pack
from killick.core.parallel import ordered_map, spans
from killick.genomes.genome import Genome
from killick.tables.order import dense_numbers

_FLANK_BASES = 64
# Few MEMs go on for this many letters after their seed. For DNA, then for residues.
_TAG_LETTERS = (4, 2)
_AGREEMENT_LEVELS = 100
_JOB_HITS = 1 << 16


class GameTest:
    """`min_extension` is None for the adaptive threshold."""

    def __init__(
        self, a: Genome, b: Genome, min_identity: float, min_extension: int | None, genetic_code: int, threads: int
    ) -> None:
        self._identity = Fraction(min_identity).limit_denominator(1_000_000)
        cost, scale = self._identity.as_integer_ratio()
        self._extender = Extender(pack(a).words, a.codes, pack(b).words, b.codes, scale - cost, cost)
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
        if self._min_extension is None:
            thresholds = self._lowest_thresholds(min_length, translated)
        else:
            thresholds = np.array([[self._min_extension]], np.int64)
        lowest = int(thresholds[: _TAG_LETTERS[translated]].min())
        return Gate(self._extender, thresholds, self._screen(lowest, seed_length, translated))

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
        matching, agreement = np.empty(len(hits), np.int64), np.empty(len(hits))
        self._extender.inspect(hits, matching, agreement)
        level = np.rint(agreement * _AGREEMENT_LEVELS).astype(np.int64)
        lengths = hits[:, LENGTH].astype(np.int64)
        # Few combinations of these occur, and each is worked out once.
        kinds = dense_numbers(lengths << 31 | mismatches) << 40 | matching << 8 | level << 1 | translated
        _, examples, kind = np.unique(kinds, return_index=True, return_inverse=True)
        traits = translated, lengths, mismatches, matching, np.maximum(level / _AGREEMENT_LEVELS, self._agreement)
        return np.array(list(map(self._threshold, *(trait[examples].tolist() for trait in traits))), np.int64)[kind]

    def _lowest_thresholds(self, min_length: int, translated: bool) -> NDArray[np.int64]:
        """By length and mismatching bases, where the bases around are no more alike than the genomes' on the whole."""
        width = 3 if translated else 1
        longest = min_length * width
        while self._threshold(translated, longest, 0, longest, self._agreement) > longest:
            longest += width
        lengths = range(min_length * width, longest, width)
        thresholds = np.zeros((len(lengths) + 1, longest if translated and lengths else 1), np.int64)
        for row, length in zip(thresholds, lengths, strict=False):
            row[:] = [
                self._threshold(translated, length, 0, max(length - n, 0), self._agreement) for n in range(len(row))
            ]
        return thresholds

    def _screen(self, threshold: int, seed_length: int, translated: bool) -> Screen:
        width, tag_letters = 3 if translated else 1, _TAG_LETTERS[translated]
        seed, rest = seed_length * width, (tag_letters - 1) * width
        # To reach the threshold, one side at least must get through this many bases, and have the identity there.
        flank = min((threshold - seed + 1) // 2, _FLANK_BASES)
        if flank <= rest:
            return Screen(0, 0, _FLANK_BASES, _FLANK_BASES)
        left, right = (int((length + flank) * (1 - self._identity)) for length in (seed + rest, seed))
        return Screen(tag_letters, flank, left, right)
