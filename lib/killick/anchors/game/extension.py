"""The GAME test: whether an anchor extends far enough without gaps, by a fixed or an adaptive threshold."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import count

import numpy as np
from numpy.typing import NDArray

from killick.anchors.compact import LENGTH, NO_ROWS, CompactRows
from killick.anchors.game._extender import Extender, sort_unique
from killick.anchors.game.chance import ChanceModel
from killick.anchors.mems.gate import NO_SCREEN, TAG_LETTERS, Gate, Screen
from killick.core.parallel import ordered_map, split_range
from killick.genomes.genome import Genome
from killick.genomes.packed import pack
from killick.tables.order import dense_numbers

# The identity is held as a fraction, so that nothing is rounded. This denominator keeps a score of 8 bases in 32 bits.
_LARGEST_DENOMINATOR = 1_000_000
# The screen reads one word on either side of a seed.
_LONGEST_FLANK_BASES = 64
# The chance agreement around an anchor is rounded to percents, so that few thresholds have to be worked out.
_AGREEMENT_LEVELS = 100
# Anchors in one job for a thread.
_JOB_ROWS = 1 << 16
# Words in a huge page of 2 MB.
_HUGE_PAGE_WORDS = 1 << 19


class ExtensionTest:
    """Tests and extends anchors between two genomes. `min_extension` is None for the adaptive threshold."""

    def __init__(
        self, a: Genome, b: Genome, min_identity: float, min_extension: int | None, genetic_code: int, threads: int
    ) -> None:
        self._identity = Fraction(min_identity).limit_denominator(_LARGEST_DENOMINATOR)
        # With these scores, a stretch has the identity exactly when its score is at least 0.
        mismatch_penalty = self._identity.numerator
        match_score = self._identity.denominator - mismatch_penalty
        self._bases = [_on_huge_pages(pack(genome).words) for genome in (a, b)]
        self._extender = Extender(self._bases[0], a.codes, self._bases[1], b.codes, match_score, mismatch_penalty)
        self._min_extension, self._threads = min_extension, threads
        if min_extension is None:
            model = ChanceModel(a, b, self._identity, genetic_code)
            self._usual_agreement, self._threshold = model.agreement, cache(model.threshold)

    @property
    def is_adaptive(self) -> bool:
        return self._min_extension is None

    def passes(
        self, rows: CompactRows, translated: NDArray[np.bool_], mismatches: NDArray[np.int32]
    ) -> NDArray[np.bool_]:
        """Tell for each anchor whether it passes. `mismatches` are in the letters that were compared."""
        passed = np.zeros(len(rows), bool)

        def test(bounds: tuple[int, int]) -> None:
            job = slice(*bounds)
            if self._min_extension is None:
                thresholds = self._adaptive_thresholds(rows[job], translated[job], mismatches[job])
            else:
                thresholds = np.full(len(rows[job]), self._min_extension, np.int64)
            self._extender.test(rows[job], thresholds, passed[job].view(np.uint8))

        list(ordered_map(test, split_range(len(rows), _JOB_ROWS), self._threads, "Testing anchors"))
        return passed

    def gate(self, min_length: int, seed_length: int, translated: bool) -> Gate:
        """Make the test for MEMs as they are found. Under the adaptive threshold, they must pass `passes` as well."""
        if self._min_extension is None:
            thresholds = list(self._lowest_thresholds(min_length, translated))
        else:
            thresholds = [self._min_extension]
        # The screen judges only the MEMs that end within a tag's letters.
        lowest_screened = min(thresholds[: TAG_LETTERS.choose(translated)])
        screen = self._screen(lowest_screened, seed_length, translated)
        return Gate(self._extender, self._bases, np.array(thresholds, np.int64), screen)

    def extended(self, parts: Iterable[CompactRows]) -> CompactRows:
        """Extend the anchors to their stretches, and give each once, in anchor order. The parts are overwritten."""
        stretches = np.concatenate([NO_ROWS, *map(self._extend, parts)])
        return stretches[: sort_unique(stretches)]

    def _extend(self, rows: CompactRows) -> CompactRows:
        self._extender.extend(rows)
        return rows[: sort_unique(rows)].copy()

    def _adaptive_thresholds(
        self, rows: CompactRows, translated: NDArray[np.bool_], mismatches: NDArray[np.int32]
    ) -> NDArray[np.int64]:
        """Work out each anchor's threshold from its length, its mismatches and the composition around it."""
        unequal_bases, agreement = np.empty(len(rows), np.int64), np.empty(len(rows))
        self._extender.inspect(rows, unequal_bases, agreement)
        levels = np.rint(agreement * _AGREEMENT_LEVELS).astype(np.int64)
        lengths = rows[:, LENGTH].astype(np.int64)

        def threshold_of(row: int) -> int:
            unequal_residues = int(mismatches[row]) if translated[row] else None
            local_agreement = max(int(levels[row]) / _AGREEMENT_LEVELS, self._usual_agreement)
            return self._threshold(int(lengths[row]), int(unequal_bases[row]), unequal_residues, local_agreement)

        # Few combinations of the five figures occur. Each is packed into one number, and worked out once.
        shapes = dense_numbers(lengths << 31 | mismatches)
        combinations = shapes << 40 | unequal_bases << 8 | levels << 1 | translated
        _, examples, combination_of_row = np.unique(combinations, return_index=True, return_inverse=True)
        return np.array([threshold_of(row) for row in examples], np.int64)[combination_of_row]

    def _lowest_thresholds(self, min_length: int, translated: bool) -> Iterator[int]:
        """The lowest adaptive threshold for each length of MEM, up to the first that needs no extension.

        That is the threshold among bases of the usual composition, for the MEM with the most unequal bases.
        """
        width = 3 if translated else 1
        for length in count(min_length * width, width):
            if translated:
                threshold = self._threshold(length, length, 0, self._usual_agreement)
            else:
                threshold = self._threshold(length, 0, None, self._usual_agreement)
            yield threshold
            if threshold == length:
                return

    def _screen(self, threshold: int, seed_length: int, translated: bool) -> Screen:
        """Set the screen as strictly as can be without rejecting a MEM that would reach the threshold."""
        width = 3 if translated else 1
        seed_bases = seed_length * width
        most_extra_bases = (TAG_LETTERS.choose(translated) - 1) * width
        # To reach the threshold, one side at least must get through this many bases, and have the identity there.
        flank = min((threshold - seed_bases + 1) // 2, _LONGEST_FLANK_BASES)
        if flank <= most_extra_bases:
            return NO_SCREEN
        mismatch_share = 1 - self._identity
        limit = int((seed_bases + flank) * mismatch_share)
        longer_limit = int((seed_bases + most_extra_bases + flank) * mismatch_share)
        return Screen(flank, limit, longer_limit)


def _on_huge_pages(words: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """Copy the words to the start of a huge page, since flanks are read all over a genome.

    NumPy asks for huge pages only for arrays that span two.
    """
    room = np.empty(words.size + 2 * _HUGE_PAGE_WORDS, np.uint32)
    first = -(room.ctypes.data // room.itemsize) % _HUGE_PAGE_WORDS
    copy = room[first : first + words.size].reshape(words.shape)
    copy[:] = words
    return copy
