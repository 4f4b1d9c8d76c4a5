"""X-drop dynamic programming in a band that follows the alignment."""

from libc.string cimport memcpy
from libcpp.algorithm cimport reverse


cdef extern from "band.h" nogil:
    const int GROUP
    const int16_t DEAD

    cdef struct Band:
        int16_t* scores
        int16_t* vertical
        const uint8_t* letters
        int gap_open, gap_extend, first, last, limit, floor, best

    int fill_row(bint, Band&, const int8_t*, int16_t*)

cdef enum:
    IMPASSABLE = MATRIX - 1
    HIGHEST_SCORE = 11
    # Letters are read this many at a time, since most extensions end soon.
    READ_AHEAD = 128


cdef class Aligner:
    """One thread's working space for aligning two texts by one `Scheme`."""

    def __init__(self, scheme, Reader a, Reader b, bint vectors):
        self.a, self.b, self.vectors, self.alphabet = a, b, vectors, scheme.alphabet
        self.gap_open, self.gap_extend = scheme.gap_open, scheme.gap_extend
        cdef const int8_t[:, ::1] matrix = scheme.matrix
        memcpy(self.matrix, &matrix[0, 0], sizeof(self.matrix))
        cdef int column
        for column in range(SIDE + 16):
            self.scores[column] = self.vertical[column] = DEAD

    cdef int xdrop(self, Box box, int drop, int goal) except -1 nogil:
        """The best score of the paths from the box's corner that never fall `drop` below the best so far.

        Stops at a record's end, or early on reaching `goal`. Sets `best`, and `reached_edge` if the box was too small.
        """
        cdef Band band
        cdef Cell best = Cell(0, 0, 0)
        cdef int row, column, used, rows_read = 0, columns_read = 0, widest = 0
        cdef int reach = min(max(drop - self.gap_open, 0) // self.gap_extend + 1, box.columns)
        cdef uint8_t letter
        band.scores, band.vertical, band.letters = self.scores, self.vertical, self.letters
        band.gap_open, band.gap_extend = self.gap_open, self.gap_extend
        band.first, band.last, band.limit = 0, reach // GROUP, box.columns // GROUP
        used = GROUP * (band.last + 1)
        if self.cells.size() < 4 * SIDE:
            self.cells.resize(4 * SIDE)
        for column in range(used):
            self.cells[column] = self.scores[column] = -self.gap_open - column * self.gap_extend if column else 0
        self.letters[0] = IMPASSABLE
        self.row_starts[0], self.row_columns[0], self.row_starts[1] = 0, 0, used
        row = 0
        while row < box.rows and band.first <= band.last and best.score < goal:
            if row == rows_read:
                read_along(self.a, box.a + row * box.step, box.step, READ_AHEAD, &self.row_letters[row])
                rows_read += READ_AHEAD
            letter = self.row_letters[row]
            if letter > self.alphabet:
                break
            row += 1
            # A row can reach no further than a gap from the last one's edge.
            column = min(GROUP * (band.last + 3) + reach + HIGHEST_SCORE, GROUP * (band.limit + 1) - 1)
            while columns_read < column:
                self.read_columns(box, columns_read)
                columns_read += READ_AHEAD
            if self.cells.size() < <size_t>(used + SIDE + GROUP):
                self.cells.resize(2 * self.cells.size())
            band.floor = best.score - drop
            self.row_columns[row] = GROUP * band.first
            used += GROUP * fill_row(self.vectors, band, self.matrix[letter], &self.cells[used])
            self.row_starts[row + 1] = used
            widest = max(widest, GROUP * (band.last + 1))
            if band.best > best.score:
                best.row, best.score = row, band.best
        self.rows_filled = row
        self.reached_edge = row == box.rows or widest > box.columns
        for column in range(GROUP * band.first, GROUP * (band.last + 1)):
            self.scores[column] = self.vertical[column] = DEAD
        best.column = self.row_columns[best.row]
        while self.score_at(best.row, best.column) != best.score:
            best.column += 1
        self.best = best
        return best.score

    cdef void read_columns(self, Box box, int done) noexcept nogil:
        """Read more of B. From the end of the record or of the box on, it is impassable."""
        cdef uint8_t* letters = &self.letters[done + 1]
        cdef bint has_ended = done and self.letters[done] == IMPASSABLE
        cdef int i, usable = 0 if has_ended else min(<int>READ_AHEAD, box.columns - done)
        cdef uint8_t highest = 0
        read_along(self.b, box.b + done * box.step, box.step, READ_AHEAD, letters)
        for i in range(READ_AHEAD):
            highest = max(highest, letters[i])
        for i in range(usable if highest > self.alphabet else 0):
            if letters[i] > self.alphabet:
                usable = i
                break
        for i in range(max(usable, 0), READ_AHEAD):
            letters[i] = IMPASSABLE

    cdef int score_at(self, int row, int column) noexcept nogil:
        """A cell of the latest extension, or NO_PATH."""
        if row > self.rows_filled or column < self.row_columns[row]:
            return NO_PATH
        cdef int index = self.row_starts[row] + column - self.row_columns[row]
        return self.cells[index] if index < self.row_starts[row + 1] else NO_PATH

    cdef int trace(self, Cell end, vector[Block]& blocks) except -1 nogil:
        """Append the latest extension's path from `end` back to the corner, as offsets from the corner."""
        cdef int row = end.row, column = end.column, score, run, gap
        while row and column:
            run = 0
            score = self.score_at(row, column)
            while row and column and score == (
                self.score_at(row - 1, column - 1) + self.matrix[self.row_letters[row - 1]][self.letters[column]]
            ):
                row, column, run = row - 1, column - 1, run + 1
                score = self.score_at(row, column)
            if run:
                blocks.push_back(Block(row, column, run))
            if not (row and column):
                break
            score += self.gap_open
            for gap in range(1, max(row, column) + 1):
                score += self.gap_extend
                if gap <= column and self.score_at(row, column - gap) == score:
                    column -= gap
                    break
                if gap <= row and self.score_at(row - gap, column) == score:
                    row -= gap
                    break
            else:
                with gil:
                    raise AssertionError("a cell of the alignment has no predecessor")
        return 0


cdef void read_along(Reader text, int64_t first, int step, int count, uint8_t* out) noexcept nogil:
    """The letters from `first` on, in the direction of `step`."""
    text.read(first if step > 0 else first - count + 1, count, out)
    if step < 0:
        reverse(out, out + count)
