"""Packing letters into bit planes, and making seed keys from the planes."""

from libc.stdint cimport UINT32_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from killick.index._index cimport BLOCK, KeySource


cdef extern from "packed.h" nogil:
    void absorb(bint, const uint32_t*, int64_t, int64_t, int64_t, uint32_t, uint32_t, bint, uint32_t*)
    void finish_hashes(bint, uint32_t*, const uint32_t*, int64_t, int)
    uint64_t reversed_bytes "__builtin_bswap64"(uint64_t)

cdef extern from *:
    const uint64_t ONES "0x0101010101010101ULL"


def pack_into(const uint8_t[::1] letters, int alphabet, bint add_mirror, uint32_t[:, ::1] words):
    """Pack the letters and, if asked, their reverse complement after them. Words that are not filled whole are unusable."""
    cdef int64_t size = letters.shape[0], block, first, part
    cdef int planes = words.shape[1] - 1
    cdef uint64_t[4] eights
    with nogil:
        for block in range(words.shape[0]):
            first = 32 * block
            if first + 32 <= size:
                memcpy(eights, &letters[first], 32)
            elif add_mirror and size <= first and first + 32 <= 2 * size:
                for part in range(4):
                    memcpy(&eights[part], &letters[2 * size - first - 8 * part - 8], 8)
                    eights[part] = reversed_bytes(eights[part]) ^ 3 * ONES
            else:
                memset(eights, alphabet, 32)
            for part in range(planes):
                words[block, part] = gather_bits(eights, 0, part)
            words[block, planes] = gather_bits(eights, (128 - alphabet) * ONES, 7)


cdef inline uint32_t gather_bits(const uint64_t* eights, uint64_t added, int bit) noexcept nogil:
    """One bit of each of 32 bytes. The product moves the eight bits of a word into its top byte."""
    cdef uint32_t bits = 0
    cdef int part
    for part in range(4):
        bits |= <uint32_t>((eights[part] + added >> bit & ONES) * 0x0102040810204080ULL >> 56) << 8 * part
    return bits


cdef class PackedKeys(KeySource):
    """Keys of the letters in some (offset, length) fields, for each position that begins `span` usable letters.

    A key has `key_bits` bits, and is a hash if the letters have more. If `mirror_sum` is not 0, a word of one field
    shares its key with its reverse complement, which is at `mirror_sum - position`.
    """

    cdef const uint32_t[:, ::1] words
    cdef const int32_t[:, ::1] fields
    cdef Packed text
    cdef int64_t span, mirror_sum
    cdef int key_bits
    cdef bint hashed

    def __init__(self, words, fields, span, key_bits, mirror_sum, avx2):
        self.words, self.fields, self.span, self.mirror_sum = words, fields, span, mirror_sum
        self.text = packed_view(words)
        letter_bits = self.text.planes * int(fields[:, 1].sum())
        self.hashed = letter_bits > key_bits or mirror_sum != 0
        self.key_bits = key_bits if self.hashed else letter_bits
        self.size, self.key_count, self.avx2 = 32 * len(words), <int64_t>1 << self.key_bits, avx2

    cdef void fill(self, int64_t start, int count, uint32_t* keys) noexcept nogil:
        cdef uint32_t[BLOCK] mirrored
        self.read_fields(start, count, keys)
        if self.mirror_sum:
            self.read_fields(self.mirror_sum - (start + count - 1), count, mirrored)
        if self.hashed:
            finish_hashes(self.avx2, keys, &mirrored[0] if self.mirror_sum else <uint32_t*>NULL, count, 32 - self.key_bits)
        self.drop_unusable(start, count, keys)

    cdef void read_fields(self, int64_t start, int count, uint32_t* keys) noexcept nogil:
        cdef int64_t planes = self.text.planes, steps = self.fields.shape[0] * planes, step
        cdef uint32_t factor
        memset(keys, 0, BLOCK * sizeof(uint32_t))
        for step in range(steps):
            if self.hashed:
                factor = 0x85EBCA6BU if step & 1 else 0x9E3779B1U
            else:
                # Room for the next step's bits.
                factor = 1U << self.fields[(step + 1) // planes, 1] if step + 1 < steps else 1
            absorb(self.avx2, self.text.words + step % planes, planes + 1, start + self.fields[step // planes, 0], count,
                   UINT32_MAX >> 32 - self.fields[step // planes, 1], factor, self.hashed, keys)

    cdef void drop_unusable(self, int64_t start, int64_t count, uint32_t* keys) noexcept nogil:
        cdef int64_t first, letter, dropped = 0, reach = count + self.span - 1
        cdef const uint32_t* word = words_at(self.text, start) + self.text.planes
        cdef uint32_t unusable
        for first in range(-(start & 31), reach, 32):
            unusable = word[0]
            word += self.text.planes + 1
            while unusable:
                letter = first + lowest_bit(unusable)
                unusable &= unusable - 1
                dropped = max(dropped, letter - self.span + 1)
                while dropped < min(letter + 1, count):
                    keys[dropped] = UINT32_MAX
                    dropped += 1
