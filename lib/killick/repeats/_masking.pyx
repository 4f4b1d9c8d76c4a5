"""Finding tandem repeats, and reading a genome with them masked."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcpy, memset
from libcpp.algorithm cimport upper_bound
from libcpp.vector cimport vector

from killick.core._vectors cimport as_array
from killick.genomes._reader cimport Reader


cdef extern from "tandem_scan.h" nogil:
    const int PERIODS

    cdef struct TandemScan:
        uint8_t unknown, reward, penalty, threshold
        uint8_t* scores

    int64_t next_tandem(bint, TandemScan&, const uint8_t*, int64_t, int64_t)

cdef enum:
    # The letters read to either side of a stretch, so that a repeat that runs into it is seen.
    CONTEXT = 192


cdef class TandemFinder:
    """Finds the stretches that resemble themselves, shifted by up to PERIODS letters, by a score of `threshold`.

    The first copy of the repeated unit is no part of a stretch, so that a repeat still counts once.
    """

    cdef TandemScan scan
    cdef bint vectors

    def __init__(self, unknown, reward, penalty, threshold, vectors):
        self.scan.unknown, self.scan.reward, self.scan.penalty = unknown, reward, penalty
        self.scan.threshold, self.vectors = threshold, vectors
        memset(self.scan.scores, 0, PERIODS)

    def repeats(self, const uint8_t[::1] letters, int64_t start, int64_t stop):
        """Rows of (start, end), for the repeats that are recognised between `start` and `stop`."""
        cdef vector[int64_t] edges
        with nogil:
            self.find(&letters[0], max(start - CONTEXT, <int64_t>0), stop, edges)
        return as_array(edges.data(), edges.size(), "i8").reshape(-1, 2)

    def mask(self, uint8_t[::1] letters):
        """Make the repeats unknown."""
        with nogil:
            self.mask_in_place(&letters[0], letters.shape[0])

    cdef int mask_in_place(self, uint8_t* letters, int64_t count) except -1 nogil:
        cdef vector[int64_t] edges
        cdef size_t i
        self.find(letters, 0, count, edges)
        for i in range(0, edges.size(), 2):
            mask_known(letters + edges[i], edges[i + 1] - edges[i], self.scan.unknown)
        return 0

    cdef int find(self, const uint8_t* letters, int64_t start, int64_t stop, vector[int64_t]& edges) except -1 nogil:
        cdef TandemScan scan = self.scan
        cdef int64_t first, done = max(start, <int64_t>PERIODS)
        cdef int64_t at = next_tandem(self.vectors, scan, letters, done, stop)
        cdef int period, unexplained
        while at < stop:
            period = 1
            while scan.scores[PERIODS - period] < scan.threshold:
                period += 1
            # Walk back to where the score began to rise.
            first, unexplained = at + 1, scan.threshold
            while unexplained > 0 and first > done:
                first -= 1
                unexplained += -scan.reward if letters[first] == letters[first - period] else scan.penalty
            if first == done and not edges.empty():
                edges[edges.size() - 1] = at + 1
            else:
                edges.push_back(first)
                edges.push_back(at + 1)
            done = at + 1
            at = next_tandem(self.vectors, scan, letters, done, stop)
        return 0


cdef inline void mask_known(uint8_t* letters, int64_t count, uint8_t unknown) noexcept nogil:
    """A boundary, which comes after the unknown letter, stays."""
    cdef int64_t i
    for i in range(count):
        letters[i] = max(letters[i], unknown)


cdef class MaskedStrands(Reader):
    """Both strands, whose mask also holds some rising intervals of the forward strand."""

    cdef vector[int64_t] starts, ends

    def mask_intervals(self, const int64_t[::1] starts, const int64_t[::1] ends):
        cdef int64_t i
        for i in range(starts.shape[0]):
            self.starts.push_back(starts[i])
            self.ends.push_back(ends[i])

    cdef int read_masked(self, int64_t position, int64_t count, uint8_t* out) except -1 nogil:
        cdef bint mirrored = position + count // 2 >= self.stride
        cdef int64_t first = 2 * self.stride - position - count if mirrored else position
        cdef size_t i = upper_bound(self.ends.begin(), self.ends.end(), first) - self.ends.begin()
        cdef int64_t low, high
        self.spell(&self.codes[0], position, count, out)
        while i < self.starts.size() and self.starts[i] < first + count:
            low, high = max(self.starts[i] - first, <int64_t>0), min(self.ends[i] - first, count)
            mask_known(out + (count - high if mirrored else low), high - low, self.boundary - 1)
            i += 1
        return 0


cdef class MaskedFrames(Reader):
    """Six frames, whose tandem repeats are found afresh in each stretch, since few stretches are ever read."""

    cdef public TandemFinder finder

    cdef int read_masked(self, int64_t position, int64_t count, uint8_t* out) except -1 nogil:
        cdef vector[uint8_t] letters = vector[uint8_t](count + 2 * CONTEXT)
        self.spell(&self.codes[0], position - CONTEXT, letters.size(), letters.data())
        self.finder.mask_in_place(letters.data(), letters.size())
        memcpy(out, letters.data() + CONTEXT, count)
        return 0
