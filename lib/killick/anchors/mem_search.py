"""The search behind find-mems and game-filter: MEMs in anchor order, a window of A at a time."""

from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors._game import Extender
from killick.anchors._mems import Census, Pairing, Window
from killick.anchors.chance import base_counts, letter_frequencies
from killick.anchors.hits import Hits
from killick.anchors.limits import LEAST_AUTOMATIC_CAP
from killick.anchors.satellites import satellite_blocks
from killick.core.backend import use_avx2
from killick.core.parallel import ordered_map, spans
from killick.genomes.genome import Codes, Genome
from killick.genomes.texts import both_strands, six_frames
from killick.index.packed import pack
from killick.index.seed_index import NO_KEY, Seed, SeedIndex, build_index

_TIMES_CHANCE = 10
# A letter commoner than this owes it to repeats, which must not raise their own cap. For DNA, then for residues.
_COMMONEST_LETTER = (0.4, 0.15)
# A seed's letters must fit 64 bits.
_LONGEST_SEED = (32, 12)

_WINDOW_HITS = 1 << 22
# A waiting hit may be held by a job, by the window, and as the window's result.
_BYTES_PER_HIT = 64
_BYTES_PER_POSITION = 12
_BYTES_PER_KEY = 8
_BYTES_FOR_WRITING = 40_000_000
_MAX_KEY_RANGES = 64
_JOB_POSITIONS = 1 << 15
_MAX_JOBS = 1024


class Cap(NamedTuple):
    """A seed may have `least` places in a genome, or else its scale times its letters' frequencies.

    If both genomes have `satellites`, a seed may also have only `least` matches between those.
    """

    least: int
    scales: list[float]
    frequencies: NDArray[np.float64]
    satellites: list[NDArray[np.uint8]] | None = None


class Screen(NamedTuple):
    """Rejects a seed whose MEM ends within TAG_LETTERS more, if both flanks have over `limit` mismatches.

    Where the MEM is longer than the seed, its left flank may have `longer_limit`.
    """

    flank: int
    limit: int
    longer_limit: int


OPEN_SCREEN = Screen(0, 0, 0)


class Gate(NamedTuple):
    """A MEM with n letters over the minimum must extend to `thresholds[n]`, or else to the last of them."""

    extender: Extender
    bases: list[NDArray[np.uint32]]
    thresholds: NDArray[np.int64]
    screen: Screen


class MemSearch:
    """`genetic_code` is None for DNA, and `memory` is in bytes."""

    def __init__(
        self, a: Genome, b: Genome, min_length: int, genetic_code: int | None, memory: int | None, threads: int
    ) -> None:
        self.genomes, self.texts = (a, b), [pack(genome, genetic_code) for genome in (a, b)]
        layout = self.texts[0].layout
        self.translated, self.min_length, self.avx2 = genetic_code is not None, min_length, use_avx2()
        self.skipped, self.skipped_pairs = np.zeros(len(layout.letters) // 8 + 1, np.uint8), 0
        self._genetic_code, self._threads = genetic_code, threads
        letters = sum(len(text.layout.letters) for text in self.texts)
        key_bits = min(max((letters // 2).bit_length(), 12), 26)
        self.seed = Seed("1" * min(min_length, _LONGEST_SEED[self.translated]), range(layout.alphabet), key_bits)
        self._capacity, range_count = self._budget(letters, memory)
        self._key_ranges = self._even_key_ranges(range_count)
        self._indexes: list[SeedIndex] = []

    def skip_frequent_seeds(self, max_occurrences: int | None) -> dict[str, int]:
        """Apply the cap (None: far above chance; 0: none), and say what it leaves and what it skips."""
        cap = self._cap(max_occurrences)

        def count(job: tuple[list[SeedIndex], int, int]) -> tuple[int, int, int]:
            census = Census(self, job[0], cap)
            census.run(*job[1:])
            return census.pairs, census.skipped_pairs, census.skipped_seeds

        counts = [one for keys in self._key_ranges for one in ordered_map(count, self._jobs(keys), self._threads)]
        pairs, self.skipped_pairs, seeds = map(sum, zip(*counts, strict=True))
        # Each pair of places in DNA is met again as its mirror image.
        images = 1 if self.translated else 2
        return {
            "seed_matches": (pairs - self.skipped_pairs) // images,
            "skipped_seed_matches": self.skipped_pairs // images,
            "skipped_seeds": seeds,
        }

    def windows(self, gate: Gate | None, label: str) -> Iterator[Hits]:
        end = len(self.genomes[0].codes)
        low, width = 0, end
        while low < end:
            window = Window(low, min(low + width, end), self._capacity)
            for keys in self._key_ranges:
                self._fill(window, keys, gate, f"{label} from {100 * low // end}% of A" if low else label)
            low, width = window.high, 2 * (window.high - low)
            yield window.release()

    def _fill(self, window: Window, keys: range, gate: Gate | None, label: str) -> None:
        def pair(job: tuple[list[SeedIndex], int, int]) -> Window:
            share = Window(window.low, window.high, self._capacity // (1 if self._threads == 1 else 4 * self._threads))
            Pairing(self, job[0], share, gate).run(*job[1:])
            return share

        for share in ordered_map(pair, self._jobs(keys), self._threads, label):
            window.absorb(share)

    def _jobs(self, keys: range) -> list[tuple[list[SeedIndex], int, int]]:
        if not self._indexes or self._indexes[0].first_key != keys.start:
            self._indexes.clear()
            self._indexes += [
                build_index(text, self.seed, keys=keys, threads=self._threads) for text in self._letters()
            ]
        count = min(sum(len(index.positions) for index in self._indexes) // _JOB_POSITIONS + 1, _MAX_JOBS)
        return [(self._indexes, *span) for span in spans(len(keys), -(-len(keys) // count))]

    def _letters(self) -> Iterator[Codes]:
        """The texts unpacked, one at a time."""
        for genome in self.genomes:
            yield (
                both_strands(genome) if self._genetic_code is None else six_frames(genome, self._genetic_code)
            ).letters

    def _cap(self, max_occurrences: int | None) -> Cap:
        if max_occurrences is not None:
            return Cap(max_occurrences or 1 << 32, [0, 0], np.zeros((2, self.texts[0].layout.alphabet)))
        counts = [base_counts(genome) for genome in self.genomes]
        frequencies = np.array([letter_frequencies(count, self._genetic_code) for count in counts])
        scales = [_TIMES_CHANCE * float(count.sum()) for count in counts]
        frequencies = np.minimum(frequencies, _COMMONEST_LETTER[self.translated])
        satellites = list(takewhile(np.any, (satellite_blocks(genome.codes) for genome in self.genomes)))
        return Cap(LEAST_AUTOMATIC_CAP, scales, frequencies, satellites if len(satellites) == 2 else None)

    def _budget(self, letters: int, memory: int | None) -> tuple[int, int]:
        """How many hits a window holds, and in how many parts the index is built."""
        if memory is None:
            return max(_WINDOW_HITS, letters // 8), 1
        # The codes, the texts, the packed bases and the marks on skipped seeds.
        free = max(memory - int(2.5 * letters) - _BYTES_FOR_WRITING, memory // 4)
        index = _BYTES_PER_POSITION * letters + _BYTES_PER_KEY * self.seed.key_count
        capacity = min(free // 3 // _BYTES_PER_HIT, max(_WINDOW_HITS, letters // 8))
        return capacity, min(-(-index // (free - capacity * _BYTES_PER_HIT)), _MAX_KEY_RANGES)

    def _even_key_ranges(self, count: int) -> list[range]:
        """Ranges with about equally many places, judging by samples of the texts."""
        cuts = {0, self.seed.key_count}
        if count > 1:
            pieces = [
                self.seed.keys(text, start, min(start + 256, stop))
                for text in self._letters()
                for start, stop in spans(len(text), len(text) // 256 + 1)
            ]
            sample = np.sort(np.concatenate(pieces))
            sample = sample[sample != NO_KEY]
            cuts.update(sample[:: len(sample) // count + 1][1:].tolist())
        return [range(*cut) for cut in pairwise(sorted(cuts))]
