# An *entry* of the seed index is one word: a position, and above it the low bits of that position's key.

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from killick.core._bits cimport prefetch

cdef enum:
    # Enough for six frames of two genomes of the greatest size.
    POSITION_BITS = 36
    # Bits sorted in one round: the counters then take 16 kB, and stay in the fastest cache.
    RADIX_BITS = 11
    # Entries (2 kB) that are fetched before their turn, since the processor's own fetching stops at each page's end.
    STREAM_AHEAD = 256


cdef inline int64_t position_of(uint64_t entry) noexcept nogil:
    return entry & ((<uint64_t>1 << POSITION_BITS) - 1)


cdef inline uint64_t key_of(uint64_t entry) noexcept nogil:
    return entry >> POSITION_BITS


cdef inline int64_t group_end(const uint64_t* entries, int64_t first, int64_t count) noexcept nogil:
    """Where the sorted entries that share the key of `entries[first]` end."""
    cdef int64_t end = first + 1
    while end < count and key_of(entries[end]) == key_of(entries[first]):
        end += 1
    return end


cdef inline bint next_shared(const uint64_t* a, int64_t* i, int64_t count_a, const uint64_t* b, int64_t* j,
                             int64_t count_b) noexcept nogil:
    """Move i and j on to the next key that both sorted lists have, and tell whether there is one."""
    while i[0] < count_a and j[0] < count_b:
        if key_of(a[i[0]]) < key_of(b[j[0]]):
            i[0] += 1
        elif key_of(a[i[0]]) > key_of(b[j[0]]):
            j[0] += 1
        else:
            return True
    return False


cdef inline void sort_by_bits(uint64_t* entries, int64_t count, int shift, int top, uint64_t* scratch) noexcept nogil:
    """Sort by the bits from `shift` up to `top`, keeping the order of equals (a radix sort)."""
    cdef int64_t[1 << RADIX_BITS] cursors
    cdef uint64_t* source = entries
    cdef uint64_t* target = scratch
    cdef uint64_t entry, mask, digit
    cdef int64_t i, total, size, slot
    while count > 1 and shift < top:
        mask = (1 << min(<int>RADIX_BITS, top - shift)) - 1
        for digit in range(mask + 1):
            cursors[digit] = 0
        for i in range(count):
            prefetch(source + i + STREAM_AHEAD)
            cursors[source[i] >> shift & mask] += 1
        total = 0
        for digit in range(mask + 1):
            size = cursors[digit]
            cursors[digit] = total
            total += size
        for i in range(count):
            entry = source[i]
            digit = entry >> shift & mask
            slot = cursors[digit]
            cursors[digit] = slot + 1
            target[slot] = entry
        source, target = target, source
        shift += RADIX_BITS
    if source != entries:
        memcpy(entries, source, count * sizeof(uint64_t))


cdef inline bytes as_bytes(vector[int64_t]& numbers):
    """What a search of entries found, in a form that NumPy reads without a Python object for each number."""
    if numbers.empty():
        return b""
    return (<char*>numbers.data())[: numbers.size() * sizeof(int64_t)]
