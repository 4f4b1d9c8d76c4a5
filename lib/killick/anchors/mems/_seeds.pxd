from libc.stdint cimport int64_t, uint8_t, uint32_t

from killick.genomes._packed cimport Packed

cdef enum:
    # Occurrences are fetched from memory this many before their turn.
    LOOKAHEAD = 16

# A packed text with its `SeedIndex`. `stride`, `lead` and `width` (bases to a letter) are those of its `Text`.
cdef struct IndexedText:
    Packed text
    int64_t stride, lead
    int width
    const uint32_t* offsets
    const uint32_t* positions
    int64_t position_count

# The rising positions of one seed in one text.
cdef struct Occurrences:
    const uint32_t* at
    int64_t count


cdef class SharedSeeds:
    # What the pointers below point into.
    cdef object arrays
    cdef IndexedText a, b
    cdef int seed_length
    cdef bint exact_keys
    # A bit for each position of A, set where a seed is skipped.
    cdef uint8_t[::1] skipped

    cdef int visit(self, Occurrences in_a, Occurrences in_b) except -1 nogil


cdef inline bint is_reverse(const IndexedText* side, int64_t position) noexcept nogil:
    return position >= side.width * side.stride


cdef inline int64_t base_start(const IndexedText* side, int64_t position, int64_t length) noexcept nogil:
    """The first forward-strand base of the `length` letters at `position`, as a position in the genome's codes."""
    cdef bint reverse = is_reverse(side, position)
    if side.width == 1:
        return 2 * side.stride - position - length if reverse else position
    cdef int64_t index = position - reverse * side.width * side.stride
    cdef int phase = (index >= side.stride) + (index >= 2 * side.stride)
    index -= phase * side.stride
    cdef int64_t first_letter = side.stride - index - length if reverse else index
    return (first_letter - side.lead) * side.width + phase
