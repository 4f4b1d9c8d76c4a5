"""X-drop extension of DNA within a fixed strip of diagonals: several times as fast as a band that follows the path."""

cimport cython
from libc.stdint cimport int64_t
from libc.stdlib cimport abs
from libc.string cimport memset

from killick.dp._aligner cimport NO_PATH, read_along
from killick.tables._blocks cimport block_array

cdef enum:
    # In diagonals. A path that ends further from the strip's middle may have been stopped by its edge.
    DRIFT = 10
    BASES = 4


@cython.final
cdef class StripAligner:
    """Aligns the texts of a DNA `Aligner`, by its scores."""

    def __init__(self, Aligner aligner):
        self.aligner = aligner
        cdef int pair
        self.strip.gap_open, self.strip.gap_extend = aligner.gap_open, aligner.gap_extend
        for pair in range(BASES * BASES):
            self.strip.gains[pair] = aligner.matrix[pair // BASES][pair % BASES] + OUTSIDE_COST

    def path_from(self, int64_t a, int64_t b, int rows, int columns, int drop):
        """The blocks of the best extension in a box, as offsets from its corner."""
        cdef vector[Block] blocks
        if not self.xdrop(Box(a, b, 1, rows, columns), drop):
            raise ValueError("the box does not suit a strip")
        self.trace(self.best, blocks)
        return block_array(blocks)[::-1]

    cdef int xdrop(self, Box box, int drop) except -1 nogil:
        """Like the `Aligner`'s, but returns whether the box suits a strip: it must hold only known bases."""
        cdef int shorter = min(box.rows, box.columns), steps
        box.rows, box.columns = min(box.rows, shorter + LANES), min(box.columns, shorter + LANES)
        if max(box.rows, box.columns) > STRIP_SIDE or not self.read_letters(box):
            return False
        if self.cells.size() < <size_t>(LANES * (box.rows + box.columns + ROUND)):
            self.cells.resize(LANES * (box.rows + box.columns + ROUND))
        self.strip.cells, self.strip.drop = self.cells.data(), drop
        steps = fill_strip(self.aligner.vectors, self.strip, min(box.rows + box.columns, 2 * shorter + LANES))
        self.best = self.best_cell()
        self.reached_edge = steps >= 2 * shorter - LANES
        self.has_drifted = abs(self.best.column - self.best.row) > DRIFT
        return True

    cdef bint read_letters(self, Box box) noexcept nogil:
        """A's go in backwards, since the rows fall along an antidiagonal."""
        cdef uint8_t* a = &self.rows[STRIP_MARGIN]
        cdef uint8_t* b = &self.columns[STRIP_MARGIN]
        cdef uint8_t highest = 0
        cdef int i
        read_along(self.aligner.a, box.a + box.step * (box.rows - 1), -box.step, box.rows, a)
        read_along(self.aligner.b, box.b, box.step, box.columns, b)
        for i in range(box.rows):
            highest = max(highest, a[i])
            a[i] *= BASES
        for i in range(box.columns):
            highest = max(highest, b[i])
        memset(self.rows, OUTSIDE, STRIP_MARGIN)
        memset(self.columns, OUTSIDE, STRIP_MARGIN)
        memset(a + box.rows, OUTSIDE, STRIP_MARGIN)
        memset(b + box.columns, OUTSIDE, STRIP_MARGIN)
        self.strip.row_letters, self.strip.column_letters = a + box.rows, b - 1
        return highest < BASES

    cdef Cell best_cell(self) noexcept nogil:
        """The first with the best score."""
        cdef int step = self.strip.best_round - 1, lane = 0, slot, column
        cdef int16_t best = self.strip.best, found = 0
        cdef const int16_t* cells
        while not found:
            step += 1
            cells = self.strip.cells + LANES * step
            for slot in range(LANES):
                found |= cells[slot] == best
        while cells[slot_of(lane)] != best:
            lane += 1
        column = (step + 1) // 2 + lane - LANES // 2
        return Cell(step - column, column, best)

    cdef int score_at(self, int row, int column) noexcept nogil:
        """A cell of the latest extension that is no later than its best one, or NO_PATH."""
        if not -LANES <= column - row < LANES:
            return NO_PATH
        return self.strip.cells[LANES * (row + column) + slot_of(column - row + LANES >> 1)]

    cdef int trace(self, Cell end, vector[Block]& blocks) except -1 nogil:
        """Append the latest extension's path from `end` back to the corner, as offsets from the corner."""
        cdef int row = end.row, column = end.column, score, run, gap, longest
        cdef const int16_t* cell
        cdef const uint8_t* a
        cdef const uint8_t* b
        while row and column:
            cell = self.strip.cells + LANES * (row + column) + slot_of(column - row + LANES >> 1)
            a, b = self.strip.row_letters - row, self.strip.column_letters + column
            run, longest = 0, min(row, column)
            while run < longest and cell[0] - cell[-2 * LANES] == self.strip.gains[a[run] | b[-run]] - OUTSIDE_COST:
                cell, run = cell - 2 * LANES, run + 1
            row, column, score = row - run, column - run, cell[0] + self.strip.gap_open
            if run:
                blocks.push_back(Block(row, column, run))
            if run == longest:
                break
            for gap in range(1, 2 * LANES):
                score += self.strip.gap_extend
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
