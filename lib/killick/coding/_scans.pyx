"""Single passes along one genome: letter counts, tandem repeats, and open reading frames."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    PERIODS = 64


def count_letters(const uint8_t[::1] letters, const int64_t[::1] starts, const int64_t[::1] ends):
    """How often each byte occurs in the stretches."""
    counts = np.zeros(256, np.int64)
    cdef int64_t[::1] tally = counts
    cdef int64_t stretch, at
    with nogil:
        for stretch in range(starts.shape[0]):
            for at in range(starts[stretch], ends[stretch]):
                tally[letters[at]] += 1
    return counts


def hide_tandems(const uint8_t[::1] letters, uint8_t[::1] hidden, int64_t start, int64_t stop, uint8_t unknown,
                 uint8_t reward, uint8_t penalty, uint8_t threshold):
    """Make `unknown` each stretch that resembles itself, shifted by up to PERIODS letters, by a score of `threshold`.

    The first copy of the repeated unit stays, so that a repeat still counts once.
    """
    cdef uint8_t[PERIODS] scores
    cdef const uint8_t* earlier
    cdef uint8_t letter, highest, score, gain = reward + penalty
    cdef int64_t at, back, done = start
    cdef int lane, owed
    memset(scores, 0, PERIODS)
    with nogil:
        for at in range(max(start, PERIODS), stop):
            letter = letters[at]
            if letter >= unknown:
                memset(scores, 0, PERIODS)
                continue
            earlier = &letters[at - PERIODS]
            highest = 0
            # Written so that the compiler does all periods at once.
            for lane in range(PERIODS):
                score = scores[lane] + (gain & -<uint8_t>(earlier[lane] == letter))
                score = min(<uint8_t>(max(score, penalty) - penalty), threshold)
                scores[lane] = score
                highest = max(highest, score)
            if highest < threshold:
                continue
            lane = PERIODS - 1
            while scores[lane] < threshold:
                lane -= 1
            back, owed = at, threshold
            while owed > 0 and back >= done:
                owed += -reward if letters[back] == letters[back - PERIODS + lane] else penalty
                hidden[back] = unknown
                back -= 1
            done = at + 1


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
    edges = np.array(found, np.int64)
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


def fill_stretches(uint8_t[::1] target, const int64_t[::1] starts, const int64_t[::1] ends, uint8_t value):
    """Write `value` over the stretches, which are in order of their starts."""
    cdef int64_t stretch, start, done = 0
    with nogil:
        for stretch in range(starts.shape[0]):
            start = max(starts[stretch], done)
            if ends[stretch] > start:
                memset(&target[start], value, ends[stretch] - start)
                done = ends[stretch]
