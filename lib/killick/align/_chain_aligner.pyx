"""From a chain of anchors to paths: growing a piece from each anchor, and joining those that lie close."""

from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport llabs
from libcpp.vector cimport vector

from killick.align._gap_search cimport GapSearch
from killick.core._vectors cimport as_array
from killick.dp._extender cimport Area, Extender
from killick.tables._blocks cimport Block, append, block_array

cdef enum:
    # Each search of a gap is of a smaller one, so this depth is reached only in a row of megabases.
    DEEPEST_SEARCH = 6
    # In letters: two pieces this near in one genome, and this far apart in the other, may overlap by this much.
    TOUCHING = 8
    APART = 100
    REGROWTH = 500

cdef struct Joining:
    # A join may cost this share of the weaker side's score, but always the least and never more than the most.
    double share
    int64_t least
    int64_t most
    # A chain's gaps are searched once its pieces have scored this much, which chance cannot.
    int64_t certain


cdef class ChainAligner:
    """One thread's working space. Without a `GapSearch`, gaps are not searched."""

    cdef Extender extender
    cdef GapSearch gap_search
    cdef bint searches_gaps, is_guided
    cdef Joining joining
    # The path being built, its score, that of the chain so far, and where the chain has got to.
    cdef vector[Block] path
    cdef int64_t path_score, chain_score, end_a, end_b
    cdef vector[Block] blocks
    cdef vector[int64_t] bounds, stages

    def __init__(self, Extender extender, GapSearch gap_search, Joining joining):
        self.extender, self.gap_search, self.joining = extender, gap_search, joining
        self.searches_gaps = gap_search is not None
        self.bounds.push_back(0)

    def align(self, const int64_t[:, ::1] anchors, const int64_t[::1] bounds, const uint8_t[::1] continues,
              const uint8_t[::1] is_guided, const int64_t[::1] reach):
        """Align the stages of chains, and return the paths' blocks and bounds, and the stage of each.

        Stage s has the anchors from `bounds[s]` to `bounds[s + 1]`. If it `continues[s]` the one before, both meet in
        the middle of its first anchor. If it `is_guided[s]`, anchors that touch are not aligned again. A chain's ends
        grow at most `reach[s]` letters beyond its anchors.
        """
        cdef int64_t stage
        with nogil:
            for stage in range(bounds.shape[0] - 1):
                self.is_guided = is_guided[stage]
                self.align_stage(<const Block*>&anchors[bounds[stage], 0], bounds[stage + 1] - bounds[stage],
                                 continues[stage], continues[stage + 1], reach[stage])
                self.stages.resize(self.bounds.size() - 1, stage)
        path_bounds = as_array(self.bounds.data(), self.bounds.size(), "i8")
        return block_array(self.blocks), path_bounds, as_array(self.stages.data(), self.stages.size(), "i8")

    cdef int align_stage(self, const Block* anchors, int64_t count, bint continues, bint goes_on,
                         int64_t reach) except -1 nogil:
        cdef Block first = anchors[0], last = anchors[count - 1]
        cdef Block start = Block(max(first.a - reach, <int64_t>0), max(first.b - reach, <int64_t>0), 0)
        cdef Block end = Block(last.a + last.length + reach, last.b + last.length + reach, 0)
        if continues:
            start = middle_of(first)
        if goes_on:
            end = middle_of(anchors[count])
        cdef vector[Block] meeting = vector[Block](1, end)
        self.end_a, self.end_b, self.path_score = start.a, start.b, 0
        self.chain_score = self.joining.certain if continues or goes_on else 0
        self.follow(anchors, count, end.a, end.b, 0)
        if goes_on and not self.path.empty():
            self.attach(meeting, self.path_score, 0)
        return self.finish_path()

    cdef int follow(self, const Block* anchors, int64_t count, int64_t limit_a, int64_t limit_b,
                    int depth) except -1 nogil:
        """Grow a piece from each anchor that the chain has not passed yet."""
        cdef vector[Block] piece
        cdef int64_t i, offset, a, b, score
        for i in range(count):
            offset = max(anchors[i].length // 2, self.end_a - anchors[i].a, self.end_b - anchors[i].b)
            a, b = anchors[i].a + offset, anchors[i].b + offset
            if offset >= anchors[i].length or a >= limit_a or b >= limit_b:
                continue
            self.extender.guide, self.extender.guide_count = anchors + i, count - i if self.is_guided else 0
            score = self.extender.grow(a, b, Area(self.end_a, self.end_b, limit_a, limit_b), piece)
            self.extender.guide_count = 0
            if not piece.empty():
                self.chain_score += score
                self.attach(piece, score, depth)
        return 0

    cdef int attach(self, vector[Block]& piece, int64_t score, int depth) except -1 nogil:
        """Join a piece to the path. If that costs too much, search the gap, and in the end start a new path."""
        cdef vector[Block] anchors
        cdef Block block
        cdef int64_t cost = -1
        cdef Area gap = Area(self.end_a, self.end_b, piece.front().a, piece.front().b)
        if not self.path.empty():
            cost = self.extender.join(gap, self.join_budget(gap, min(score, self.path_score)), self.path)
            if cost < 0 and self.searches_gaps and depth < DEEPEST_SEARCH and self.chain_score >= self.joining.certain:
                self.gap_search.search(gap, anchors)
        if not anchors.empty():
            self.follow(anchors.data(), anchors.size(), gap.end_a, gap.end_b, depth + 1)
            return self.attach(piece, score, depth + 1)
        if cost < 0:
            score += self.start_path(gap, piece.front())
        self.path_score += score - max(cost, <int64_t>0)
        for block in piece:
            append(self.path, block)
        self.end_a, self.end_b = piece.back().a + piece.back().length, piece.back().b + piece.back().length
        return 0

    cdef int64_t join_budget(self, Area gap, int64_t weaker) noexcept nogil:
        """What lies beyond the least is only for the indel, so that no join aligns a long unrelated stretch."""
        cdef int64_t drift = llabs(gap.end_a - gap.start_a - (gap.end_b - gap.start_b))
        cdef int64_t for_indel = min(<int64_t>(self.joining.share * weaker), self.joining.most)
        for_indel = min(for_indel, self.joining.least + drift * self.extender.aligner.gap_extend)
        return min(max(for_indel, self.joining.least), weaker)

    cdef int64_t start_path(self, Area gap, Block first) except -1 nogil:
        """Finish the path. If it was in the way of the next piece, which lies far off its diagonal, let that grow back.

        Returns the score of what has grown, which begins the new path.
        """
        cdef int64_t rows = gap.end_a - gap.start_a, columns = gap.end_b - gap.start_b
        cdef bint was_in_the_way = self.path.size() and min(rows, columns) < TOUCHING and max(rows, columns) > APART
        cdef Area behind = Area(first.a - REGROWTH, first.b - REGROWTH, first.a, first.b)
        self.finish_path()
        return self.extender.grow(first.a, first.b, behind, self.path) if was_in_the_way else 0

    cdef int finish_path(self) except -1 nogil:
        if not self.path.empty():
            self.blocks.insert(self.blocks.end(), self.path.begin(), self.path.end())
            self.bounds.push_back(self.blocks.size())
        self.path.clear()
        self.path_score = 0
        return 0


cdef inline Block middle_of(Block anchor) noexcept nogil:
    return Block(anchor.a + anchor.length // 2, anchor.b + anchor.length // 2, 0)
