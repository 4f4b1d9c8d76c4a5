"""Which windows are *alone* in one genome: no window on another diagonal covers their trimmed stretch of it."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from killick.core._bits cimport count_bits, low_bits, prefetch
from killick.genomes._packed cimport Packed, differences, letter_at, packed_view, prefetch_site
from killick.index._entries cimport as_bytes

cdef enum:
    # Cells and letters are fetched from memory this many windows before their turn.
    LOOKAHEAD = 48
    # A cell packs, from the top: the partner of the longest window that starts there, the length of the longest on
    # another diagonal, and its own length. A window too long for that is kept apart, and its cell is just TOO_LONG.
    LENGTH_BITS = 15
    TOO_LONG = 32767

# Of some windows, the furthest end and its diagonal, and the furthest end on any other diagonal.
cdef struct FurthestEnds:
    int64_t diagonal
    int64_t end
    int64_t other_end

# The longest window at a start, with the furthest ends of all the windows up to it.
cdef struct Candidate:
    int64_t start
    FurthestEnds window
    FurthestEnds rivals


cdef inline void include_window(FurthestEnds* ends, int64_t diagonal, int64_t end) noexcept nogil:
    if diagonal != ends.diagonal:
        ends.other_end = max(ends.other_end, min(end, ends.end))
    if end > ends.end:
        ends.diagonal, ends.end = diagonal, end


cdef inline void include_windows(FurthestEnds* ends, FurthestEnds others) noexcept nogil:
    include_window(ends, others.diagonal, others.end)
    ends.other_end = max(ends.other_end, others.other_end)


cdef inline bint is_covered(const FurthestEnds* ends, int64_t diagonal, int64_t end) noexcept nogil:
    """Whether one of the windows, on another diagonal than this, gets as far as `end`."""
    return diagonal != ends.diagonal or ends.other_end >= end


@cython.final
cdef class Covers:
    """Keeps a *cell* with the two longest windows for each start in a range of one genome.

    Windows that start from `forward_end` on are mirrored to the forward strand, by each genome's
    `PackedPair.mirror_sum`.
    """

    cdef const uint32_t[:, ::1] words
    cdef Packed text
    cdef int64_t min_length, first, forward_end, mirror_sum, partner_mirror_sum
    cdef uint64_t[::1] cells
    cdef unordered_map[int64_t, FurthestEnds] long_cells
    # Of all the windows in the parts that `settle` has seen.
    cdef FurthestEnds settled

    def __init__(self, words, min_length, forward_end, mirror_sum, partner_mirror_sum):
        self.words, self.text, self.min_length = words, packed_view(words), min_length
        self.forward_end, self.mirror_sum, self.partner_mirror_sum = forward_end, mirror_sum, partner_mirror_sum

    def begin(self, int64_t first, uint64_t[::1] cells):
        """Begin the range of starts from `first` on. `cells`, all 0, must reach x beyond the last that is swept."""
        self.first, self.cells = first, cells
        self.long_cells.clear()

    def add(self, const int64_t[:, ::1] windows):
        """Note windows, given as (start, partner, length), in their cells."""
        cdef int64_t i, start, partner, length, coming, last = windows.shape[0] - 1
        with nogil:
            for i in range(last + 1):
                coming = self.forward_start(&windows[min(i + LOOKAHEAD, last), 0])
                prefetch(&self.cells[coming - self.first])
                start, partner, length = self.forward_start(&windows[i, 0]), windows[i, 1], windows[i, 2]
                if start != windows[i, 0]:
                    partner = self.partner_mirror_sum - partner - length
                self.add_one(start, partner, length)

    def sweep(self, int64_t first, int64_t stop):
        """Find the inexact windows that start in [first, stop) and are alone among those. Threads may share this out.

        Returns the bytes of six int64 for each: its start, partner and length, the letters trimmed from its start,
        its trimmed length and its mismatches. With them come the furthest ends, which `settle` takes.
        """
        cdef FurthestEnds swept = FurthestEnds(0, 0, 0), window
        cdef vector[Candidate] candidates
        cdef vector[int64_t] found
        cdef Candidate* coming
        cdef int64_t start
        cdef size_t i
        with nogil:
            for start in range(first, stop):
                if self.cells[start - self.first]:
                    window = self.read(start)
                    include_windows(&swept, window)
                    if not is_covered(&swept, window.diagonal, window.end):
                        candidates.push_back(Candidate(start, window, swept))
            for i in range(candidates.size()):
                coming = &candidates[min(i + LOOKAHEAD, candidates.size() - 1)]
                prefetch_site(self.text, coming.start + coming.window.diagonal)
                self.report_if_alone(candidates[i], found)
        return as_bytes(found), (swept.diagonal, swept.end, swept.other_end)

    def settle(self, furthest_ends):
        """Take in the furthest ends of the next part along the genome, and give those of all the parts before it.

        They are the diagonal that gets furthest, its end, and the furthest end on any other.
        """
        earlier = self.settled.diagonal, self.settled.end, self.settled.other_end
        include_windows(&self.settled, FurthestEnds(furthest_ends[0], furthest_ends[1], furthest_ends[2]))
        return earlier

    cdef inline int64_t forward_start(self, const int64_t* window) noexcept nogil:
        cdef int64_t start = window[0], length = window[2]
        return start if start < self.forward_end else self.mirror_sum - start - length

    cdef int add_one(self, int64_t start, int64_t partner, int64_t length) except -1 nogil:
        cdef FurthestEnds ends = self.read(start)
        include_window(&ends, partner - start, start + length)
        cdef uint64_t best_partner = start + ends.diagonal
        cdef int64_t longest = ends.end - start, second = ends.other_end - start
        if longest >= TOO_LONG:
            self.long_cells[start] = ends
            self.cells[start - self.first] = TOO_LONG
        else:
            self.cells[start - self.first] = best_partner << (2 * LENGTH_BITS) | second << LENGTH_BITS | longest
        return 0

    cdef inline FurthestEnds read(self, int64_t start) noexcept nogil:
        cdef uint64_t cell = self.cells[start - self.first]
        if cell == TOO_LONG:
            return self.long_cells[start]
        cdef int64_t partner = cell >> (2 * LENGTH_BITS)
        cdef int64_t longest = cell & TOO_LONG, second = (cell >> LENGTH_BITS) & TOO_LONG
        return FurthestEnds(partner - start, start + longest, start + second)

    cdef int report_if_alone(self, Candidate candidate, vector[int64_t]& found) except -1 nogil:
        """Trim a candidate to matching ends, and report it if it is still alone and has a mismatch."""
        cdef FurthestEnds window = candidate.window, rivals = candidate.rivals
        cdef int64_t start = candidate.start, first = start, end = window.end, diagonal = window.diagonal
        cdef int64_t mismatches = 0, position
        while first < end and letter_at(self.text, first) != letter_at(self.text, first + diagonal):
            first += 1
            # A window that starts here may cover what is left.
            include_windows(&rivals, self.read(first))
        while first < end and letter_at(self.text, end - 1) != letter_at(self.text, end - 1 + diagonal):
            end -= 1
        if end - first < self.min_length or is_covered(&rivals, diagonal, end):
            return 0
        for position in range(first, end, 32):
            mismatches += count_bits(differences(self.text, position, position + diagonal) & low_bits(end - position))
        if mismatches:
            found.push_back(start)
            found.push_back(start + diagonal)
            found.push_back(window.end - start)
            found.push_back(first - start)
            found.push_back(end - first)
            found.push_back(mismatches)
        return 0
