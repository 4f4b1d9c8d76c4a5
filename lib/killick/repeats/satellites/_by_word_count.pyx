"""Finding tandem arrays by their recurring words, and the x-mismatch anchors that they put in doubt."""

from libc.stdint cimport UINT64_MAX, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from killick.genomes._packed cimport (
    DNA_PLANES, NO_LETTER, Packed, as_dna, letter_at, packed_view, plane_at, unusable_at
)

cdef enum:
    # Letters in a word: enough that it hardly ever recurs within LONGEST_PERIOD by chance.
    WORD_BASES = 16
    WORD_RESIDUES = 6
    # Letters between two copies of a word. Copies further apart are scattered, not tandem.
    LONGEST_PERIOD = 4096
    # Letters. An array goes on across this many in which no word recurs, so that a few mutations do not cut it.
    LONGEST_GAP = 64
    # The table of recent words has four slots for each word of the longest period.
    TABLE_BITS = 14

cdef struct RecentWord:
    uint64_t letters
    int64_t position
    # Its copies in the present array.
    int64_t count


def tandem_arrays(const uint32_t[:, ::1] words, int64_t first, int64_t stop, int64_t cap):
    """The starts and ends, in turn, of the tandem arrays in which some word occurs more than `cap` times."""
    cdef Packed text = packed_view(words)
    cdef vector[int64_t] bounds
    with nogil:
        if text.planes == DNA_PLANES:
            find_arrays(as_dna(text), WORD_BASES, first, stop, cap, bounds)
        else:
            find_arrays(text, WORD_RESIDUES, first, stop, cap, bounds)
    return bounds


cdef inline int find_arrays(Packed text, int word_length, int64_t first, int64_t stop, int64_t cap,
                            vector[int64_t]& bounds) except -1 nogil:
    cdef vector[RecentWord] recent
    cdef RecentWord* word
    cdef int64_t position, plane, array_start = first, array_end = first - LONGEST_GAP - 1
    cdef uint64_t letters, word_mask = (1 << word_length) - 1
    cdef bint is_listed
    recent.resize(1 << TABLE_BITS, RecentWord(UINT64_MAX, 0, 0))
    for position in range(first, stop):
        if unusable_at(text, position) & word_mask:
            continue
        letters = 0
        for plane in range(text.planes):
            letters = letters << word_length | (plane_at(text, plane, position) & word_mask)
        word = &recent[slot_of(letters)]
        if word.letters != letters or position - word.position > LONGEST_PERIOD:
            word[0] = RecentWord(letters, position, 1)
            continue
        if position > array_end + LONGEST_GAP:
            # A new array begins with the word's first copy, unless that lies in the array before.
            array_start = word.position if word.position > array_end else position
        word.count = word.count + 1 if word.position >= array_start else 2
        word.position = position
        array_end = position + word_length
        is_listed = not bounds.empty() and bounds[bounds.size() - 2] == array_start
        if is_listed:
            bounds[bounds.size() - 1] = array_end
        elif word.count > cap:
            bounds.push_back(array_start)
            bounds.push_back(array_end)
    return 0


cdef inline uint64_t slot_of(uint64_t letters) noexcept nogil:
    """A word's slot in the table, by Fibonacci hashing."""
    return (letters * 0x9E3779B97F4A7C15ULL) >> (64 - TABLE_BITS)


def mark_certain(const uint32_t[:, ::1] words, vector[int64_t] bounds, int x, const int64_t[:, ::1] rows,
                 uint8_t[::1] certain):
    """Mark each (position, partner, length, mismatches) unless a window that holds it could end in a satellite."""
    cdef Packed text = packed_view(words)
    cdef int64_t i, p, q, last, spare_mismatches
    with nogil:
        for i in range(rows.shape[0]):
            p, q = rows[i, 0], rows[i, 1]
            last, spare_mismatches = rows[i, 2] - 1, x - rows[i, 3]
            certain[i] = (
                stays_clear(text, bounds, p, q, -1, spare_mismatches)
                and stays_clear(text, bounds, p + last, q + last, 1, spare_mismatches)
            )


cdef bint stays_clear(Packed text, const vector[int64_t]& bounds, int64_t p, int64_t q, int step,
                      int64_t spare_mismatches) noexcept nogil:
    """Whether a diagonal uses up its spare mismatches, or ends, before it meets a satellite."""
    while not (in_satellite(bounds, p) or in_satellite(bounds, q)):
        spare_mismatches -= letter_at(text, p) != letter_at(text, q)
        if spare_mismatches < 0 or letter_at(text, p) == NO_LETTER or letter_at(text, q) == NO_LETTER:
            return True
        p, q = p + step, q + step
    return False
