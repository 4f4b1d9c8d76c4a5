"""Alignments as paths of gap-free blocks in two texts: making them from chains, rating them and writing them out."""

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libcpp.algorithm cimport reverse
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from killick.scoring._aligner cimport SIDE, Aligner, Block, Box, Cell

import numpy as np

cdef enum:
    NO_GOAL = 32000
    JOIN_SHARE = 25
    # Diagonals this close count as one.
    LANE = 32


cdef class Paths:
    """A growing list of paths."""

    cdef vector[Block] blocks
    cdef vector[int64_t] ends

    cdef int add(self, vector[Block]& path) except -1 nogil:
        if not path.empty():
            self.blocks.insert(self.blocks.end(), path.begin(), path.end())
            self.ends.push_back(self.blocks.size())
            path.clear()
        return 0

    cdef tuple arrays(self):
        """The blocks as rows of (a, b, length), and each path's bounds in them."""
        blocks = np.empty((self.blocks.size(), 3), np.int64)
        cdef int64_t[:, ::1] rows = blocks
        cdef size_t i
        for i in range(self.blocks.size()):
            rows[i, 0], rows[i, 1], rows[i, 2] = self.blocks[i].a, self.blocks[i].b, self.blocks[i].length
        return blocks, np.array([0] + list(self.ends), np.int64)


cdef int append(vector[Block]& path, Block block) except -1 nogil:
    cdef Block* last = <Block*>NULL if path.empty() else path.data() + path.size() - 1
    if last and last.a + last.length == block.a and last.b + last.length == block.b:
        last.length += block.length
    else:
        path.push_back(block)
    return 0


cdef class ChainAligner:
    cdef Aligner aligner
    cdef const uint8_t[::1] letters_a, letters_b
    cdef int drop, join_drop, least_gain
    cdef vector[Block] traced, piece, path

    def __init__(self, aligner, letters_a, letters_b, drop, join_drop, least_gain):
        self.aligner, self.letters_a, self.letters_b = aligner, letters_a, letters_b
        self.drop, self.join_drop, self.least_gain = drop, join_drop, least_gain

    def align(self, const int64_t[:, ::1] anchors, const int64_t[::1] bounds):
        """The paths through each chain of (a, b, length) anchors."""
        cdef Paths paths = Paths()
        cdef Py_ssize_t chain
        with nogil:
            for chain in range(bounds.shape[0] - 1):
                self.align_chain(anchors, bounds[chain], bounds[chain + 1], paths)
        return paths.arrays()

    cdef int align_chain(self, const int64_t[:, ::1] anchors, int64_t first, int64_t stop, Paths paths) except -1 nogil:
        """Grow a piece from each anchor that the path has not passed yet, and join it on if that costs little."""
        cdef int64_t i, offset, score, path_score = 0, end_a = 0, end_b = 0, cost
        for i in range(first, stop):
            offset = max(anchors[i, 2] // 2, end_a - anchors[i, 0], end_b - anchors[i, 1])
            if offset >= anchors[i, 2]:
                continue
            score = self.grow_piece(anchors[i, 0] + offset, anchors[i, 1] + offset, end_a, end_b)
            if self.piece.empty():
                continue
            cost = -1 if self.path.empty() else self.join(end_a, end_b, min(score, path_score))
            if cost < 0:
                paths.add(self.path)
                path_score = cost = 0
            path_score += score - cost
            for offset in range(<int64_t>self.piece.size()):
                append(self.path, self.piece[offset])
            end_a, end_b = self.path.back().a + self.path.back().length, self.path.back().b + self.path.back().length
        return paths.add(self.path)

    cdef int64_t grow_piece(self, int64_t a, int64_t b, int64_t least_a, int64_t least_b) except -1 nogil:
        self.piece.clear()
        cdef int64_t score = self.extend(a - 1, b - 1, -1, a - least_a, b - least_b)
        reverse(self.piece.begin(), self.piece.end())
        return score + self.extend(a, b, 1, self.letters_a.shape[0] - a, self.letters_b.shape[0] - b)

    cdef int64_t extend(self, int64_t a, int64_t b, int step, int64_t room_a, int64_t room_b) except -1 nogil:
        """X-drop extension of any length, a box at a time; the blocks go to `piece` in the order met."""
        cdef int64_t score = 0
        cdef Box box
        cdef Cell best
        cdef Block block
        while room_a > 0 and room_b > 0:
            box = Box(&self.letters_a[a], &self.letters_b[b], step, min(room_a, <int64_t>SIDE), min(room_b, <int64_t>SIDE))
            self.aligner.sweep(box, self.drop, NO_GOAL)
            best = self.aligner.best
            self.traced.clear()
            self.aligner.trace(box, best, self.traced)
            best = self.without_weak_end(best)
            while not self.traced.empty():
                block = self.traced.back()
                self.traced.pop_back()
                if step > 0:
                    append(self.piece, Block(a + block.a, b + block.b, block.length))
                else:
                    self.piece.push_back(Block(a - block.a - block.length + 1, b - block.b - block.length + 1, block.length))
            score += best.score
            if not (self.aligner.ran_out and best.score):
                break
            a, b, room_a, room_b = a + step * best.row, b + step * best.column, room_a - best.row, room_b - best.column
        return score

    cdef Cell without_weak_end(self, Cell end) noexcept nogil:
        """Cut `traced` back to before the gaps that gain it little: chance alone adds that much to any alignment."""
        cdef Cell cut = end
        cdef size_t i, dropped = 0
        cdef int row, column, score
        for i in range(1, self.traced.size()):
            row, column = self.traced[i].a + self.traced[i].length, self.traced[i].b + self.traced[i].length
            score = self.aligner.score_at(row, column)
            if score > max(end.score - self.least_gain, 0):
                cut, dropped = Cell(row, column, score), i
        self.traced.erase(self.traced.begin(), self.traced.begin() + dropped)
        return cut

    cdef int64_t join(self, int64_t a, int64_t b, int64_t weaker) except -2 nogil:
        """Align globally from the path's end to the piece's start. Return the cost, or -1 if that is too high.

        Two strong alignments may pay for a long indel; `weaker` is the lower of their scores.
        """
        cdef int64_t budget = min(weaker, max(<int64_t>self.drop, min(weaker // JOIN_SHARE, <int64_t>self.join_drop)))
        cdef int64_t rows = self.piece.front().a - a, columns = self.piece.front().b - b
        cdef int64_t drift = max(rows - columns, columns - rows)
        if max(rows, columns) > SIDE or drift * self.aligner.gap_extend > budget:
            return -1
        cdef Box box = Box(&self.letters_a[a], &self.letters_b[b], 1, rows, columns)
        self.aligner.sweep(box, budget + self.aligner.gap_open, NO_GOAL)
        cdef Cell corner = Cell(rows, columns, self.aligner.score_at(rows, columns))
        if corner.score < -budget:
            return -1
        self.traced.clear()
        self.aligner.trace(box, corner, self.traced)
        while not self.traced.empty():
            append(self.path, Block(a + self.traced.back().a, b + self.traced.back().b, self.traced.back().length))
            self.traced.pop_back()
        return max(-corner.score, 0)


def surprise(Aligner aligner, const uint8_t[::1] letters_a, const uint8_t[::1] letters_b, const uint8_t[::1] plain_a,
             const uint8_t[::1] plain_b, const int64_t[:, ::1] blocks, const int64_t[::1] bounds):
    """The nats of each path's best stretch, given its composition; a letter that is not plain can only lose."""
    result = np.empty(bounds.shape[0] - 1)
    cdef double[::1] nats = result
    cdef int64_t path, i, a, b, t, first, last, gap
    cdef double bias, running, best
    cdef int score
    with nogil:
        for path in range(nats.shape[0]):
            first, last = bounds[path], bounds[path + 1] - 1
            bias = aligner.bias(&plain_a[0], &plain_b[0], Block(blocks[first, 0], blocks[first, 1], 0),
                                Block(blocks[last, 0], blocks[last, 1], blocks[last, 2]))
            running = best = 0
            for i in range(first, last + 1):
                a, b = blocks[i, 0], blocks[i, 1]
                for t in range(2 if i > first else 0):
                    gap = blocks[i, t] - blocks[i - 1, t] - blocks[i - 1, 2]
                    running -= aligner.gap_open + gap * aligner.gap_extend if gap else 0
                for t in range(blocks[i, 2]):
                    score = aligner.matrix[letters_a[a + t]][letters_b[b + t]]
                    if plain_a[a + t] >= aligner.alphabet or plain_b[b + t] >= aligner.alphabet:
                        score = min(score, 0)
                    running = max(running, 0.0) + bias * score
                    best = max(best, running)
            nats[path] = aligner.gapped_lambda * best - aligner.log_k
    return result


cdef class Footprint:
    """The pairs of bases that some alignment has claimed, give or take a lane of diagonals.

    A block is (a, diagonal, length) in bases, with A on its forward strand; diagonals are not negative.
    """

    cdef unordered_map[uint64_t, uint64_t] words

    cdef inline uint64_t word(self, int64_t a, int64_t diagonal) noexcept nogil:
        cdef uint64_t key, claimed = 0
        cdef int64_t lane
        for lane in range(diagonal // LANE - 1, diagonal // LANE + 2):
            key = <uint64_t>lane << 28 | a >> 6
            if self.words.count(key):
                claimed |= self.words[key]
        return claimed

    cdef int mark(self, int64_t a, int64_t diagonal, int64_t length) except -1 nogil:
        cdef int64_t count
        while length:
            count = min(length, 64 - a % 64)
            self.words[<uint64_t>(diagonal // LANE) << 28 | a >> 6] |= ~0ULL >> (64 - count) << a % 64
            a, length = a + count, length - count
        return 0

    def add(self, const int64_t[:, ::1] blocks):
        cdef Py_ssize_t i
        with nogil:
            for i in range(blocks.shape[0]):
                self.mark(blocks[i, 0], blocks[i, 1], blocks[i, 2])

    def holds_middles(self, const int64_t[:, ::1] blocks):
        result = np.empty(blocks.shape[0], np.uint8)
        cdef uint8_t[::1] held = result
        cdef int64_t i, a
        with nogil:
            for i in range(blocks.shape[0]):
                a = blocks[i, 0] + blocks[i, 2] // 2
                held[i] = self.word(a, blocks[i, 1]) >> a % 64 & 1
        return result.view(bool)

    cdef int claim_path(self, const int64_t[:, ::1] blocks, const int64_t[:, ::1] in_bases, int64_t first, int64_t stop,
                        bint backwards, Paths paths) except -1 nogil:
        cdef vector[Block] path
        cdef int64_t i, t, a, start, width, cached
        cdef uint64_t claimed = 0
        cdef bint is_claimed
        for i in range(first, stop):
            width, cached = in_bases[i, 2] // blocks[i, 2], -1
            for t in range(blocks[i, 2]):
                start, is_claimed = in_bases[i, 0] + width * (blocks[i, 2] - 1 - t if backwards else t), False
                for a in range(start, start + width):
                    if a >> 6 != cached:
                        cached, claimed = a >> 6, self.word(a, in_bases[i, 1])
                    is_claimed |= claimed >> a % 64 & 1
                if is_claimed:
                    paths.add(path)
                else:
                    append(path, Block(blocks[i, 0] + t, blocks[i, 1] + t, 1))
        paths.add(path)
        for i in range(first, stop):
            self.mark(in_bases[i, 0], in_bases[i, 1], in_bases[i, 2])
        return 0

    def claim(self, const int64_t[:, ::1] blocks, const int64_t[:, ::1] in_bases, const int64_t[::1] bounds,
              const uint8_t[::1] backwards):
        """Cut out of each path in turn what is already claimed, and claim the rest.

        Returns the remaining paths, and which one each came from. A `backwards` path runs down A.
        """
        cdef Paths paths = Paths()
        cdef vector[int64_t] origins
        cdef Py_ssize_t path
        with nogil:
            for path in range(backwards.shape[0]):
                self.claim_path(blocks, in_bases, bounds[path], bounds[path + 1], backwards[path], paths)
                origins.resize(paths.ends.size(), path)
        return paths.arrays() + (np.array(origins, np.int64),)


cdef int write_run(string& cigar, int64_t length, char operation) except -1 nogil:
    cdef int64_t power = 1
    if length:
        while power <= length // 10:
            power *= 10
        while power > 1:
            cigar.push_back(c'0' + length // power)
            length, power = length % power, power // 10
        cigar.push_back(c'0' + length)
        cigar.push_back(operation)
    return 0


def cigars(const uint8_t[::1] strands_a, const uint8_t[::1] strands_b, const int64_t[:, ::1] blocks,
           const int64_t[::1] bounds):
    """For paths through DNA: each one's CIGAR, and its counts of matches, mismatches and gap columns."""
    counts = np.zeros((bounds.shape[0] - 1, 3), np.int64)
    cdef int64_t[:, ::1] count = counts
    cdef vector[string] texts = vector[string](bounds.shape[0] - 1)
    cdef int64_t path, i, t, a, b, run, gap
    cdef bint differs, was_different
    with nogil:
        for path in range(count.shape[0]):
            run, was_different = 0, False
            for i in range(bounds[path], bounds[path + 1]):
                a, b = blocks[i, 0], blocks[i, 1]
                for t in range(2 if i > bounds[path] else 0):
                    gap = blocks[i, t] - blocks[i - 1, t] - blocks[i - 1, 2]
                    if gap:
                        write_run(texts[path], run, c'X' if was_different else c'=')
                        write_run(texts[path], gap, c'I' if t else c'D')
                        count[path, 2] += gap
                        run = 0
                for t in range(blocks[i, 2]):
                    differs = strands_a[a + t] != strands_b[b + t] or strands_a[a + t] > 3
                    if differs != was_different:
                        write_run(texts[path], run, c'X' if was_different else c'=')
                        run, was_different = 0, differs
                    run += 1
                    count[path, differs] += 1
            write_run(texts[path], run, c'X' if was_different else c'=')
    return [texts[path].decode("ascii") for path in range(count.shape[0])], counts
