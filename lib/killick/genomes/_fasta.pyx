"""From sequence text to codes."""

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from killick.core._bits cimport EACH_BYTE

# A table entry holds a code in its low four bits and a kind above them. Those but 0 are counted.
cdef enum:
    LAST_LETTER_KIND = 3
    STOP_KIND = 7
    GROUP = 8


def encode(
    const uint8_t[::1] text, Py_ssize_t start, const uint8_t[::1] table, uint8_t[::1] codes, int64_t[::1] counts
):
    """Encode `text` from `start` up to a byte of the stop kind. Returns where that is, and the number of codes."""
    if not (0 <= start <= text.shape[0] <= codes.shape[0] and table.shape[0] == 256 and counts.shape[0] == 16):
        raise ValueError("buffers of the wrong size")
    if start == text.shape[0]:
        return start, 0
    cdef const uint8_t* source = &text[0]
    cdef const uint8_t* entries = &table[0]
    cdef uint8_t* target = &codes[0]
    cdef Py_ssize_t at = start, filled = 0, size = text.shape[0], plain
    cdef uint64_t lower_case_mark = EACH_BYTE * entries[c'a']
    cdef uint8_t entry, kind
    with nogil:
        while at < size:
            while at + GROUP <= size and _copy_bases(source + at, lower_case_mark, target + filled):
                at += GROUP
                filled += GROUP
            if at == size:
                break
            if at + GROUP <= size:
                plain = _copy_plain(source + at, entries, target + filled)
                at += plain
                filled += plain
                if plain == GROUP:
                    continue
            entry = entries[source[at]]
            kind = entry >> 4
            if kind == STOP_KIND:
                break
            target[filled] = entry & 15
            filled += kind <= LAST_LETTER_KIND
            counts[kind] += 1
            at += 1
    return at, filled


cdef inline bint _copy_bases(const uint8_t* source, uint64_t lower_case_mark, uint8_t* target) noexcept nogil:
    """Eight letters at once, if all are A, C, G or T. Two bits of each give its code, and the code must spell it."""
    cdef uint64_t letters, low, high, codes
    memcpy(&letters, source, GROUP)
    codes = (letters >> 1 ^ letters >> 2) & 3 * EACH_BYTE
    low, high = codes & EACH_BYTE, codes >> 1 & EACH_BYTE
    if letters & 0xDF * EACH_BYTE != c'A' * EACH_BYTE + 2 * low + 6 * high + 11 * (low & high):
        return False
    codes |= letters >> 2 & lower_case_mark
    memcpy(target, &codes, GROUP)
    return True


cdef inline Py_ssize_t _copy_plain(const uint8_t* source, const uint8_t* entries, uint8_t* target) noexcept nogil:
    """Up to GROUP letters of kind 0. The fixed count lets the compiler unroll the loop."""
    cdef Py_ssize_t i
    cdef uint8_t entry
    for i in range(GROUP):
        entry = entries[source[i]]
        if entry > 15:
            return i
        target[i] = entry
    return GROUP
