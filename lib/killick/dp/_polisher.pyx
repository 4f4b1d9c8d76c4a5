"""Moving a DNA path's gaps to where most of its pairs of bases are expected to be right.

The best-scoring path is only one of many that score about as well. The forward and backward algorithms give each pair
its probability over all of them, and the path with the highest sum is taken (Holmes and Durbin 1998). Each pair is
charged a least probability, so that doubtful ones are left out (Hamada and others 2009).
"""

from libc.stdint cimport int64_t, uint8_t
from libcpp.vector cimport vector

from killick.core._vectors cimport as_array
from killick.genomes._reader cimport Reader
from killick.tables._blocks cimport Block, append, block_array

import numpy as np

cdef enum:
    # In bases: how far a gap may move along the path, and how far the path may leave its diagonals.
    REACH = 14
    SLACK = 3
    # A window ends in the next block once it has this many bases, and a gap that is longer stays as it is. So no
    # product of odds leaves the range of a double.
    LONGEST_WINDOW = 200
    LONGEST_GAP = 100
    LETTERS = 6
    # The best way to a cell: it ends in a gap; it does so if a gap is to follow; that gap's last base is one of B.
    ENDS_IN_GAP = 1
    GAP_GOES_ON = 2
    LAST_IN_B = 4

cdef double NEVER = -1e9

cdef struct Model:
    # The odds of each pair of bases, and of a gap's first and further bases.
    double odds[LETTERS][LETTERS]
    double gap_open
    double gap_extend
    # In expected pairs: what a gap must gain, so that one is not split in two for a trifle.
    double gap_price
    # A pair that is less likely than this is better left out.
    double least_chance

cdef struct Row:
    # The columns in the band, and the number of the cell that column 0 would be.
    int first
    int last
    int origin


cdef class Polisher:
    """One thread's working space. Cell (i, j) of a window lies after i bases of A and j of B."""

    cdef Reader a, b
    cdef Model model
    cdef vector[Block] window, polished, traced
    cdef vector[Row] rows
    cdef vector[uint8_t] bases_a, bases_b, steps
    cdef vector[double] chances, totals, deletions

    def __init__(self, Reader a, Reader b, Model model):
        self.a, self.b, self.model = a, b, model

    def polish(self, const int64_t[:, ::1] blocks, const int64_t[::1] bounds, const uint8_t[::1] is_chosen):
        """New blocks and bounds, in which the chosen paths are polished. Each keeps its first and last pair."""
        cdef vector[int64_t] new_bounds = vector[int64_t](1)
        cdef vector[Block] new_blocks
        cdef const Block* first
        cdef int64_t path, count
        with nogil:
            for path in range(is_chosen.shape[0]):
                first, count = <const Block*>&blocks[bounds[path], 0], bounds[path + 1] - bounds[path]
                if is_chosen[path]:
                    self.polish_path(first, count)
                    first, count = self.polished.data(), self.polished.size()
                new_blocks.insert(new_blocks.end(), first, first + count)
                new_bounds.push_back(new_blocks.size())
        return block_array(new_blocks), as_array(new_bounds.data(), new_bounds.size(), "i8")

    cdef int polish_path(self, const Block* blocks, int64_t count) except -1 nogil:
        """Cut the path into windows, which begin and end inside blocks, and polish each."""
        cdef int64_t i, head, tail
        cdef bint stays_after
        cdef Block block
        self.polished.clear()
        for i in range(count):
            block = blocks[i]
            stays_after = i + 1 == count or gap_after(block, blocks[i + 1]) > LONGEST_GAP
            head = 0 if self.window.empty() else min(<int64_t>REACH, (block.length - 1) // (1 if stays_after else 2))
            tail = 0 if stays_after else min(<int64_t>REACH, block.length - 1 - head)
            if not (self.window.empty() or stays_after or tail == REACH or self.is_long(block)):
                self.window.push_back(block)
                continue
            if not self.window.empty():
                self.window.push_back(Block(block.a, block.b, head))
                self.polish_window()
            append(self.polished, Block(block.a + head, block.b + head, block.length - head - tail))
            if not stays_after:
                self.window.push_back(Block(block.a + block.length - tail, block.b + block.length - tail, tail))
        return 0

    cdef bint is_long(self, Block block) noexcept nogil:
        return max(block.a - self.window.front().a, block.b - self.window.front().b) > LONGEST_WINDOW

    cdef int polish_window(self) except -1 nogil:
        cdef Block start = self.window.front(), end = self.window.back()
        cdef int height = end.a + end.length - start.a, width = end.b + end.length - start.b
        self.bases_a.resize(height + 2)
        self.bases_b.resize(width + 2)
        self.a.read(start.a - 1, height + 2, self.bases_a.data())
        self.b.read(start.b - 1, width + 2, self.bases_b.data())
        self.lay_band(height, width)
        self.backward(height, width, self.forward(height, width))
        self.choose_steps(height, width)
        self.trace(height, width)
        while not self.traced.empty():
            append(self.polished, Block(start.a + self.traced.back().a, start.b + self.traced.back().b, 1))
            self.traced.pop_back()
        self.window.clear()
        return 0

    cdef int lay_band(self, int height, int width) except -1 nogil:
        """Each row gets the diagonals of the blocks within reach of it. Both edges of the band only ever move right."""
        cdef Block start = self.window.front(), block
        cdef int i, diagonal, top, bottom = 0, cells = 0
        self.rows.assign(height + 1, Row(width, 0, 0))
        for block in self.window:
            diagonal = block.b - start.b - (block.a - start.a)
            top, bottom = bottom, block.a - start.a + block.length
            for i in range(max(top - REACH, 0), min(bottom + REACH, height) + 1):
                self.rows[i].first = min(self.rows[i].first, max(i + diagonal - SLACK, 0))
                self.rows[i].last = max(self.rows[i].last, min(i + diagonal + SLACK, width))
        for i in range(height):
            self.rows[i + 1].last = max(self.rows[i + 1].last, self.rows[i].last)
            self.rows[height - 1 - i].first = min(self.rows[height - 1 - i].first, self.rows[height - i].first)
        for i in range(height + 1):
            self.rows[i].origin = cells - self.rows[i].first
            cells += self.rows[i].last - self.rows[i].first + 1
        self.chances.resize(cells)
        self.steps.resize(cells)
        return 0

    cdef double forward(self, int height, int width) except -1 nogil:
        """Set `chances` to the odds of the ways to each cell that end with a pair, and return the whole window's."""
        cdef double gap_open = self.model.gap_open, gap_extend = self.model.gap_extend
        cdef double pair, diagonal, insertion, total
        cdef const double* odds
        cdef Row row
        cdef int i, j, earlier_first = 0
        self.totals.assign(width + 2, 0)
        self.deletions.assign(width + 1, 0)
        cdef double* totals = self.totals.data() + 1
        cdef double* deletions = self.deletions.data()
        for i in range(height + 1):
            row, odds, insertion = self.rows[i], self.model.odds[self.bases_a[i]], 0
            diagonal = totals[row.first - 1] if row.first > earlier_first else 0
            earlier_first = row.first
            for j in range(row.first, row.last + 1):
                pair = diagonal * odds[self.bases_b[j]] if i or j else 1
                diagonal, total = totals[j], pair + deletions[j] + insertion
                self.chances[row.origin + j], totals[j] = pair, total
                deletions[j] = deletions[j] * gap_extend + pair * gap_open
                insertion = insertion * gap_extend + pair * gap_open
        return totals[width]

    cdef int backward(self, int height, int width, double whole) except -1 nogil:
        """Turn `chances` into each pair's probability."""
        cdef double gap_open = self.model.gap_open, gap_extend = self.model.gap_extend
        cdef double pair, by_pair, insertion, diagonal
        cdef const double* odds
        cdef Row row
        cdef int i, j, later_last = width
        self.totals.assign(width + 2, 0)
        self.deletions.assign(width + 1, 0)
        cdef double* pairs = self.totals.data()
        cdef double* deletions = self.deletions.data()
        for i in range(height, -1, -1):
            row, odds, insertion = self.rows[i], self.model.odds[self.bases_a[i + 1]], 0
            diagonal = pairs[row.last + 1] if row.last < later_last else 0
            later_last = row.last
            for j in range(row.last, row.first - 1, -1):
                by_pair = diagonal * odds[self.bases_b[j + 1]] if i < height or j < width else 1 / whole
                pair = by_pair + gap_open * (deletions[j] + insertion)
                diagonal, pairs[j] = pairs[j], pair
                deletions[j] = by_pair + gap_extend * deletions[j]
                insertion = by_pair + gap_extend * insertion
                self.chances[row.origin + j] *= pair
        return 0

    cdef int choose_steps(self, int height, int width) except -1 nogil:
        """Fill `steps` with the ways that give the highest sum. Here one gap may take bases of both genomes."""
        cdef double gap_price = self.model.gap_price, least_chance = self.model.least_chance
        cdef double pair, diagonal, gap, from_left
        cdef Row row
        cdef int i, j, earlier_first = 0
        self.totals.assign(width + 2, NEVER)
        self.deletions.assign(width + 1, NEVER)
        cdef double* totals = self.totals.data() + 1
        cdef double* from_above = self.deletions.data()
        for i in range(height + 1):
            row, from_left = self.rows[i], NEVER
            diagonal = totals[row.first - 1] if row.first > earlier_first else NEVER
            earlier_first = row.first
            for j in range(row.first, row.last + 1):
                pair = diagonal + self.chances[row.origin + j] - least_chance if i or j else 0
                gap = max(from_above[j], from_left)
                self.steps[row.origin + j] = (
                    (gap > pair) * ENDS_IN_GAP
                    | (gap > pair - gap_price) * GAP_GOES_ON
                    | (from_left > from_above[j]) * LAST_IN_B
                )
                diagonal, totals[j] = totals[j], max(pair, gap)
                from_left = from_above[j] = max(pair - gap_price, gap)
        return 0

    cdef int trace(self, int i, int j) except -1 nogil:
        """Fill `traced` with the chosen pairs, the last one first."""
        cdef int step, gap_flag = ENDS_IN_GAP
        while i or j:
            step = self.steps[self.rows[i].origin + j]
            if not step & gap_flag:
                i, j, gap_flag = i - 1, j - 1, ENDS_IN_GAP
                self.traced.push_back(Block(i, j, 1))
            elif step & LAST_IN_B:
                j, gap_flag = j - 1, GAP_GOES_ON
            else:
                i, gap_flag = i - 1, GAP_GOES_ON
        return 0


cdef inline int64_t gap_after(Block block, Block following) noexcept nogil:
    """The bases between two blocks; more than LONGEST_GAP if both genomes have some."""
    cdef int64_t in_a = following.a - block.a - block.length, in_b = following.b - block.b - block.length
    return LONGEST_GAP + 1 if in_a and in_b else in_a + in_b


def count_changes(Reader a, Reader b, const int64_t[:, ::1] blocks, const int64_t[::1] bounds):
    """For each path, its pairs of known bases by their codes' exclusive or: 0 is a match, and 2 a transition."""
    counts = np.zeros((bounds.shape[0] - 1, 4), np.int64)
    cdef int64_t[:, ::1] count = counts
    cdef vector[uint8_t] x, y
    cdef int64_t path, block, i, length
    cdef int change, found
    with nogil:
        for path in range(count.shape[0]):
            for block in range(bounds[path], bounds[path + 1]):
                length = blocks[block, 2]
                x.resize(length)
                y.resize(length)
                a.read(blocks[block, 0], length, x.data())
                b.read(blocks[block, 1], length, y.data())
                for change in range(4):
                    found = 0
                    for i in range(length):
                        found += (x[i] ^ y[i] | x[i] & 4) == change
                    count[path, change] += found
    return counts
