# Which windows are alone: no window on another diagonal covers their trimmed span in one genome.

cdef enum:
    # A cell is a partner's position above the lengths of the two longest windows; longer ones are kept apart.
    LENGTH_BITS = 15
    TOO_LONG = 32767

# Of some windows, the furthest end and its diagonal, and the furthest end on any other diagonal.
cdef struct Reach:
    int64_t diagonal
    int64_t end
    int64_t other_end


cdef inline void extend(Reach* reach, int64_t diagonal, int64_t end) noexcept nogil:
    if diagonal != reach.diagonal:
        reach.other_end = max(reach.other_end, min(end, reach.end))
    if end > reach.end:
        reach.diagonal, reach.end = diagonal, end


@cython.final
cdef class Covers:
    """One cell for each start in a range of one genome. The ranges are to be swept in rising order."""

    cdef const uint32_t[:, ::1] words
    cdef Packed text
    cdef int x
    cdef int64_t min_length, first, forward_end, mirror_sum, partner_mirror_sum
    cdef uint64_t[::1] cells
    cdef unordered_map[int64_t, Reach] long_cells
    cdef Reach swept

    def __init__(self, words, x, min_length, forward_end, mirror_sum, partner_mirror_sum):
        """Windows that start from `forward_end` on are mirrored: a stretch's start and its image's end add up to a sum."""
        self.words, self.text, self.x, self.min_length = words, packed_view(words), x, min_length
        self.forward_end, self.mirror_sum, self.partner_mirror_sum = forward_end, mirror_sum, partner_mirror_sum

    def begin(self, int64_t first, uint64_t[::1] cells):
        """`cells`, all 0, must reach x beyond the last start that will be swept."""
        self.first, self.cells = first, cells
        self.long_cells.clear()

    def add(self, const int64_t[:, ::1] windows):
        cdef int64_t i, start, partner, length, last = windows.shape[0] - 1
        with nogil:
            for i in range(last + 1):
                prefetch(&self.cells[self.forward_start(&windows[min(i + LOOKAHEAD, last), 0]) - self.first])
                start, partner, length = self.forward_start(&windows[i, 0]), windows[i, 1], windows[i, 2]
                if start != windows[i, 0]:
                    partner = self.partner_mirror_sum - partner - length
                self.add_one(start, partner, length)

    cdef inline int64_t forward_start(self, const int64_t* window) noexcept nogil:
        return window[0] if window[0] < self.forward_end else self.mirror_sum - window[0] - window[2]

    cdef int add_one(self, int64_t start, int64_t partner, int64_t length) except -1 nogil:
        cdef Reach reach = self.read(start)
        extend(&reach, partner - start, start + length)
        if reach.end - start >= TOO_LONG:
            self.long_cells[start] = reach
            self.cells[start - self.first] = TOO_LONG
        else:
            self.cells[start - self.first] = (
                <uint64_t>(start + reach.diagonal) << 2 * LENGTH_BITS | reach.other_end - start << LENGTH_BITS | reach.end - start
            )
        return 0

    cdef inline Reach read(self, int64_t start) noexcept nogil:
        cdef uint64_t cell = self.cells[start - self.first]
        if cell == TOO_LONG:
            return self.long_cells[start]
        return Reach((cell >> 2 * LENGTH_BITS) - start, start + (cell & TOO_LONG), start + (cell >> LENGTH_BITS & TOO_LONG))

    cdef inline void merge(self, Reach* reach, int64_t start) noexcept nogil:
        cdef Reach cell = self.read(start)
        extend(reach, cell.diagonal, cell.end)
        reach.other_end = max(reach.other_end, cell.other_end)

    def sweep(self, int64_t first, int64_t stop):
        """The bytes of six int64 for each inexact window that is alone.

        They are its start, partner and length, the letters trimmed from its start, its trimmed length and its mismatches.
        """
        cdef vector[int64_t] found
        cdef int64_t start
        with nogil:
            for start in range(first, stop):
                if self.cells[start - self.first]:
                    self.merge(&self.swept, start)
                    self.judge(start, self.read(start), found)
        return as_bytes(found)

    cdef int judge(self, int64_t start, Reach window, vector[int64_t]& found) except -1 nogil:
        cdef Reach around = self.swept
        cdef int64_t first = start, end = window.end, mismatches = 0, position
        if window.diagonal != around.diagonal or around.other_end >= end:
            return 0
        while first < end and letter_at(self.text, first) != letter_at(self.text, first + window.diagonal):
            first += 1
            self.merge(&around, first)
        while first < end and letter_at(self.text, end - 1) != letter_at(self.text, end - 1 + window.diagonal):
            end -= 1
        if end - first < self.min_length or window.diagonal != around.diagonal or around.other_end >= end:
            return 0
        for position in range(first, end, 32):
            mismatches += bit_count(differences(self.text, position, position + window.diagonal) << max(position + 32 - end, 0))
        if mismatches:
            found.push_back(start)
            found.push_back(start + window.diagonal)
            found.push_back(window.end - start)
            found.push_back(first - start)
            found.push_back(end - first)
            found.push_back(mismatches)
        return 0
