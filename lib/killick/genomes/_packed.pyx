"""Packing letters into the bit planes that _packed.pxd reads."""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from killick.core._bits cimport EACH_BYTE, reversed_bytes64


def pack_into(const uint8_t[::1] letters, int alphabet, bint add_reverse_strand, uint32_t[:, ::1] words):
    """Pack the letters and, if asked, their reverse complement after them.

    Letters from `alphabet` on are unusable, and so is every word that the letters do not fill whole.
    """
    cdef int64_t size = letters.shape[0], row, first, part
    cdef int plane, planes = words.shape[1] - 1
    # Adding this sets the top bit of just the unusable letters.
    cdef uint64_t overflow = (128 - alphabet) * EACH_BYTE
    cdef uint64_t[4] eights
    with nogil:
        for row in range(words.shape[0]):
            first = 32 * row
            if first + 32 <= size:
                memcpy(eights, &letters[first], 32)
            elif add_reverse_strand and size <= first and first + 32 <= 2 * size:
                for part in range(4):
                    memcpy(&eights[part], &letters[2 * size - first - 8 * part - 8], 8)
                    eights[part] = reversed_bytes64(eights[part]) ^ (3 * EACH_BYTE)
            else:
                memset(eights, alphabet, 32)
            for plane in range(planes):
                words[row, plane] = gather_bits(eights, 0, plane)
            words[row, planes] = gather_bits(eights, overflow, 7)


cdef inline uint32_t gather_bits(const uint64_t* eights, uint64_t added, int bit) noexcept nogil:
    """One bit of each of 32 bytes, after `added` is added to each eight of them."""
    cdef uint32_t bits = 0
    cdef uint64_t spread
    cdef int part
    for part in range(4):
        spread = (eights[part] + added) >> bit & EACH_BYTE
        # The product moves the eight bits into the top byte.
        bits |= <uint32_t>((spread * 0x0102040810204080ULL) >> 56) << (8 * part)
    return bits
