"""Single passes along the codons of six frames."""

from libc.stdint cimport int64_t, uint8_t, uint64_t

from killick.core._bits cimport lowest_bit64

import numpy as np


def runs_between(const uint8_t[::1] letters, const uint8_t[::1] is_stop, int64_t shortest):
    """The starts and ends of the runs of at least `shortest` letters that a stop ends. `is_stop` is 0 or 1."""
    starts, ends = np.empty((2, letters.shape[0] // (shortest + 1) + 1), np.int64)
    cdef int64_t[::1] run_start = starts, run_end = ends
    cdef int64_t word, first, at, start = 0, count = 0
    cdef uint64_t stops
    with nogil:
        # Stops fall at random, so they are gathered as bits: a branch at each letter would often be guessed wrong.
        for word in range((letters.shape[0] + 63) // 64):
            first, stops = 64 * word, 0
            for at in range(min(first + 64, letters.shape[0]) - 1, first - 1, -1):
                stops = 2 * stops + is_stop[letters[at]]
            while stops:
                at = first + lowest_bit64(stops)
                stops &= stops - 1
                run_start[count], run_end[count] = start, at
                count += at - start >= shortest
                start = at + 1
    return starts[:count].copy(), ends[:count].copy()


def best_stretch_scores(const uint8_t[::1] codons, const int64_t[::1] starts, const int64_t[::1] ends,
                        const double[::1] codon_scores):
    """For each frame, the score of its best stretch."""
    scores = np.empty(starts.shape[0])
    cdef double[::1] best = scores
    cdef double total, lowest, highest
    cdef int64_t frame, at
    with nogil:
        for frame in range(starts.shape[0]):
            total = lowest = highest = 0
            for at in range(starts[frame], ends[frame]):
                total += codon_scores[codons[at]]
                lowest = min(lowest, total)
                highest = max(highest, total - lowest)
            best[frame] = highest
    return scores


def uncovered_shares(const int64_t[::1] starts, const int64_t[::1] ends, int64_t size):
    """The share of each stretch of 0 to `size` that no earlier one covers."""
    shares = np.empty(starts.shape[0])
    cdef double[::1] share = shares
    cdef uint8_t[::1] covered = np.zeros(size + 1, np.uint8)
    cdef int64_t stretch, at, count
    with nogil:
        for stretch in range(starts.shape[0]):
            count = 0
            for at in range(starts[stretch], ends[stretch]):
                count += covered[at]
                covered[at] = 1
            share[stretch] = 1 - count / <double>max(ends[stretch] - starts[stretch], 1)
    return shares
