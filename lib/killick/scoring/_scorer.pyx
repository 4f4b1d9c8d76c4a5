"""What an alignment scores, in nats, given the composition of the stretches that it joins."""

from libc.math cimport exp, log
from libc.string cimport memcpy, memset

import numpy as np

cdef enum:
    # Composition is read this many letters beyond an alignment's ends, and leans on the genome's by PRIOR_LETTERS.
    FLANK = 25
    PRIOR_LETTERS = 30
    LOWEST_SCORE = -20
    HIGHEST_SCORE = 11
    NEWTON_STEPS = 12


cdef class Scorer:
    """One thread's working space for scoring paths through two texts by one `Scheme`."""

    def __init__(self, scheme, Reader a, Reader b):
        self.a, self.b, self.alphabet = a, b, scheme.alphabet
        self.gap_open, self.gap_extend = scheme.gap_open, scheme.gap_extend
        self.ungapped_lambda, self.gapped_lambda = scheme.ungapped_lambda, scheme.gapped_lambda
        self.log_k = log(scheme.k)
        cdef const int8_t[:, ::1] matrix = scheme.matrix
        memcpy(self.matrix, &matrix[0, 0], sizeof(self.matrix))
        for side, background in enumerate((scheme.background_a, scheme.background_b)):
            for letter, share in enumerate(background):
                self.background[side][letter] = share

    def score_paths(self, const int64_t[:, ::1] blocks, const int64_t[::1] bounds):
        """For each path, a row of its `nats` and `raw_nats`."""
        scores = np.empty((bounds.shape[0] - 1, 2))
        cdef double[:, ::1] out = scores
        cdef int64_t path
        with nogil:
            for path in range(out.shape[0]):
                self.score(<const Block*>&blocks[bounds[path], 0], bounds[path + 1] - bounds[path],
                           <Score*>&out[path, 0])
        return scores

    cdef int score(self, const Block* blocks, int64_t count, Score* found) except -1 nogil:
        cdef Block last = blocks[count - 1], block
        cdef double bias = self.bias(blocks[0], last)
        # Whole numbers keep the inner loop short; the bias, which applies to letters and not to gaps, is in 1024ths.
        cdef int64_t scale = <int64_t>(1024 * bias), running = 0, best = 0, total = 0, points, gap
        cdef int64_t held_a = blocks[0].a - HELD, held_b = blocks[0].b - HELD, i, t, x, y, size
        for i in range(count):
            block = blocks[i]
            for t in range(2 if i else 0):
                gap = (block.b - blocks[i - 1].b if t else block.a - blocks[i - 1].a) - blocks[i - 1].length
                if gap:
                    total -= self.gap_open + gap * self.gap_extend
                    running -= 1024 * (self.gap_open + gap * self.gap_extend)
            while block.length:
                if max(block.a - held_a, block.b - held_b) >= HELD:
                    held_a, held_b = block.a, block.b
                    self.hold(self.a, 0, held_a, min(last.a + last.length - held_a, <int64_t>HELD))
                    self.hold(self.b, 1, held_b, min(last.b + last.length - held_b, <int64_t>HELD))
                x, y = block.a - held_a, block.b - held_b
                size = min(block.length, HELD - max(x, y))
                for t in range(size):
                    points = self.matrix[self.letters[0][x + t]][self.letters[1][y + t]]
                    total += points
                    if max(self.masked[0][x + t], self.masked[1][y + t]) >= self.alphabet:
                        points = min(points, <int64_t>0)
                    running = max(running, <int64_t>0) + scale * points
                    best = max(best, running)
                block = Block(block.a + size, block.b + size, block.length - size)
        found.nats = self.gapped_lambda * best / 1024 - self.log_k
        found.raw_nats = self.gapped_lambda * total
        return 0

    cdef int hold(self, Reader text, int side, int64_t start, int64_t count) except -1 nogil:
        text.read(start, count, self.letters[side])
        return text.read_masked(start, count, self.masked[side])

    cdef double bias(self, Block first, Block last) except -1 nogil:
        """What a unit of score is worth, at most 1, given the composition of the stretches from `first` to `last`.

        This is the ratio of their lambda to the scheme's (Schaffer and others 2001). DNA is counted in three phases,
        since unrelated genes agree more often where their codons line up. A long alignment is judged by its beginning.
        """
        cdef double[LETTERS] counts_a, counts_b
        cdef double[HIGHEST_SCORE - LOWEST_SCORE + 1] weights
        cdef double total = 0, value, slope, power, growth, guess = self.ungapped_lambda
        cdef int x, y, score, attempt, phase, phases = 3 if self.alphabet == 4 else 1
        cdef int64_t size_a = min(last.a + last.length - first.a + 2 * FLANK, <int64_t>HELD)
        cdef int64_t size_b = min(last.b + last.length - first.b + 2 * FLANK, <int64_t>HELD)
        self.a.read_masked(first.a - FLANK, size_a, self.masked[0])
        self.b.read_masked(first.b - FLANK, size_b, self.masked[1])
        memset(weights, 0, sizeof(weights))
        for phase in range(phases):
            self.composition(0, size_a, phase, phases, counts_a)
            self.composition(1, size_b, phase, phases, counts_b)
            for x in range(self.alphabet):
                for y in range(self.alphabet):
                    weights[self.matrix[x][y] - LOWEST_SCORE] += counts_a[x] * counts_b[y]
                    total += counts_a[x] * counts_b[y]
        # The function is convex, so Newton's method descends to its larger root, or to 0.
        for attempt in range(NEWTON_STEPS):
            value, slope, growth, power = -total, 0, exp(guess), exp(guess * <int>LOWEST_SCORE)
            for score in range(<int>LOWEST_SCORE, HIGHEST_SCORE + 1):
                value += weights[score - LOWEST_SCORE] * power
                slope += weights[score - LOWEST_SCORE] * power * score
                power *= growth
            if value <= 1e-5 * total or slope <= 0:
                break
            guess -= value / slope
        return max(guess, 0.0) / self.ungapped_lambda

    cdef void composition(self, int side, int64_t count, int phase, int phases, double* counts) noexcept nogil:
        cdef int[LETTERS] tally
        cdef int64_t at = phase
        cdef int letter
        memset(tally, 0, sizeof(tally))
        while at < count:
            tally[self.masked[side][at]] += 1
            at += phases
        for letter in range(self.alphabet):
            counts[letter] = PRIOR_LETTERS / <double>phases * self.background[side][letter] + tally[letter]
