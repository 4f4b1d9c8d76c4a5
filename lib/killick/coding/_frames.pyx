"""Single passes along the codons of six frames."""

from libc.stdint cimport int64_t, uint8_t
from libcpp.vector cimport vector

from killick.core._vectors cimport as_array

import numpy as np


def runs_between(const uint8_t[::1] letters, const uint8_t[::1] is_stop, int64_t shortest):
    """The starts and ends of the runs of at least `shortest` letters that a stop ends."""
    cdef vector[int64_t] found
    cdef int64_t at, start = 0
    with nogil:
        for at in range(letters.shape[0]):
            if is_stop[letters[at]]:
                if at - start >= shortest:
                    found.push_back(start)
                    found.push_back(at)
                start = at + 1
    edges = as_array(found.data(), found.size(), np.int64)
    return edges[::2].copy(), edges[1::2].copy()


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
