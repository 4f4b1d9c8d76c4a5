from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

cdef enum:
    # Keys are made this many at a time, so that they stay in the fastest cache.
    BLOCK = 2048
    # An entry is a position below this many bits, and above them the low bits of its key.
    POSITION_BITS = 36
    DIGIT_BITS = 11


cdef class KeySource:
    cdef readonly int64_t size
    cdef readonly int64_t key_count
    cdef bint avx2

    cdef void fill(self, int64_t start, int count, uint32_t* keys) noexcept nogil


cdef inline int64_t position_of(uint64_t entry) noexcept nogil:
    return entry & (<uint64_t>1 << POSITION_BITS) - 1


cdef inline int64_t group_end(const uint64_t* entries, int64_t first, int64_t count) noexcept nogil:
    """Where the sorted entries that share the key of `entries[first]` end."""
    cdef int64_t end = first + 1
    while end < count and entries[end] >> POSITION_BITS == entries[first] >> POSITION_BITS:
        end += 1
    return end


cdef inline void sort_by_bits(uint64_t* entries, int64_t count, int shift, int top, uint64_t* scratch) noexcept nogil:
    """A stable radix sort by the bits from `shift` up to `top`."""
    cdef int64_t[1 << DIGIT_BITS] cursors
    cdef uint64_t* source = entries
    cdef uint64_t* target = scratch
    cdef uint64_t entry, mask
    cdef int64_t i, total, size
    while count > 1 and shift < top:
        mask = (1 << min(<int>DIGIT_BITS, top - shift)) - 1
        for i in range(<int64_t>mask + 1):
            cursors[i] = 0
        for i in range(count):
            cursors[source[i] >> shift & mask] += 1
        total = 0
        for i in range(<int64_t>mask + 1):
            size = cursors[i]
            cursors[i] = total
            total += size
        for i in range(count):
            entry = source[i]
            size = cursors[entry >> shift & mask]
            cursors[entry >> shift & mask] = size + 1
            target[size] = entry
        source, target = target, source
        shift += DIGIT_BITS
    if source != entries:
        memcpy(entries, source, count * sizeof(uint64_t))


cdef inline bytes as_bytes(vector[int64_t]& numbers):
    return b"" if numbers.empty() else (<char*>numbers.data())[: numbers.size() * sizeof(int64_t)]
