"""From sequence text to codes."""

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

# A table entry holds a code in its low four bits and, above them, a kind that is counted. Kind 0 is not.
cdef enum:
    LAST_LETTER_KIND = 3
    STOP_KIND = 7


def encode(const uint8_t[::1] text, Py_ssize_t start, const uint8_t[::1] table, uint8_t[::1] codes, int64_t[::1] counts):
    """Encode `text` from `start` up to a byte of the stop kind. Returns where that is, and the number of codes."""
    if not (0 <= start <= text.shape[0] <= codes.shape[0] and table.shape[0] == 256 and counts.shape[0] == 16):
        raise ValueError("buffers of the wrong size")
    cdef Py_ssize_t at = start, filled = 0, size = text.shape[0], i
    cdef uint8_t entry, kind
    cdef uint8_t group[8]
    cdef uint64_t word
    with nogil:
        while at < size:
            while at + 8 <= size:
                for i in range(8):
                    group[i] = table[text[at + i]]
                memcpy(&word, group, 8)
                if word & 0xF0F0F0F0F0F0F0F0ULL:
                    break
                memcpy(&codes[filled], &word, 8)
                at += 8
                filled += 8
            kind = 0
            while at < size and kind == 0:
                entry = table[text[at]]
                kind = entry >> 4
                if kind == STOP_KIND:
                    size = at
                    break
                codes[filled] = entry & 15
                filled += kind <= LAST_LETTER_KIND
                if kind:
                    counts[kind] += 1
                at += 1
    return at, filled
