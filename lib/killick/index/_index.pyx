"""The seed index's loops: positions go to cache-sized partitions by their keys' high bits, then are sorted there."""

from libc.stdint cimport UINT32_MAX, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector


cdef extern from "index.h" nogil:
    void read_digits(bint, const uint8_t*, const int32_t*, int, uint32_t, int, uint32_t*)
    int keys_within(bint, const uint32_t*, int, uint32_t, uint32_t, uint16_t*)
    void prefetch "__builtin_prefetch"(const void*, int)

cdef enum:
    LONGEST_SPAN = 64
    UNUSABLE_CLASS = 255

MAX_SPAN = LONGEST_SPAN
UNUSABLE = UNUSABLE_CLASS
NO_KEY = UINT32_MAX


cdef class KeySource:
    """Gives each of `size` positions a key below `key_count` (at most 2^31), or NO_KEY."""

    cdef void fill(self, int64_t start, int count, uint32_t* keys) noexcept nogil:
        """The keys of at most BLOCK positions, into room for BLOCK."""

    def write(self, int64_t start, uint32_t[::1] keys):
        cdef uint32_t[BLOCK] block
        cdef int64_t done = 0
        cdef int64_t i, count
        if not 0 <= start <= self.size - keys.shape[0]:
            raise IndexError("keys were asked for beyond the text")
        with nogil:
            while done < keys.shape[0]:
                count = min(BLOCK, keys.shape[0] - done)
                self.fill(start + done, count, block)
                for i in range(count):
                    keys[done + i] = block[i]
                done += count


cdef class LetterKeys(KeySource):
    """The classes of the letters at `offsets` as a number in base `radix`, or else a hash of `hash_bits` bits."""

    cdef const uint8_t[::1] letters
    cdef const uint8_t[::1] classes
    cdef const int32_t[::1] offsets
    cdef int span, hash_bits
    cdef uint32_t radix
    cdef int64_t step

    def __init__(self, letters, classes, offsets, span, radix, hash_bits, key_count, step, avx2):
        self.letters, self.classes, self.offsets, self.span = letters, classes, offsets, span
        self.radix, self.hash_bits, self.step = radix, hash_bits, step
        self.size, self.key_count, self.avx2 = len(letters), key_count, avx2

    cdef void fill(self, int64_t start, int count, uint32_t* keys) noexcept nogil:
        cdef uint8_t[BLOCK + LONGEST_SPAN] digits
        cdef const uint8_t* letters = &self.letters[start]
        cdef const uint8_t* classes = &self.classes[0]
        cdef int64_t i, needed = count + self.span - 1
        cdef int64_t present = min(needed, self.size - start)
        cdef int dropped_bits = 32 - self.hash_bits
        cdef uint8_t highest = 0
        for i in range(present):
            digits[i] = classes[letters[i]]
        for i in range(present, BLOCK + LONGEST_SPAN):
            digits[i] = UNUSABLE_CLASS
        read_digits(self.avx2, digits, &self.offsets[0], self.offsets.shape[0], self.radix, count, keys)
        if self.hash_bits:
            for i in range(count):
                keys[i] = (keys[i] ^ keys[i] >> 15) * 0x85EBCA6BU >> dropped_bits
        for i in range(needed):
            highest = max(highest, digits[i])
        if highest == UNUSABLE_CLASS:
            drop_unusable(digits, self.span, count, keys)
        if self.step > 1:
            keep_every(self.step, (self.step - start % self.step) % self.step, count, keys)


cdef void drop_unusable(const uint8_t* digits, int span, int count, uint32_t* keys) noexcept nogil:
    cdef int i, usable = 0
    for i in range(count + span - 2, -1, -1):
        usable = 0 if digits[i] == UNUSABLE_CLASS else usable + 1
        if i < count and usable < span:
            keys[i] = UINT32_MAX


cdef void keep_every(int64_t step, int64_t first, int count, uint32_t* keys) noexcept nogil:
    cdef uint32_t[BLOCK] every
    cdef int i
    for i in range(count):
        every[i] = keys[i]
        keys[i] = UINT32_MAX
    while first < count:
        keys[first] = every[first]
        first += step


def count_partitions(KeySource source, int64_t start, int64_t stop, uint32_t low, uint32_t high, int shift,
                     int64_t[::1] counts):
    """Add to `counts[(key - low) >> shift]` for each key in [low, high)."""
    cdef uint32_t[BLOCK] keys
    cdef uint16_t[BLOCK + 8] kept
    cdef int64_t i, count
    with nogil:
        while start < stop:
            count = min(BLOCK, stop - start)
            source.fill(start, count, keys)
            for i in range(keys_within(source.avx2, keys, count, low, high - low, kept)):
                counts[(keys[kept[i]] - low) >> shift] += 1
            start += count


def scatter(KeySource source, int64_t start, int64_t stop, uint32_t low, uint32_t high, int shift,
            int64_t[::1] cursors, uint64_t[::1] entries):
    """Write the entries that `count_partitions` counted, each partition's from its cursor on."""
    cdef uint32_t[BLOCK] keys
    cdef uint16_t[BLOCK + 8] kept
    cdef uint32_t key, low_bits = (1U << shift) - 1
    cdef int64_t slot, last = entries.shape[0] - 1
    cdef int64_t i, count
    with nogil:
        while start < stop:
            count = min(BLOCK, stop - start)
            source.fill(start, count, keys)
            for i in range(keys_within(source.avx2, keys, count, low, high - low, kept)):
                key = keys[kept[i]] - low
                slot = cursors[key >> shift]
                cursors[key >> shift] = slot + 1
                entries[slot] = <uint64_t>(key & low_bits) << POSITION_BITS | <uint64_t>(start + kept[i])
                # There are more partitions than streams that the processor follows by itself.
                prefetch(&entries[min(slot + 8, last)], 1)
            start += count


def sort_partition(const uint64_t[::1] entries, uint32_t first, uint32_t[::1] ends, uint32_t[::1] positions):
    """Put a partition's positions in key order from `positions[first]` on; `ends`, all 0, gets each key's end."""
    cdef int64_t i
    cdef uint32_t count
    cdef uint64_t key
    with nogil:
        for i in range(entries.shape[0]):
            ends[entries[i] >> POSITION_BITS] += 1
        for i in range(ends.shape[0]):
            count = ends[i]
            ends[i] = first
            first += count
        for i in range(entries.shape[0]):
            key = entries[i] >> POSITION_BITS
            positions[ends[key]] = <uint32_t>entries[i]
            ends[key] += 1


def keep_shared(uint64_t[::1] a, uint64_t[::1] b, int key_bits):
    """Move the entries whose keys are in both arrays to the front of each, in key order, and return their counts."""
    cdef int64_t count_a = a.shape[0], count_b = b.shape[0]
    cdef vector[uint64_t] scratch
    if count_a == 0 or count_b == 0:
        return 0, 0
    with nogil:
        count_b = keep_present(&b[0], count_b, &a[0], count_a, key_bits, scratch)
        count_a = keep_present(&a[0], count_a, &b[0], count_b, key_bits, scratch)
        scratch.resize(max(count_a, count_b))
        sort_by_bits(&a[0], count_a, POSITION_BITS, POSITION_BITS + key_bits, scratch.data())
        sort_by_bits(&b[0], count_b, POSITION_BITS, POSITION_BITS + key_bits, scratch.data())
    return count_a, count_b


cdef int64_t keep_present(uint64_t* entries, int64_t count, const uint64_t* others, int64_t other_count, int key_bits,
                          vector[uint64_t]& scratch) except -1 nogil:
    cdef int64_t i, kept = 0
    cdef uint64_t key, entry
    scratch.clear()
    scratch.resize(((<int64_t>1 << key_bits) + 63) // 64)
    cdef uint64_t* present = scratch.data()
    for i in range(other_count):
        key = others[i] >> POSITION_BITS
        present[key >> 6] |= <uint64_t>1 << (key & 63)
    for i in range(count):
        entry = entries[i]
        key = entry >> POSITION_BITS
        entries[kept] = entry
        kept += present[key >> 6] >> (key & 63) & 1
    return kept
