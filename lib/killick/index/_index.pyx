"""The seed index's loops: give each position a key, scatter the positions to partitions by it, and sort them there."""

from libc.stdint cimport UINT32_MAX, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from killick.core._bits cimport lowest_bit, prefetch
from killick.genomes._packed cimport PROTEIN_PLANES, Packed, packed_view, words_at
from killick.index._entries cimport POSITION_BITS, STREAM_AHEAD, key_of, sort_by_bits


cdef extern from "index.h" nogil:
    void read_digits(bint, const uint8_t*, const int32_t*, int, uint32_t, int, uint32_t*)
    int keys_within(bint, const uint32_t*, int, uint32_t, uint32_t, uint16_t*)
    void prefetch_for_writing "__builtin_prefetch"(const void*, int)

cdef extern from "packed_keys.h" nogil:
    cdef struct KeyStep:
        uint32_t first_bit, mask, factor
    void build_keys(bint, const uint8_t*, const KeyStep*, int64_t, int64_t, uint32_t*)
    void finish_keys(bint, uint32_t*, const uint32_t*, int64_t, uint32_t, int)

cdef extern from *:
    # Odd multipliers that mix a word's bits well, known from MurmurHash3 and from Fibonacci hashing.
    const uint32_t MURMUR_FACTOR "0x85EBCA6BU"
    const uint32_t GOLDEN_FACTOR "0x9E3779B1U"

cdef enum:
    # Keys are made this many at a time, so that they stay in the fastest cache.
    BATCH = 2048
    # Letters: the longest pattern of a `LetterKeys`.
    LONGEST_SPAN = 64
    UNUSABLE_CLASS = 255
    # Words that hold one plane of a batch, with the longest packed seed (512 letters) and what is read beyond it.
    PLANE_WORDS = (BATCH + 512) // 32 + 2
    # Letters: the most that a `KeyStep` reads, counted from the start of a byte.
    STEP_LETTERS = 25

MAX_SPAN = LONGEST_SPAN
UNUSABLE = UNUSABLE_CLASS
NO_KEY = UINT32_MAX


cdef class KeySource:
    """Gives each of `size` positions a key below `key_count` (at most 2^31), or NO_KEY."""

    cdef readonly int64_t size
    cdef readonly int64_t key_count
    cdef bint vectors

    cdef void fill(self, int64_t start, int count, uint32_t* keys) noexcept nogil:
        """Write the keys of at most BATCH positions into room for BATCH."""

    def write(self, int64_t start, uint32_t[::1] keys):
        """Fill `keys` with those of the positions from `start` on."""
        cdef uint32_t[BATCH] batch
        cdef int64_t done = 0
        cdef int64_t i, count
        if not 0 <= start <= self.size - keys.shape[0]:
            raise IndexError("keys were asked for beyond the text")
        with nogil:
            while done < keys.shape[0]:
                count = min(BATCH, keys.shape[0] - done)
                self.fill(start + done, count, batch)
                for i in range(count):
                    keys[done + i] = batch[i]
                done += count


cdef class LetterKeys(KeySource):
    """Keys of a text with a byte for each letter: the classes of those at `offsets`, as a number in base `radix`."""

    cdef const uint8_t[::1] letters
    cdef const uint8_t[::1] classes
    cdef const int32_t[::1] offsets
    cdef int span
    cdef uint32_t radix
    cdef int64_t step

    def __init__(self, letters, classes, offsets, span, radix, key_count, step, vectors):
        self.letters, self.classes, self.offsets, self.span = letters, classes, offsets, span
        self.radix, self.step = radix, step
        self.size, self.key_count, self.vectors = len(letters), key_count, vectors

    cdef void fill(self, int64_t start, int count, uint32_t* keys) noexcept nogil:
        cdef uint8_t[BATCH + LONGEST_SPAN] digits
        cdef const uint8_t* letters = &self.letters[start]
        cdef const uint8_t* classes = &self.classes[0]
        cdef int64_t i, first_multiple, needed = count + self.span - 1
        cdef int64_t present = min(needed, self.size - start)
        cdef uint8_t highest = 0
        for i in range(present):
            digits[i] = classes[letters[i]]
        for i in range(present, BATCH + LONGEST_SPAN):
            digits[i] = UNUSABLE_CLASS
        read_digits(self.vectors, digits, &self.offsets[0], self.offsets.shape[0], self.radix, count, keys)
        for i in range(needed):
            highest = max(highest, digits[i])
        if highest == UNUSABLE_CLASS:
            drop_unusable(digits, self.span, count, keys)
        if self.step > 1:
            first_multiple = (self.step - start % self.step) % self.step
            keep_every(self.step, first_multiple, count, keys)


cdef void drop_unusable(const uint8_t* digits, int span, int count, uint32_t* keys) noexcept nogil:
    """Take the key from each position whose span holds an unusable letter."""
    cdef int i, usable = 0
    for i in range(count + span - 2, -1, -1):
        usable = 0 if digits[i] == UNUSABLE_CLASS else usable + 1
        if i < count and usable < span:
            keys[i] = UINT32_MAX


cdef void keep_every(int64_t step, int64_t first, int count, uint32_t* keys) noexcept nogil:
    """Take the key from all positions but `first` and every `step`-th after it."""
    cdef uint32_t[BATCH] every
    cdef int i
    for i in range(count):
        every[i] = keys[i]
        keys[i] = UINT32_MAX
    while first < count:
        keys[first] = every[first]
        first += step


cdef class PackedKeys(KeySource):
    """Keys of a packed text: the letters in some (offset, length) fields, where `span` usable letters begin.

    A key has `key_bits` bits, and is a hash if the letters have more. If `mirror_sum` is not 0, a word of one field
    shares its key with its reverse complement, which is at `mirror_sum - position`.
    """

    cdef const uint32_t[:, ::1] words
    cdef Packed text
    cdef vector[KeyStep] steps
    cdef int64_t span, mirror_sum
    cdef int key_bits
    cdef readonly bint hashed

    def __init__(self, words, fields, span, key_bits, mirror_sum, vectors):
        self.words, self.text, self.span, self.mirror_sum = words, packed_view(words), span, mirror_sum
        letter_bits = self.text.planes * sum([length for _, length in fields])
        self.hashed = letter_bits > key_bits or mirror_sum != 0
        self.key_bits = key_bits if self.hashed else letter_bits
        self.size, self.key_count, self.vectors = 32 * len(words), <int64_t>1 << self.key_bits, vectors
        for offset, length in fields:
            self.add_steps(offset, offset + length)

    cdef int add_steps(self, int first, int stop) except -1:
        """Add the letters from `first` up to `stop` to the key, plane by plane."""
        cdef int plane, length
        cdef uint32_t factor = 1
        while first < stop:
            length = min(stop - first, STEP_LETTERS - first % 8)
            for plane in range(self.text.planes):
                if self.hashed:
                    factor = MURMUR_FACTOR if self.steps.size() & 1 else GOLDEN_FACTOR
                elif not self.steps.empty():
                    # The step before makes room for this one's bits.
                    self.steps.back().factor = 1U << length
                self.steps.push_back(KeyStep(32 * PLANE_WORDS * plane + first, (1U << length) - 1, factor))
            first += length
        return 0

    cdef void fill(self, int64_t start, int count, uint32_t* keys) noexcept nogil:
        cdef uint32_t[BATCH] room
        cdef uint32_t* mirrored = NULL
        self.read_fields(start, count, keys)
        if self.mirror_sum:
            mirrored = room
            self.read_fields(self.mirror_sum - (start + count - 1), count, mirrored)
        if self.hashed:
            finish_keys(self.vectors, keys, mirrored, count, GOLDEN_FACTOR, 32 - self.key_bits)
        self.drop_unusable(start, count, keys)

    cdef void read_fields(self, int64_t start, int count, uint32_t* keys) noexcept nogil:
        """Copy each plane from `start` on into one run of bits, and build the keys from those."""
        cdef uint32_t[PROTEIN_PLANES * PLANE_WORDS] bits
        cdef uint32_t[PLANE_WORDS + 1] unshifted
        cdef int64_t plane, word, words = (count + self.span) // 32 + 2, stride = self.text.planes + 1
        cdef const uint32_t* first = words_at(self.text, start)
        cdef uint32_t* run
        cdef int skipped = start & 31
        for plane in range(self.text.planes):
            for word in range(words + 1):
                unshifted[word] = first[word * stride + plane]
            # As a loop of its own, this is vectorised. The later word is shifted in two steps: 32 at once is undefined.
            run = &bits[plane * PLANE_WORDS]
            for word in range(words):
                run[word] = unshifted[word] >> skipped | unshifted[word + 1] << 1 << (31 - skipped)
        build_keys(self.vectors, <const uint8_t*>bits, self.steps.data(), self.steps.size(), count, keys)

    cdef void drop_unusable(self, int64_t start, int64_t count, uint32_t* keys) noexcept nogil:
        """Take the key from each position whose span holds an unusable letter."""
        cdef int64_t first, letter, dropped = 0, letters_read = count + self.span - 1
        cdef const uint32_t* word = words_at(self.text, start) + self.text.planes
        cdef uint32_t unusable
        for first in range(-(start & 31), letters_read, 32):
            unusable = word[0]
            word += self.text.planes + 1
            while unusable:
                letter = first + lowest_bit(unusable)
                unusable &= unusable - 1
                dropped = max(dropped, letter - self.span + 1)
                while dropped < min(letter + 1, count):
                    keys[dropped] = UINT32_MAX
                    dropped += 1


def count_partitions(KeySource source, int64_t start, int64_t stop, uint32_t low, uint32_t high, int shift,
                     int64_t[::1] counts):
    """Count the keys in [low, high) by partition, in `counts[(key - low) >> shift]`."""
    cdef uint32_t[BATCH] keys
    cdef uint16_t[BATCH + 8] kept
    cdef int64_t i, count
    with nogil:
        while start < stop:
            count = min(BATCH, stop - start)
            source.fill(start, count, keys)
            for i in range(keys_within(source.vectors, keys, count, low, high - low, kept)):
                counts[(keys[kept[i]] - low) >> shift] += 1
            start += count


def scatter(KeySource source, int64_t start, int64_t stop, uint32_t low, uint32_t high, int shift,
            int64_t[::1] cursors, uint64_t[::1] entries):
    """Write the entries that `count_partitions` counted, each partition's from its cursor on."""
    cdef uint32_t[BATCH] keys
    cdef uint16_t[BATCH + 8] kept
    cdef uint32_t key, low_bits = (1U << shift) - 1
    cdef int64_t slot, last = entries.shape[0] - 1
    cdef int64_t i, count
    with nogil:
        while start < stop:
            count = min(BATCH, stop - start)
            source.fill(start, count, keys)
            for i in range(keys_within(source.vectors, keys, count, low, high - low, kept)):
                key = keys[kept[i]] - low
                slot = cursors[key >> shift]
                cursors[key >> shift] = slot + 1
                entries[slot] = <uint64_t>(key & low_bits) << POSITION_BITS | <uint64_t>(start + kept[i])
                # There are more partitions than streams that the processor follows by itself.
                prefetch_for_writing(&entries[min(slot + 8, last)], 1)
            start += count


def sort_partition(const uint64_t[::1] entries, uint32_t first, uint32_t[::1] ends, uint32_t[::1] positions):
    """Put a partition's positions in key order from `positions[first]` on; `ends`, all 0, gets each key's end."""
    cdef int64_t i
    cdef uint32_t count, slot
    cdef uint64_t key
    with nogil:
        for i in range(entries.shape[0]):
            prefetch(&entries[0] + i + STREAM_AHEAD)
            # The positions are written in no order, so their memory is fetched beforehand.
            prefetch_for_writing(&positions[first + i], 1)
            ends[key_of(entries[i])] += 1
        for i in range(ends.shape[0]):
            count = ends[i]
            ends[i] = first
            first += count
        for i in range(entries.shape[0]):
            key = key_of(entries[i])
            slot = ends[key]
            ends[key] = slot + 1
            positions[slot] = <uint32_t>entries[i]


def sort_shared(uint64_t[::1] a, uint64_t[::1] b, int key_bits):
    """Move the entries whose keys may be in both arrays to the front of each, in key order, and return their counts."""
    cdef int64_t count_a = a.shape[0], count_b = b.shape[0]
    cdef vector[uint64_t] scratch
    if count_a == 0 or count_b == 0:
        return 0, 0
    with nogil:
        # With more entries than keys on both sides, too few would be dropped to pay for the test.
        if min(count_a, count_b) >> key_bits == 0:
            count_b = keep_present(&b[0], count_b, &a[0], count_a, key_bits, scratch)
            count_a = keep_present(&a[0], count_a, &b[0], count_b, key_bits, scratch)
        scratch.resize(max(count_a, count_b))
        sort_by_bits(&a[0], count_a, POSITION_BITS, POSITION_BITS + key_bits, scratch.data())
        sort_by_bits(&b[0], count_b, POSITION_BITS, POSITION_BITS + key_bits, scratch.data())
    return count_a, count_b


cdef int64_t keep_present(uint64_t* entries, int64_t count, const uint64_t* others, int64_t other_count, int key_bits,
                          vector[uint64_t]& scratch) except -1 nogil:
    """Move the entries whose keys are among the `others` to the front, and count them."""
    cdef int64_t i, kept = 0
    cdef uint64_t key, entry
    scratch.clear()
    scratch.resize(((<int64_t>1 << key_bits) + 63) // 64)
    cdef uint64_t* present = scratch.data()
    for i in range(other_count):
        prefetch(others + i + STREAM_AHEAD)
        key = key_of(others[i])
        present[key >> 6] |= <uint64_t>1 << (key & 63)
    for i in range(count):
        prefetch(entries + i + STREAM_AHEAD)
        entry = entries[i]
        key = key_of(entry)
        entries[kept] = entry
        kept += (present[key >> 6] >> (key & 63)) & 1
    return kept
