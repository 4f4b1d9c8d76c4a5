"""Growing a gapped alignment of any length from a point, and joining two across the gap between them."""

from libc.stdint cimport uint8_t

from killick.dp._aligner cimport NO_GOAL, SIDE, Box, read_along
from killick.dp._strip cimport LANES, STRIP_SIDE
from killick.tables._blocks cimport append, block_array

cdef enum:
    # Where each STRIDE letters hold at most FEW_MISMATCHES, there is no gap to look for: beyond one, most would differ.
    STRIDE = 32
    FEW_MISMATCHES = 7
    # The side of the first box after such a run: enough for a short indel and the letters that pay for it.
    SMALL_SIDE = 112
    # The last rows of a box that was too small are done again in the next, which sees what follows.
    UNSETTLED_ROWS = 24
    # The going is easy from about 60% identity in protein. A narrow band then allows for a gap of this many letters.
    EASY_POINTS_A_LETTER = 3
    NARROW_GAP = 10
    # A guide's block is scored this many letters at a time.
    GUIDE_STRIDE = 128

cdef int64_t FAR = 1LL << 40


cdef class Extender:
    """`drop` is the X-drop, and `least_gain` what an end must gain after a gap; both are in the scheme's points."""

    def __init__(self, Aligner aligner, int drop, int least_gain):
        self.aligner, self.drop, self.least_gain = aligner, drop, least_gain
        self.narrow_drop = aligner.gap_open + NARROW_GAP * aligner.gap_extend
        self.has_strip = aligner.alphabet == 4 and drop < aligner.gap_open + LANES * aligner.gap_extend
        if self.has_strip:
            self.strip = StripAligner(aligner)

    def path_through(self, int64_t a, int64_t b):
        """The blocks that grow from a pair of positions, as rows of (a, b, length)."""
        cdef vector[Block] path
        self.grow(a, b, Area(0, 0, FAR, FAR), path)
        return block_array(path)

    cdef int64_t grow(self, int64_t a, int64_t b, Area area, vector[Block]& path) except -1 nogil:
        """Extend both ways from a pair of positions into `path`, and return the score."""
        cdef vector[Block] offsets
        cdef Block block
        cdef int64_t i, score = self.extend(a - 1, b - 1, -1, a - area.start_a, b - area.start_b, offsets)
        path.clear()
        for i in range(<int64_t>offsets.size() - 1, -1, -1):
            block = offsets[i]
            path.push_back(Block(a - block.a - block.length, b - block.b - block.length, block.length))
        offsets.clear()
        score += self.extend(a, b, 1, area.end_a - a, area.end_b - b, offsets)
        for block in offsets:
            append(path, Block(a + block.a, b + block.b, block.length))
        return score

    cdef int64_t extend(self, int64_t a, int64_t b, int step, int64_t room_a, int64_t room_b,
                        vector[Block]& offsets) except -1 nogil:
        """X-drop extension in one direction, a box at a time. The blocks are offsets from (a, b)."""
        cdef int64_t gain, score = 0, done_a = 0, done_b = 0, side = SMALL_SIDE
        cdef int64_t longest_side = <int64_t>STRIP_SIDE if self.has_strip else <int64_t>SIDE
        cdef bint goes_on = True, is_easy = False, is_last
        cdef Box box
        cdef Block block
        cdef Cell end
        while goes_on:
            if step > 0 and self.guide_count:
                gain = self.follow_guide(Area(a, b, a + room_a, b + room_b), done_a, done_b, offsets)
                if gain:
                    block = offsets.back()
                    score, done_a, done_b = score + gain, block.a + block.length, block.b + block.length
                    side, is_easy = SMALL_SIDE, False
            end = self.run_ahead(a + step * done_a, b + step * done_b, step, min(room_a - done_a, room_b - done_b))
            if end.row:
                append(offsets, Block(done_a, done_b, end.row))
                score, done_a, done_b = score + end.score, done_a + end.row, done_b + end.row
                side, is_easy = SMALL_SIDE, True
                if end.row >= SIDE:
                    continue
            box = Box(a + step * done_a, b + step * done_b, step,
                      min(room_a - done_a, side), min(room_b - done_b, side))
            if box.rows <= 0 or box.columns <= 0:
                break
            is_easy &= not self.has_strip
            is_last = max(box.rows, box.columns) < side
            goes_on = self.fill(box, is_easy, &end) and not is_last
            if is_easy and (is_last or max(end.row, end.column) < side - UNSETTLED_ROWS):
                is_easy, goes_on = False, True
                continue
            if goes_on and min(end.row, end.column) < side // 2 and side < longest_side:
                side = min(4 * side, longest_side)
                continue
            self.traced.clear()
            if self.in_strip:
                self.strip.trace(end, self.traced)
                goes_on |= self.strip.has_drifted
            else:
                self.aligner.trace(end, self.traced)
            is_easy = end.score >= EASY_POINTS_A_LETTER * side
            side = 2 * SMALL_SIDE if is_easy or self.has_strip else min(2 * side, longest_side)
            if goes_on and end.row >= 2 * UNSETTLED_ROWS:
                end = self.before_row(end, end.row - UNSETTLED_ROWS)
            else:
                end = self.without_weak_end(end)
                goes_on &= end.score > 0
            score += end.score
            while not self.traced.empty():
                block = self.traced.back()
                append(offsets, Block(done_a + block.a, done_b + block.b, block.length))
                self.traced.pop_back()
            done_a, done_b = done_a + end.row, done_b + end.column
        return max(score, <int64_t>0)

    cdef int fill(self, Box box, bint is_easy, Cell* best) except -1 nogil:
        """Find a box's best cell, and return whether the box was too small. An easy box gets a narrow band."""
        self.in_strip = self.has_strip and self.strip.xdrop(box, self.drop)
        if self.in_strip:
            best[0] = self.strip.best
            return self.strip.reached_edge
        self.aligner.xdrop(box, min(self.drop, self.narrow_drop) if is_easy else self.drop, NO_GOAL)
        best[0] = self.aligner.best
        return self.aligner.reached_edge

    cdef int score_at(self, int row, int column) noexcept nogil:
        return self.strip.score_at(row, column) if self.in_strip else self.aligner.score_at(row, column)

    cdef int64_t follow_guide(self, Area area, int64_t done_a, int64_t done_b,
                              vector[Block]& offsets) except -1 nogil:
        """If the extension stands on a block of the guide, go along those that touch, and return the gain.

        Such blocks are an alignment already, as find-segments' are. It stops in the middle of one, where the score is best.
        """
        cdef int64_t a = area.start_a + done_a, b = area.start_b + done_b, score = 0, best = 0, half, gap, i
        cdef size_t kept = 0
        cdef Block block
        while self.guide_count and self.guide.a + self.guide.length <= a:
            self.guide, self.guide_count = self.guide + 1, self.guide_count - 1
        if not self.guide_count or self.guide.a > a or self.guide.a - a != self.guide.b - b:
            return 0
        self.traced.assign(1, Block(a, b, self.guide.a + self.guide.length - a))
        score = self.ungapped_score(a, b, self.traced[0].length)
        for i in range(1, self.guide_count):
            block = self.guide[i]
            a, b = self.traced.back().a + self.traced.back().length, self.traced.back().b + self.traced.back().length
            if min(block.a - a, block.b - b) or block.a + block.length > area.end_a or block.b + block.length > area.end_b:
                break
            gap, half = max(block.a - a, block.b - b), (block.length + 1) // 2
            score -= self.aligner.gap_open + gap * self.aligner.gap_extend if gap else 0
            if score <= best - self.drop:
                break
            self.traced.push_back(block)
            score += self.ungapped_score(block.a, block.b, half)
            if score > best:
                best, kept = score, self.traced.size()
            score += self.ungapped_score(block.a + half, block.b + half, block.length - half)
        if kept:
            self.traced.resize(kept)
            self.traced[kept - 1].length = (self.traced[kept - 1].length + 1) // 2
            for block in self.traced:
                append(offsets, Block(block.a - area.start_a, block.b - area.start_b, block.length))
        return best

    cdef int64_t ungapped_score(self, int64_t a, int64_t b, int64_t length) noexcept nogil:
        """Far below any drop if the score falls by one on the way."""
        cdef uint8_t[GUIDE_STRIDE] x, y
        cdef int64_t done = 0, score = 0, best = 0
        cdef int i, count
        while done < length:
            count = min(length - done, <int64_t>GUIDE_STRIDE)
            self.aligner.a.read(a + done, count, x)
            self.aligner.b.read(b + done, count, y)
            for i in range(count):
                score += self.aligner.matrix[x[i]][y[i]]
            if score <= best - self.drop:
                return -FAR
            done, best = done + count, max(best, score)
        return score

    cdef Cell run_ahead(self, int64_t a, int64_t b, int step, int64_t room) noexcept nogil:
        """How far the diagonal plainly goes on, less a margin in which a gap may yet lie; at most about SIDE."""
        cdef uint8_t[4 * STRIDE] x, y
        cdef Cell sure = Cell(0, 0, 0), seen = Cell(0, 0, 0)
        cdef int quarter, first, i, score
        cdef uint8_t mismatches, highest
        while sure.row < SIDE:
            read_along(self.aligner.a, a + step * seen.row, step, 4 * STRIDE, x)
            read_along(self.aligner.b, b + step * seen.row, step, 4 * STRIDE, y)
            for quarter in range(4):
                first = quarter * STRIDE
                mismatches = highest = score = 0
                for i in range(first, first + STRIDE):
                    mismatches += x[i] != y[i]
                    highest = max(highest, max(x[i], y[i]))
                if mismatches > FEW_MISMATCHES or highest >= self.aligner.alphabet or seen.row + STRIDE > room:
                    return sure
                for i in range(first, first + STRIDE):
                    score += self.aligner.matrix[x[i]][y[i]]
                sure, seen = seen, Cell(seen.row + STRIDE, seen.row + STRIDE, seen.score + score)
        return sure

    cdef Cell without_weak_end(self, Cell end) noexcept nogil:
        """Cut `traced` back to before the gaps that gain it little: chance alone adds that much to any alignment."""
        cdef Cell cut = end
        cdef size_t i, dropped = 0
        cdef int row, column, score
        for i in range(1, self.traced.size()):
            row, column = self.traced[i].a + self.traced[i].length, self.traced[i].b + self.traced[i].length
            score = self.score_at(row, column)
            if score > max(end.score - self.least_gain, 0):
                cut, dropped = Cell(row, column, score), i
        self.traced.erase(self.traced.begin(), self.traced.begin() + dropped)
        return cut

    cdef Cell before_row(self, Cell end, int row) noexcept nogil:
        """Cut `traced`, whose last block comes first, back to a row, unless that would leave nothing."""
        cdef size_t dropped = 0
        while dropped < self.traced.size() and self.traced[dropped].a >= row:
            dropped += 1
        if dropped == self.traced.size():
            return end
        self.traced.erase(self.traced.begin(), self.traced.begin() + dropped)
        cdef Block* last = self.traced.data()
        last.length = min(last.length, row - last.a)
        end.row, end.column = last.a + last.length, last.b + last.length
        end.score = self.score_at(end.row, end.column)
        return end

    cdef int64_t join(self, Area gap, int64_t budget, vector[Block]& path) except -2 nogil:
        """Align a gap from corner to corner onto `path`. Return the cost, or -1 if that is above the budget."""
        cdef int64_t rows = gap.end_a - gap.start_a, columns = gap.end_b - gap.start_b
        cdef int64_t drift = max(rows - columns, columns - rows)
        cdef Block block
        if max(rows, columns) > SIDE or drift * self.aligner.gap_extend > budget:
            return -1
        self.aligner.xdrop(Box(gap.start_a, gap.start_b, 1, rows, columns), budget + self.aligner.gap_open, NO_GOAL)
        cdef Cell corner = Cell(rows, columns, self.aligner.score_at(rows, columns))
        if corner.score < -budget:
            return -1
        self.traced.clear()
        self.aligner.trace(corner, self.traced)
        while not self.traced.empty():
            block = self.traced.back()
            append(path, Block(gap.start_a + block.a, gap.start_b + block.b, block.length))
            self.traced.pop_back()
        return max(-corner.score, 0)
