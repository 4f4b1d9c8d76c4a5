"""The index of sampled seeds, in which a whole mammal takes a byte a base."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from killick.core.gathering import gathered
from killick.core.parallel import ordered_map
from killick.core.ranges import expanded
from killick.genomes._reader import Reader
from killick.genomes.genome import Genome
from killick.index._sampled import SampledIndex, Sampler
from killick.tables.intervals import Intervals

# Rows of (start, end) in a genome's codes.
Stretches = NDArray[np.int64]

# Short stretches lie between alignments, where repeats make each base cost more, so a job has fewer bases of those.
_BASES_A_STRETCH, _BASES_A_JOB = 1 << 18, 1 << 16


def stretch_jobs(genome: Genome, intervals: Intervals, overlap: int) -> list[Stretches]:
    """The intervals as jobs of about equal size. A long one is cut into stretches that overlap."""
    counts = -(-intervals.lengths // _BASES_A_STRETCH)
    interval, nth = expanded(0, counts)
    first, length = (genome.starts[intervals.record] + intervals.start)[interval], intervals.lengths[interval]
    starts = first + length * nth // counts[interval]
    ends = first + np.minimum(length * (nth + 1) // counts[interval] + overlap, length)
    job = (np.cumsum(ends - starts) - 1) // _BASES_A_JOB
    stretches = np.column_stack([starts, ends])
    return np.split(stretches, np.flatnonzero(np.diff(job)) + 1) if len(stretches) else []


def sampled_entries(sampler: Sampler, text: Reader, jobs: Sequence[Stretches], threads: int) -> NDArray[np.uint64]:
    return gathered(ordered_map(lambda stretches: sampler.entries(text, stretches), jobs, threads, "Indexing"))


def sampled_index(sampler: Sampler, text: Reader, jobs: Sequence[Stretches], threads: int) -> SampledIndex:
    entries = sampled_entries(sampler, text, jobs, threads)
    if threads > 1 and len(entries):
        middle = len(entries) // 2
        entries.partition(middle)
        list(ordered_map(np.ndarray.sort, (entries[:middle], entries[middle:]), threads))
    else:
        entries.sort()
    return SampledIndex(entries)
