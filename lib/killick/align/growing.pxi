# Growing paths from chains of anchors.

cdef enum:
    NO_GOAL = 32000
    # A join may cost the weaker side's score divided by this.
    JOIN_SHARE = 25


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
