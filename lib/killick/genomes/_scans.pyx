"""Single passes along a text."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memchr
from libcpp.vector cimport vector

from killick.core._vectors cimport as_array

import numpy as np


def count_letters(const uint8_t[::1] letters, const int64_t[::1] starts, const int64_t[::1] ends):
    """How often each byte occurs in the stretches."""
    # Four tallies in turn, so that a run of one letter does not wait on one counter.
    counts = np.zeros((4, 256), np.int64)
    cdef int64_t[:, ::1] tally = counts
    cdef int64_t stretch, at
    with nogil:
        for stretch in range(starts.shape[0]):
            for at in range(starts[stretch], ends[stretch]):
                tally[at & 3, letters[at]] += 1
    return counts.sum(axis=0)


def runs_of(const uint8_t[::1] letters, uint8_t letter, int64_t shortest):
    """Rows of (start, end) for the runs of one letter that have at least `shortest` of it."""
    cdef vector[int64_t] edges
    cdef const uint8_t* found
    cdef int64_t start, end = 0, size = letters.shape[0]
    with nogil:
        while end < size:
            found = <const uint8_t*>memchr(&letters[end], letter, size - end)
            if not found:
                break
            start = end = found - &letters[0]
            while end < size and letters[end] == letter:
                end += 1
            if end - start >= shortest:
                edges.push_back(start)
                edges.push_back(end)
    return as_array(edges.data(), edges.size(), np.int64).reshape(-1, 2)
