"""The search behind find-mems and game-filter: MEMs in anchor order, a stretch of A at a time."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors.compact import CompactRows
from killick.anchors.mems._pairing import Pairing, RowBuffer, sort_rows, split_rows
from killick.anchors.mems._seeds import SeedCounter
from killick.anchors.mems.gate import Gate
from killick.anchors.mems.memory_plan import plan_memory
from killick.core.backend import use_vectors, vector_bits
from killick.core.parallel import ordered_map, split_range
from killick.genomes.alphabets import ByAlphabet
from killick.genomes.genome import Genome
from killick.genomes.packed import pack
from killick.index._index import NO_KEY, PackedKeys
from killick.index.partitions import KeyedRange
from killick.index.seed_index import SeedIndex, index_range
from killick.repeats.occurrence_cap import automatic_cap, fixed_cap

# Letters: a seed must fit 64 bits.
_LONGEST_SEED = ByAlphabet(dna=32, protein=12)
# There are about as many keys as a text has letters, but at most 2^26, which take 256 MB in each index.
_LEAST_KEY_BITS, _MOST_KEY_BITS = 12, 26
# Indexed positions in one job for a thread, unless that makes too many jobs: each has its own buffer to merge.
_JOB_POSITIONS = 1 << 15
_MAX_JOBS = 1024
# Rows sorted at a time: few enough that writing soon has some to begin with.
_SORTED_ROWS = 1 << 19
# To cut the index into even parts, the keys are sampled in so many runs of so many positions in each text.
_SAMPLE_RUNS = 256
_SAMPLE_POSITIONS = 256


class Job(NamedTuple):
    """Some keys of A's and B's indexes, counted from the indexes' first."""

    indexes: list[SeedIndex]
    first_key: int
    stop_key: int


class MemSearch:
    """Pairs the occurrences of each seed that two genomes share. `genetic_code` is None for DNA; `budget` is bytes."""

    def __init__(
        self, a: Genome, b: Genome, min_length: int, genetic_code: int | None, budget: int | None, threads: int
    ) -> None:
        self._genomes, self._genetic_code, self._threads = (a, b), genetic_code, threads
        self.translated, self.min_length, self.vector_bits = genetic_code is not None, min_length, vector_bits()
        self.texts = [pack(genome, genetic_code) for genome in (a, b)]
        letters_a, letters_b = (len(text.layout.letters) for text in self.texts)
        self._alphabet = self.texts[0].layout.alphabet

        self.seed_length = min(min_length, _LONGEST_SEED.choose(self.translated))
        key_bits = ((letters_a + letters_b) // 2).bit_length()
        key_bits = min(max(key_bits, _LEAST_KEY_BITS), _MOST_KEY_BITS)
        seed = [(0, self.seed_length)]
        sources = [PackedKeys(text.words, seed, self.seed_length, key_bits, 0, use_vectors()) for text in self.texts]
        self._keyed = [KeyedRange(sources[0], 0, letters_a), KeyedRange(sources[1], 0, letters_b)]
        self._key_count, self.exact_keys = sources[0].key_count, not sources[0].hashed
        # A bit for each position of A, set where the seed is skipped as a repeat.
        self.skipped = np.zeros(letters_a // 8 + 1, np.uint8)
        self.skipped_pairs = 0

        self._buffered_rows, index_parts = plan_memory(letters_a + letters_b, self._key_count, budget)
        self._key_ranges = self._even_key_ranges(index_parts)
        self._indexes: list[SeedIndex] = []

    def skip_frequent_seeds(self, max_occurrences: int | None) -> dict[str, int]:
        """Mark the seeds above the cap (None: automatic; 0: none), and count what that leaves and what it skips."""
        if max_occurrences is None:
            cap = automatic_cap(self._genomes, self._genetic_code)
        else:
            cap = fixed_cap(max_occurrences, self._alphabet)

        def count(job: Job) -> tuple[int, int, int]:
            counter = SeedCounter(self, job.indexes, cap)
            counter.run(job.first_key, job.stop_key)
            return counter.pairs, counter.skipped_pairs, counter.skipped_seeds

        counts: list[tuple[int, int, int]] = []
        for keys in self._key_ranges:
            counts += ordered_map(count, self._jobs(keys), self._threads)
        pairs, self.skipped_pairs, skipped_seeds = map(sum, zip(*counts, strict=True))
        # Each pair of occurrences in DNA is met again as its mirror image.
        images = 1 if self.translated else 2
        return {
            "seed_matches": (pairs - self.skipped_pairs) // images,
            "skipped_seed_matches": self.skipped_pairs // images,
            "skipped_seeds": skipped_seeds,
        }

    def rows(self, gate: Gate | None, label: str) -> Iterator[CompactRows]:
        """Find the MEMs that pass the gate, in anchor order.

        All of A is tried first. A buffer that fills up narrows its stretch of A, and the next takes up from there.
        """
        end = len(self._genomes[0].codes)
        low, width = 0, end
        while low < end:
            buffer = RowBuffer(low, min(low + width, end), self._buffered_rows)
            progress = f"{label} from {100 * low // end}% of A" if low else label
            for keys in self._key_ranges:
                self._fill(buffer, keys, gate, progress)
            low, width = buffer.high, 2 * (buffer.high - low)
            yield from _in_anchor_order(buffer.release())

    def _fill(self, buffer: RowBuffer, keys: range, gate: Gate | None, label: str) -> None:
        # Up to four results wait for each thread.
        rows_per_job = self._buffered_rows // (1 if self._threads == 1 else 4 * self._threads)

        def pair(job: Job) -> RowBuffer:
            found = RowBuffer(buffer.low, buffer.high, rows_per_job)
            Pairing(self, job.indexes, found, gate).run(job.first_key, job.stop_key)
            return found

        for found in ordered_map(pair, self._jobs(keys), self._threads, label):
            buffer.merge(found)

    def _jobs(self, keys: range) -> list[Job]:
        """Index these keys, unless they are the ones at hand, and share them out."""
        if not self._indexes or self._indexes[0].first_key != keys.start:
            self._indexes.clear()
            self._indexes += [index_range(keyed, keys, self._threads) for keyed in self._keyed]
        positions = sum(len(index.positions) for index in self._indexes)
        job_count = min(positions // _JOB_POSITIONS + 1, _MAX_JOBS)
        keys_per_job = -(-len(keys) // job_count)
        return [Job(self._indexes, first, stop) for first, stop in split_range(len(keys), keys_per_job)]

    def _even_key_ranges(self, count: int) -> list[range]:
        """Cut the keys into ranges with about equally many occurrences, judging by samples of the texts."""
        cuts = {0, self._key_count}
        if count > 1:
            sample = np.sort(np.concatenate([keys for keyed in self._keyed for keys in _sampled_keys(keyed)]))
            step = len(sample) // count + 1
            cuts.update(sample[step::step].tolist())
        return [range(*cut) for cut in pairwise(sorted(cuts))]


def _in_anchor_order(rows: CompactRows) -> Iterator[CompactRows]:
    """Sort the rows part by part, so that another thread can write one part while the next is sorted."""
    if len(rows) <= _SORTED_ROWS:
        sort_rows(rows)
        yield rows
        return
    half = len(rows) // 2
    split_rows(rows, half)
    yield from _in_anchor_order(rows[:half])
    yield from _in_anchor_order(rows[half:])


def _sampled_keys(keyed: KeyedRange) -> Iterator[NDArray[np.uint32]]:
    """The keys of short runs of positions, spread evenly over a text."""
    for start, stop in split_range(keyed.stop, keyed.stop // _SAMPLE_RUNS + 1):
        keys = np.empty(min(_SAMPLE_POSITIONS, stop - start), np.uint32)
        keyed.source.write(start, keys)
        yield keys[keys != NO_KEY]
