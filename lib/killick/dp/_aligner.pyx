"""X-drop dynamic programming in a band that follows the alignment, and the correction for local composition."""

from libc.math cimport exp, log
from libc.string cimport memset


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
    # Composition is read this many letters beyond an alignment's ends, and leans on the genome's by PRIOR_LETTERS.
    FLANK = 25
    PRIOR_LETTERS = 30
    LOWEST_SCORE = -20
    HIGHEST_SCORE = 11


cdef class Aligner:
    """One thread's working space for one `Scheme`."""

    def __init__(self, scheme, bint avx2):
        self.avx2, self.alphabet = avx2, scheme.alphabet
        self.gap_open, self.gap_extend = scheme.gap_open, scheme.gap_extend
        self.ungapped_lambda, self.gapped_lambda = scheme.ungapped_lambda, scheme.gapped_lambda
        self.log_k = log(scheme.k)
        self.matrix = scheme.matrix.tolist()
        for side, background in enumerate((scheme.background_a, scheme.background_b)):
            for letter, share in enumerate(background):
                self.background[side][letter] = share
        for column in range(SIDE + 16):
            self.scores[column] = self.vertical[column] = DEAD

    cdef int sweep(self, Box box, int drop, int goal) except -1 nogil:
        """The best score of the paths from the box's corner that never fall `drop` below the best so far.

        Stops at a record's end, or early on reaching `goal`. Sets `best`, and `ran_out` if the box was too small.
        """
        cdef Band band
        cdef Cell best = Cell(0, 0, 0)
        cdef int row, column, used, known = 0, readable = box.columns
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
            letter = box.a[row * box.step]
            if letter > self.alphabet:
                break
            row += 1
            # A row can reach no further than a gap from the last one's edge.
            column = min(GROUP * (band.last + 3) + reach + HIGHEST_SCORE, GROUP * (band.limit + 1) - 1)
            while known < column:
                if known < readable and box.b[known * box.step] > self.alphabet:
                    readable = known
                self.letters[known + 1] = box.b[known * box.step] if known < readable else <uint8_t>IMPASSABLE
                known += 1
            if self.cells.size() < <size_t>(used + SIDE + GROUP):
                self.cells.resize(2 * self.cells.size())
            band.floor = best.score - drop
            self.row_columns[row] = GROUP * band.first
            used += GROUP * fill_row(self.avx2, band, self.matrix[letter], &self.cells[used])
            self.row_starts[row + 1] = used
            if band.best > best.score:
                best.row, best.score = row, band.best
        self.rows_filled = row
        self.ran_out = row == box.rows or known >= box.columns
        for column in range(GROUP * band.first, GROUP * (band.last + 1)):
            self.scores[column] = self.vertical[column] = DEAD
        best.column = self.row_columns[best.row]
        while self.score_at(best.row, best.column) != best.score:
            best.column += 1
        self.best = best
        return best.score

    cdef int score_at(self, int row, int column) noexcept nogil:
        """A cell of the latest sweep, or NO_PATH."""
        if row > self.rows_filled or column < self.row_columns[row]:
            return NO_PATH
        cdef int index = self.row_starts[row] + column - self.row_columns[row]
        return self.cells[index] if index < self.row_starts[row + 1] else NO_PATH

    cdef int trace(self, Box box, Cell end, vector[Block]& blocks) except -1 nogil:
        """Append the latest sweep's path from `end` back to the corner, as offsets from the corner."""
        cdef int row = end.row, column = end.column, score, run, gap
        while row and column:
            run = 0
            score = self.score_at(row, column)
            while row and column and score == (
                self.score_at(row - 1, column - 1) + self.matrix[box.a[(row - 1) * box.step]][self.letters[column]]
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

    cdef void count_letters(self, const uint8_t* letters, int64_t start, int64_t stop, int step, int side,
                            double* counts) noexcept nogil:
        cdef int64_t[MATRIX] tally
        cdef int letter
        memset(tally, 0, sizeof(tally))
        while start < stop:
            tally[letters[start]] += 1
            start += step
        for letter in range(self.alphabet):
            counts[letter] = PRIOR_LETTERS / <double>step * self.background[side][letter] + tally[letter]

    cdef double bias(self, const uint8_t* a, const uint8_t* b, Block first, Block last) noexcept nogil:
        """What a unit of score is worth, at most 1, given the composition of the stretches from `first` to `last`.

        This is the ratio of their lambda to the scheme's (Schaffer and others 2001). DNA is counted in three phases,
        since unrelated genes agree more often where their codons line up.
        """
        cdef double[MATRIX] counts_a, counts_b
        cdef double[HIGHEST_SCORE - LOWEST_SCORE + 1] weights
        cdef double total = 0, value, slope, power, growth, guess = self.ungapped_lambda
        cdef int x, y, score, attempt, phase, phases = 3 if self.alphabet == 4 else 1
        memset(weights, 0, sizeof(weights))
        for phase in range(phases):
            self.count_letters(a, first.a - FLANK + phase, last.a + last.length + FLANK, phases, 0, counts_a)
            self.count_letters(b, first.b - FLANK + phase, last.b + last.length + FLANK, phases, 1, counts_b)
            for x in range(self.alphabet):
                for y in range(self.alphabet):
                    weights[self.matrix[x][y] - LOWEST_SCORE] += counts_a[x] * counts_b[y]
                    total += counts_a[x] * counts_b[y]
        # The function is convex, so Newton's method descends to its larger root, or to 0.
        for attempt in range(12):
            value, slope, growth, power = -total, 0, exp(guess), exp(guess * <int>LOWEST_SCORE)
            for score in range(<int>LOWEST_SCORE, HIGHEST_SCORE + 1):
                value += weights[score - LOWEST_SCORE] * power
                slope += weights[score - LOWEST_SCORE] * power * score
                power *= growth
            if value <= 1e-5 * total or slope <= 0:
                break
            guess -= value / slope
        return max(guess, 0.0) / self.ungapped_lambda
