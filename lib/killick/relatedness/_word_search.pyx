"""A search in the manner of BLASTN: spaced words, gap-free extension, and gapped extension of the best first.

Positions are those of a `Text`. A is read forwards, and B on both strands.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport reverse, sort
from libcpp.vector cimport vector

from killick.core._bits cimport count_bits, prefetch
from killick.core._vectors cimport as_array
from killick.dp._aligner cimport NO_GOAL, SIDE, Aligner, Box
from killick.tables._blocks cimport Block, append, block_array

cdef enum:
    UNKNOWN = 4
    BOUNDARY = 5
    # In bases: a word lies in the middle of a window, which fills 64 bits.
    WINDOW = 32
    # So many windows' reads from memory are under way together.
    BATCH = 128
    # A word is followed to at most so many places in A, which bounds the work in repeats.
    MOST_PLACES = 24
    # A power of two. Diagonals that share a slot only cost an extension more.
    DIAGONAL_SLOTS = 1 << 12
    # In points: how far a gap-free extension may fall below its best.
    UNGAPPED_DROP = 20


cdef struct Reading:
    int64_t position, known
    uint64_t bases


cdef struct Window:
    # Its bases, the position of the last one, and the next place in A to try, or 0.
    uint64_t bases
    int32_t end, place


cdef packed struct Entry:
    uint64_t bases
    int32_t earlier


cdef struct Segment:
    # The middle of a gap-free match.
    int64_t score, a, b


cdef inline int same_bases(uint64_t x, uint64_t y) noexcept nogil:
    return WINDOW - count_bits(((x ^ y) | (x ^ y) >> 1) & 0x5555555555555555ULL)


cdef bint is_better(const Segment& x, const Segment& y) noexcept nogil:
    if x.score != y.score:
        return x.score > y.score
    return x.b < y.b if x.b != y.b else x.a < y.a


@cython.final
cdef class WordSearch:
    """`pattern` has two bits set for each base of a window that is in its word. `least_same` of all must agree."""

    cdef Aligner aligner
    cdef const uint8_t[::1] a, b
    cdef uint64_t pattern
    cdef int least_same, shift, drop, reward, penalty
    cdef vector[int32_t] latest
    cdef vector[Entry] entries
    cdef vector[int64_t] diagonals, reached
    cdef vector[uint8_t] in_a, in_b
    cdef vector[Block] traced

    def __init__(
        self, Aligner aligner, int drop, const uint8_t[::1] a, const uint8_t[::1] b, uint64_t pattern, int least_same
    ):
        self.aligner, self.drop, self.a, self.b = aligner, drop, a, b
        self.pattern, self.least_same = pattern, least_same
        self.reward, self.penalty = aligner.matrix[0][0], aligner.matrix[0][1]
        self.shift = 64 - (2 * a.shape[0]).bit_length()

    def alignments(self, int64_t least_segment, int64_t least_score):
        """The blocks (a, b, length) of all alignments, the bounds of each one's blocks, and each one's score."""
        cdef vector[Segment] segments
        cdef vector[Block] blocks, path
        cdef vector[int64_t] bounds, scores
        cdef Segment segment
        cdef Block block
        cdef int64_t score, end_b
        with nogil:
            self.index()
            self.find_segments(least_segment, segments)
            sort(segments.begin(), segments.end(), &is_better)
            self.in_a.assign(self.a.shape[0], False)
            self.in_b.assign(self.b.shape[0], False)
            bounds.push_back(0)
            for segment in segments:
                if self.is_aligned(segment.a, segment.b):
                    continue
                score = self.align(segment, path)
                if score < least_score:
                    continue
                memset(&self.in_a[path[0].a], True, path.back().a + path.back().length - path[0].a)
                end_b = path.back().b + path.back().length
                memset(&self.in_b[path[0].b], True, end_b - path[0].b)
                memset(&self.in_b[self.in_b.size() - end_b], True, end_b - path[0].b)
                for block in path:
                    blocks.push_back(block)
                bounds.push_back(blocks.size())
                scores.push_back(score)
        found_bounds = as_array(bounds.data(), bounds.size(), "i8")
        return block_array(blocks), found_bounds, as_array(scores.data(), scores.size(), "i8")

    cdef inline bint is_aligned(self, int64_t a, int64_t b) noexcept nogil:
        return self.in_a[a] and self.in_b[b]

    cdef inline size_t slot_of(self, uint64_t word) noexcept nogil:
        return ((word & self.pattern) * 0x9E3779B97F4A7C15ULL) >> self.shift

    cdef int index(self) except -1 nogil:
        """Link each window of A, by the position of its last base, to the one before it in its slot."""
        cdef Window[BATCH] batch
        cdef Reading reading = Reading(0, 0, 0)
        cdef size_t slot
        cdef int number
        self.latest.assign(<size_t>1 << (64 - self.shift), 0)
        self.entries.resize(self.a.shape[0])
        while reading.position < self.a.shape[0]:
            for number in range(self.read_batch(&self.a[0], self.a.shape[0], &reading, batch)):
                slot = self.slot_of(batch[number].bases)
                self.entries[batch[number].end] = Entry(batch[number].bases, self.latest[slot])
                self.latest[slot] = batch[number].end
        return 0

    cdef int read_batch(self, const uint8_t* text, int64_t size, Reading* reading, Window* batch) noexcept nogil:
        """Read the next windows that have no unknown base, and fetch their slots ahead. Returns their number."""
        cdef uint64_t bases = reading.bases
        cdef int64_t end, known = reading.known, stop = min(reading.position + BATCH, size)
        cdef int count = 0
        for end in range(reading.position, stop):
            bases = bases << 2 | (text[end] & 3)
            known = known + 1 if text[end] < UNKNOWN else 0
            prefetch(&self.latest[self.slot_of(bases)])
            batch[count] = Window(bases, end, 0)
            count += known >= WINDOW
        reading[0] = Reading(stop, known, bases)
        return count

    cdef int find_segments(self, int64_t least, vector[Segment]& segments) except -1 nogil:
        """Follow a batch of windows to their places in A in rounds, so that no step waits for memory."""
        cdef Window[BATCH] batch
        cdef Window window
        cdef Entry entry
        cdef Reading reading = Reading(0, 0, 0)
        cdef int number, count, left, rounds
        self.diagonals.assign(DIAGONAL_SLOTS, 0)
        self.reached.assign(DIAGONAL_SLOTS, 0)
        while reading.position < self.b.shape[0]:
            count, rounds = self.read_batch(&self.b[0], self.b.shape[0], &reading, batch), 0
            for number in range(count):
                batch[number].place = self.latest[self.slot_of(batch[number].bases)]
            while count and rounds < MOST_PLACES:
                left = 0
                for number in range(count):
                    batch[left] = batch[number]
                    prefetch(&self.entries[batch[left].place])
                    left += batch[left].place != 0
                count, rounds = left, rounds + 1
                for number in range(count):
                    window = batch[number]
                    entry = self.entries[window.place]
                    batch[number].place = entry.earlier
                    if same_bases(entry.bases, window.bases) >= self.least_same:
                        self.add_segment(window.place - WINDOW // 2, window.end - WINDOW // 2, least, segments)
        return 0

    cdef int add_segment(self, int64_t a, int64_t b, int64_t least, vector[Segment]& segments) except -1 nogil:
        cdef int64_t slot = (b - a) & (DIAGONAL_SLOTS - 1), before = 0, after = 0, middle
        if self.diagonals[slot] == b - a and self.reached[slot] > b:
            return 0
        cdef int64_t score = self.ungapped(a, b, -1, &before) + self.ungapped(a + 1, b + 1, 1, &after)
        if score >= least:
            self.diagonals[slot], self.reached[slot], middle = b - a, b + 1 + after, (after - before + 1) // 2
            segments.push_back(Segment(score, a + middle, b + middle))
        return 0

    cdef inline int64_t ungapped(self, int64_t a, int64_t b, int step, int64_t* length) noexcept nogil:
        """The best score without gaps from these positions on, and its `length`."""
        cdef int64_t score = 0, best = 0, count = 0, best_count = 0
        cdef const uint8_t* x = &self.a[a]
        cdef const uint8_t* y = &self.b[b]
        cdef int gain = self.reward - self.penalty, penalty = self.penalty
        while score >= best - UNGAPPED_DROP and x[0] != BOUNDARY and y[0] != BOUNDARY:
            score += penalty + gain * ((x[0] == y[0]) & (x[0] < UNKNOWN))
            x, y, count = x + step, y + step, count + 1
            best_count = count if score > best else best_count
            best = max(best, score)
        length[0] = best_count
        return best

    cdef int64_t align(self, Segment segment, vector[Block]& path) except -1 nogil:
        path.clear()
        cdef int64_t score = self.extend(segment.a - 1, segment.b - 1, -1, path)
        reverse(path.begin(), path.end())
        return score + self.extend(segment.a, segment.b, 1, path)

    cdef int64_t extend(self, int64_t a, int64_t b, int step, vector[Block]& path) except -1 nogil:
        """Add the blocks from these positions on, in the direction of `step`, box after box."""
        cdef int64_t total = 0, score
        cdef int room
        cdef Block block
        while True:
            room = self.room(a, b, step)
            if not room:
                return total
            score = self.aligner.xdrop(Box(a, b, step, room, room), self.drop, NO_GOAL)
            self.traced.clear()
            self.aligner.trace(self.aligner.best, self.traced)
            reverse(self.traced.begin(), self.traced.end())
            for block in self.traced:
                if step > 0:
                    append(path, Block(a + block.a, b + block.b, block.length))
                else:
                    path.push_back(Block(a - block.a - block.length + 1, b - block.b - block.length + 1, block.length))
            total += score
            if not score or room < SIDE or not self.aligner.reached_edge:
                return total
            a, b = a + step * self.aligner.best.row, b + step * self.aligner.best.column

    cdef int room(self, int64_t a, int64_t b, int step) noexcept nogil:
        """The side of the next box: as far as the diagonal runs before it meets what is aligned in both genomes."""
        cdef int count
        for count in range(SIDE):
            if self.a[a] == BOUNDARY or self.b[b] == BOUNDARY:
                return SIDE if count else 0
            if self.is_aligned(a, b):
                return count
            a, b = a + step, b + step
        return SIDE
