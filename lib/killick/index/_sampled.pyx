"""A sample of a genome's seeds, chosen by their letters alone, so that two genomes choose the same ones."""

cimport cython
from libc.stdint cimport UINT32_MAX
from libc.string cimport memcpy, memset
from libcpp.algorithm cimport lower_bound, upper_bound

from killick.core._bits cimport lowest_bit64, prefetch
from killick.core._vectors cimport as_array
from killick.genomes._reader cimport Reader

import numpy as np


cdef extern from * nogil:
    const uint64_t KEYING "0xD6E8FEB86659FD93ULL"

cdef enum:
    # Seeds are made this many at a time, so that they stay in the fastest cache.
    BATCH = 2048
    # How many look-ups wait on memory at once.
    AHEAD = 16
    UNKNOWN = 4


@cython.final
cdef class Sampler:
    """Takes one seed in `sampling`, a power of two. The pattern reads the same backwards, so a seed and its mirror
    image share a key, and are taken or left together.
    """

    def __init__(self, str pattern, sampling):
        if pattern != pattern[::-1] or len(pattern) > 32 or sampling.bit_count() != 1:
            raise ValueError(f"no sampler has the pattern {pattern!r} and takes one seed in {sampling}")
        self.span, self.pattern = len(pattern), int(pattern.replace("1", "3"), 4)
        self.tests = sampling.bit_length() - 1
        self.mirrored = [offset for offset in range(self.span // 2) if pattern[offset] == "1"]
        if self.tests > 2 * <int>self.mirrored.size() - 2:
            raise ValueError(f"the pattern {pattern!r} is too light to take one seed in {sampling}")

    def keep_only(self, const uint64_t[::1] entries):
        """From now on, drop nearly all the seeds whose keys are not among these entries."""
        # Sixteen bits for each entry let one other key in sixteen through.
        cdef int bits = min(max((16 * len(entries)).bit_length(), 3), 64 - KEY_SHIFT)
        cdef uint8_t[::1] wanted = np.zeros(1 << bits - 3, np.uint8)
        cdef int64_t i
        cdef uint64_t key
        with nogil:
            for i in range(entries.shape[0]):
                key = entries[i] >> 64 - bits
                wanted[key >> 3] |= 1 << (key & 7)
        self.wanted, self.wanted_shift = wanted, 64 - bits

    def entries(self, Reader text, const int64_t[:, ::1] stretches):
        """The seeds that lie inside each (start, end) of the forward strand and hold no masked base."""
        cdef vector[uint64_t] entries
        cdef uint8_t[8 * BATCH + 32] bases
        cdef int64_t stretch, start, count
        with nogil:
            for stretch in range(stretches.shape[0]):
                start = stretches[stretch, 0]
                while start + self.span <= stretches[stretch, 1]:
                    count = min(<int64_t>8 * BATCH + self.span - 1, stretches[stretch, 1] - start)
                    text.read_masked(start, count, bases)
                    self.sample(bases, count, start, entries)
                    start += 8 * BATCH
        return as_array(entries.data(), entries.size(), np.uint64)

    cdef int sample(self, const uint8_t* bases, int64_t count, int64_t position,
                    vector[uint64_t]& entries) except -1 nogil:
        """Append the seeds of some bases, the first of which lies at `position`."""
        cdef uint64_t[BATCH] batch
        cdef Words words
        cdef uint64_t chosen, forward, reverse, key
        cdef int64_t first = 0, kept = 0, offset
        cdef int spare = 2 * (32 - self.span)
        memset(&words, 0, sizeof(words))
        read_on(words, bases, count)
        while first < count:
            read_on(words, bases + first + 32, count - first - 32)
            chosen = self.chosen(words)
            while chosen:
                offset, chosen = lowest_bit64(chosen), chosen & chosen - 1
                forward = <uint64_t>(words.forward >> 2 * offset) & self.pattern
                reverse = <uint64_t>(words.reverse >> 64 + spare - 2 * offset) & self.pattern
                key = min(forward, reverse)
                batch[kept] = (key ^ key >> 29) * KEYING >> KEY_SHIFT << KEY_SHIFT | <uint64_t>(reverse < forward) << 32
                batch[kept] += position + first + offset
                kept += 1
            first += 32
            if kept > BATCH - 32 or first >= count:
                entries.insert(entries.end(), &batch[0], &batch[0] + self.wanted_first(batch, kept))
                kept = 0
        return 0

    cdef inline uint64_t chosen(self, Words& words) noexcept nogil:
        """A bit for each of 32 seeds that is taken and holds no masked base.

        Each test is a parity of bases and of their partners at the seed's other end, which a mirror image shares.
        """
        cdef uint64_t spoilt = words.unknown, chosen = UINT32_MAX
        cdef int reach = 1, test
        while spoilt and reach < self.span:
            spoilt |= spoilt >> min(reach, self.span - reach)
            reach *= 2
        for test in range(self.tests):
            chosen &= self.parity(words, test) ^ self.parity(words, test + 2)
        return chosen & ~spoilt

    cdef inline uint64_t parity(self, Words& words, int number) noexcept nogil:
        cdef uint64_t plane = words.planes[number & 1]
        cdef int offset = self.mirrored[number >> 1]
        return plane >> offset ^ plane >> self.span - 1 - offset

    cdef inline int64_t wanted_first(self, uint64_t* entries, int64_t count) noexcept nogil:
        """Move the wanted entries to the front, and count them."""
        cdef int64_t i, kept = 0
        cdef uint64_t key, coming
        if self.wanted_shift == 0:
            return count
        for i in range(count):
            coming = entries[min(i + AHEAD, count - 1)] >> self.wanted_shift
            prefetch(&self.wanted[coming >> 3])
            key, entries[kept] = entries[i] >> self.wanted_shift, entries[i]
            kept += self.wanted[key >> 3] >> (key & 7) & 1
        return kept


cdef inline void read_on(Words& words, const uint8_t* bases, int64_t left) noexcept nogil:
    """Read 32 more bases, which are unknown beyond those that are left."""
    cdef uint8_t[32] tail
    if left >= 32:
        advance(words, bases)
        return
    memset(tail, UNKNOWN, 32)
    memcpy(tail, bases, max(left, <int64_t>0))
    advance(words, tail)


cdef class SampledIndex:
    """Sorted entries, and where each run of keys begins among them."""

    def __init__(self, const uint64_t[::1] entries):
        cdef int bits = max(len(entries).bit_length() - 2, 1)
        cdef int64_t i
        self.entries, self.shift = entries, 64 - bits
        self.offsets = np.zeros((<int64_t>1 << bits) + 1, np.uint32)
        with nogil:
            for i in range(entries.shape[0]):
                self.offsets[(entries[i] >> self.shift) + 1] += 1
            for i in range(1, self.offsets.shape[0]):
                self.offsets[i] += self.offsets[i - 1]

    cdef int look_up(self, vector[uint64_t]& seeds, vector[Occurrences]& found) except -1 nogil:
        """Where each seed's key lies among the entries."""
        cdef const uint64_t* entries = &self.entries[0] if self.entries.shape[0] else NULL
        cdef int64_t i, first, stop, last = seeds.size() - 1
        found.resize(seeds.size())
        for i in range(last + 1):
            prefetch(&self.offsets[seeds[min(i + 2 * AHEAD, last)] >> self.shift])
            prefetch(entries + self.offsets[seeds[min(i + AHEAD, last)] >> self.shift])
            first, stop = self.offsets[seeds[i] >> self.shift], self.offsets[(seeds[i] >> self.shift) + 1]
            found[i] = occurrences_among(entries, first, stop, seeds[i] >> KEY_SHIFT)
        return 0


cdef inline Occurrences occurrences_among(const uint64_t* entries, int64_t first, int64_t stop,
                                          uint64_t key) noexcept nogil:
    cdef const uint64_t* start
    cdef int64_t i, below = 0, equal = 0
    if stop - first > 32:
        start = lower_bound(entries + first, entries + stop, key << KEY_SHIFT)
        return Occurrences(start - entries, upper_bound(start, entries + stop, ~(~key << KEY_SHIFT)) - start)
    for i in range(first, stop):
        below += entries[i] >> KEY_SHIFT < key
        equal += entries[i] >> KEY_SHIFT == key
    return Occurrences(first + below, equal)
