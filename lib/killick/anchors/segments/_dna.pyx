"""The search of some stretches of a query against the sampled index of a target: from seeds to gapped alignments.

The target is read on its forward strand, as a path's `a`, and the query on both, as its `b`.
"""

from libc.math cimport log2
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.stdlib cimport llabs
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from killick.core._bits cimport prefetch
from killick.core._vectors cimport as_array
from killick.dp._extender cimport Area, Extender
from killick.dp._ungapped cimport Agreement, agreement, extend_ungapped
from killick.index._sampled cimport Occurrences, SampledIndex, Sampler, position_of, strands_differ
from killick.repeats._coverage cimport Coverage, Match, Tally
from killick.scoring._scorer cimport Score, Scorer
from killick.tables._blocks cimport Block

import numpy as np

cdef enum:
    # In bases: the query's seeds share out their hits within a window, and what is aligned is noted by the cell.
    WINDOW = 128
    CELL = 16
    # Boundaries around a stretch of the query, so that 64 bases can be read around any hit.
    PADDING = 64
    BOUNDARY = 5
    DIAGONALS_REMEMBERED = 1 << 14
    # Diagonals this close belong to one alignment.
    SAME_ALIGNMENT = 32
    ALIGNMENTS_A_CELL = 8

cdef struct Limits:
    int64_t hits_looked_up
    int64_t hits_once_placed
    int64_t hits_extended
    int inner_agreement
    int whole_agreement
    int ungapped_drop
    int least_score
    double least_nats
    double chance_nats
    int64_t anchor_spacing

cdef struct Hit:
    # The seed's middle in the target and in `query`, and the start of the seed on the query's forward strand.
    int64_t a
    int64_t b
    int64_t forward
    int agreement

cdef struct Extended:
    int64_t diagonal
    int64_t end

cdef struct Segment:
    Block block
    int64_t score
    int support

cdef struct Anchor:
    Block block
    double nats
    int64_t mismatches
    int64_t alignment

cdef struct Alignment:
    Area area
    double nats
    double identity

ANCHOR = np.dtype([
    ("a", "i8"), ("b", "i8"), ("length", "i8"), ("nats", "f8"), ("mismatches", "i8"), ("alignment", "i8"),
])
ALIGNMENT = np.dtype([
    ("start_a", "i8"), ("start_b", "i8"), ("end_a", "i8"), ("end_b", "i8"), ("nats", "f8"), ("identity", "f8"),
])


cdef class DnaSearch:
    """One thread's working space. `indexes` are pairs of a `Sampler` and the `SampledIndex` that it made."""

    cdef list indexes
    cdef Extender extender
    cdef Scorer scorer
    cdef Coverage coverage
    cdef Limits limits
    cdef const uint8_t* target
    # The stretch being searched: masked, on both strands, each with padding. It begins at `start` of the genome.
    cdef vector[uint8_t] query, unmasked
    cdef int64_t start, length
    cdef vector[uint64_t] seeds
    cdef vector[Occurrences] occurrences
    cdef vector[Hit] hits
    cdef vector[pair[int64_t, int64_t]] by_rarity
    cdef vector[Extended] extended
    cdef vector[Segment] segments
    cdef vector[int64_t] cell_diagonals
    cdef vector[Block] path
    cdef vector[Anchor] anchors
    cdef vector[Alignment] alignments
    cdef readonly int64_t hit_count

    def __init__(self, indexes, Extender extender, Scorer scorer, Coverage coverage, Limits limits):
        self.indexes, self.extender, self.scorer = indexes, extender, scorer
        self.coverage, self.limits = coverage, limits
        self.target = &scorer.a.codes[0]

    def search(self, const int64_t[:, ::1] stretches):
        """The anchors and the alignments found for each (start, end) of the query's forward strand."""
        cdef Sampler sampler
        cdef SampledIndex index
        cdef int64_t stretch
        self.extended.resize(DIAGONALS_REMEMBERED)
        for stretch in range(stretches.shape[0]):
            with nogil:
                self.read_query(stretches[stretch, 0], stretches[stretch, 1])
            for sampler, index in self.indexes:
                with nogil:
                    self.find_segments(sampler, index)
            with nogil:
                self.align_segments()
        anchors = as_array(self.anchors.data(), self.anchors.size(), ANCHOR)
        return anchors, as_array(self.alignments.data(), self.alignments.size(), ALIGNMENT)

    cdef int read_query(self, int64_t start, int64_t end) except -1 nogil:
        self.start, self.length = start, end - start
        self.query.assign(2 * self.length + 3 * PADDING, BOUNDARY)
        self.scorer.b.read_masked(start, self.length, &self.query[PADDING])
        self.scorer.b.read_masked(2 * self.scorer.b.stride - end, self.length, &self.query[2 * PADDING + self.length])
        self.unmasked.resize(self.length)
        self.segments.clear()
        return 0

    cdef inline int64_t in_text(self, int64_t at) noexcept nogil:
        """From a position in `query` to one in the genome's two strands."""
        if at < PADDING + self.length:
            return self.start + at - PADDING
        return 2 * self.scorer.b.stride - self.start - 2 * (self.length + PADDING) + at

    cdef inline int64_t forward_start(self, int64_t b, int64_t length) noexcept nogil:
        """Where a stretch of the genome's two strands begins on the forward one, counted from `start`."""
        return (b if b < self.scorer.b.stride else 2 * self.scorer.b.stride - b - length) - self.start

    cdef int find_segments(self, Sampler sampler, SampledIndex index) except -1 nogil:
        cdef size_t first = 0, stop
        self.seeds.clear()
        sampler.sample(&self.query[PADDING], self.length, 0, self.seeds)
        index.look_up(self.seeds, self.occurrences)
        while first < self.seeds.size():
            stop = first
            while stop < self.seeds.size() and position_of(self.seeds[stop]) < position_of(self.seeds[first]) + WINDOW:
                stop += 1
            self.gather_hits(index, first, stop, sampler.span)
            self.extend_best_hits()
            first = stop
        return 0

    cdef int gather_hits(self, SampledIndex index, size_t first, size_t stop, int span) except -1 nogil:
        """The hits of one window's seeds, the rarest first, up to the limit. So however abundant, it gets some."""
        cdef int64_t allowed = self.limits.hits_looked_up, total = 0, seed, i, forward
        cdef pair[int64_t, int64_t] rare
        cdef uint64_t entry
        cdef Hit hit
        self.hits.clear()
        self.by_rarity.clear()
        for seed in range(<int64_t>first, <int64_t>stop):
            if self.occurrences[seed].count:
                self.by_rarity.push_back(pair[int64_t, int64_t](self.occurrences[seed].count, seed))
                total += self.occurrences[seed].count
        if total > allowed:
            sort(self.by_rarity.begin(), self.by_rarity.end())
        for rare in self.by_rarity:
            hit.forward = position_of(self.seeds[rare.second])
            for i in range(min(rare.first, allowed)):
                entry = index.entries[self.occurrences[rare.second].first + i]
                hit.a, hit.b = position_of(entry) + span // 2, PADDING + hit.forward + span // 2
                if strands_differ(entry, self.seeds[rare.second]):
                    hit.b = 2 * (PADDING + self.length) - hit.forward - span + span // 2
                if not self.is_extended(hit):
                    prefetch(self.target + hit.a - 32)
                    prefetch(self.target + hit.a + 31)
                    self.hits.push_back(hit)
                elif rare.first == 1 and total > self.limits.hits_looked_up:
                    # A unique seed has placed this window, so its repeats get few more hits, beside this one.
                    allowed = min(allowed, self.limits.hits_once_placed) + 1
            self.hit_count += min(rare.first, allowed)
            allowed -= min(rare.first, allowed)
        return 0

    cdef inline Extended* on_diagonal(self, int64_t diagonal) noexcept nogil:
        return &self.extended[diagonal & DIAGONALS_REMEMBERED - 1]

    cdef inline bint is_extended(self, Hit hit) noexcept nogil:
        cdef int64_t diagonal = self.in_text(hit.b) - hit.a
        cdef Extended* latest = self.on_diagonal(diagonal)
        return latest.diagonal == diagonal and self.start + hit.forward < latest.end

    cdef int extend_best_hits(self) except -1 nogil:
        cdef size_t i, kept = 0
        cdef Agreement found
        cdef Segment segment
        cdef Hit hit
        for i in range(self.hits.size()):
            hit = self.hits[i]
            found = agreement(self.extender.aligner.vectors, self.target + hit.a - 32, &self.query[hit.b - 32])
            hit.agreement = found.whole
            self.hits[kept] = hit
            kept += (found.inner >= self.limits.inner_agreement) | (found.whole >= self.limits.whole_agreement)
        if kept > <size_t>self.limits.hits_extended:
            sort(self.hits.begin(), self.hits.begin() + kept, &agrees_better)
            kept = self.limits.hits_extended
        for i in range(kept):
            hit = self.hits[i]
            if self.is_extended(hit):
                continue
            segment.score = extend_ungapped(&self.scorer.matrix[0][0], self.target, self.query.data(), hit.a,
                                            hit.b - hit.a, 0, self.limits.ungapped_drop, &segment.block)
            if segment.score < self.limits.least_score:
                continue
            segment.block.b = self.in_text(segment.block.b)
            self.segments.push_back(segment)
            self.on_diagonal(segment.block.b - segment.block.a)[0] = Extended(
                segment.block.b - segment.block.a,
                self.start + self.forward_start(segment.block.b, segment.block.length) + segment.block.length,
            )
        return 0

    cdef int align_segments(self) except -1 nogil:
        """Grow an alignment from each segment that earlier ones have left room for, the best supported first."""
        cdef int64_t cells = self.length // CELL + 1
        cdef int64_t reverse_start = 2 * self.scorer.b.stride - self.start - self.length
        cdef Segment segment
        cdef Score score
        cdef Area area = Area(0, 0, self.scorer.a.stride, 0)
        self.coverage.clear(cells, CELL)
        self.cell_diagonals.resize(cells * ALIGNMENTS_A_CELL)
        rank_by_support(self.segments)
        for segment in self.segments:
            if not self.is_wanted(segment):
                continue
            area.start_b = self.start if segment.block.b < self.scorer.b.stride else reverse_start
            area.end_b = area.start_b + self.length
            self.extender.grow(segment.block.a + segment.block.length // 2, segment.block.b + segment.block.length // 2,
                               area, self.path)
            if self.path.empty():
                continue
            self.scorer.score(self.path.data(), self.path.size(), &score)
            if score.nats >= self.limits.least_nats:
                self.keep_path(score)
        return 0

    cdef bint is_wanted(self, Segment segment) noexcept nogil:
        cdef Block block = segment.block
        cdef int64_t first = self.forward_start(block.b, block.length), middle = (first + block.length // 2) // CELL, i
        cdef double nats = self.scorer.ungapped_lambda * segment.score
        cdef Tally tally = Tally(0, 0, 0)
        for i in range(min(<int>self.coverage.cells[middle].depth, <int>ALIGNMENTS_A_CELL)):
            if llabs(self.cell_diagonals[middle * ALIGNMENTS_A_CELL + i] - (block.b - block.a)) <= SAME_ALIGNMENT:
                return False
        self.coverage.count(first // CELL, (first + block.length - 1) // CELL + 1,
                            Match((nats - self.limits.chance_nats) / block.length, nats, block.length), &tally)
        return self.coverage.is_best_somewhere(tally) or self.coverage.has_room(tally)

    cdef int keep_path(self, Score score) except -1 nogil:
        """Note the path's cells as covered, and make anchors of its blocks: of those that lie close, only the best."""
        cdef Block first = self.path.front(), last = self.path.back(), block
        cdef int64_t length = last.b + last.length - first.b, group_start = first.a
        cdef int64_t mismatches = 0, columns = 0, cell, stop, slot
        cdef size_t first_anchor = self.anchors.size()
        cdef double worth = min(score.nats / max(score.raw_nats, 1.0), 1.0)
        cdef Match match = Match((score.nats - self.limits.chance_nats) / length, score.nats, length)
        cdef Anchor anchor
        for block in self.path:
            anchor = self.anchor_of(block, worth)
            mismatches, columns = mismatches + anchor.mismatches, columns + block.length
            if self.anchors.size() == first_anchor or block.a + block.length - group_start > self.limits.anchor_spacing:
                self.anchors.push_back(anchor)
                group_start = block.a
            elif anchor.nats > self.anchors.back().nats:
                self.anchors[self.anchors.size() - 1] = anchor
            # A block has the cells whose middles it holds.
            cell = (self.forward_start(block.b, block.length) + CELL // 2) // CELL
            stop = (self.forward_start(block.b, block.length) + block.length + CELL // 2) // CELL
            self.coverage.add(cell, stop, match)
            for cell in range(cell, stop):
                slot = (self.coverage.cells[cell].depth - 1) % ALIGNMENTS_A_CELL
                self.cell_diagonals[cell * ALIGNMENTS_A_CELL + slot] = block.b - block.a
        self.alignments.push_back(Alignment(Area(first.a, first.b, last.a + last.length, last.b + last.length),
                                            score.nats, 1 - mismatches / <double>columns))
        return 0

    cdef Anchor anchor_of(self, Block block, double worth) noexcept nogil:
        cdef int64_t i, points = 0, mismatches = 0
        cdef const uint8_t* a = &self.scorer.a.unmasked[block.a]
        cdef uint8_t* b = self.unmasked.data()
        self.scorer.b.read(block.b, block.length, b)
        for i in range(block.length):
            mismatches += (a[i] != b[i]) | (a[i] > 3)
        for i in range(block.length):
            points += self.scorer.matrix[a[i]][b[i]]
        return Anchor(block, worth * self.scorer.ungapped_lambda * points, mismatches, self.alignments.size())


cdef inline int64_t diagonal_of(const Segment& segment) noexcept nogil:
    return segment.block.b - segment.block.a


cdef bint agrees_better(const Hit& x, const Hit& y) noexcept nogil:
    if x.agreement != y.agreement:
        return x.agreement > y.agreement
    return x.a < y.a if x.a != y.a else x.b < y.b


cdef bint by_diagonal(const Segment& x, const Segment& y) noexcept nogil:
    return diagonal_of(x) < diagonal_of(y)


cdef bint by_support(const Segment& x, const Segment& y) noexcept nogil:
    if x.support != y.support or x.score != y.score:
        return x.support > y.support if x.support != y.support else x.score > y.score
    return x.block.a < y.block.a if x.block.a != y.block.a else x.block.b < y.block.b


cdef void rank_by_support(vector[Segment]& segments) noexcept nogil:
    """Put first the segments with most score on nearby diagonals: an ortholog's, before any repeat's."""
    cdef size_t i, first = 0, stop = 0
    cdef int64_t nearby = 0
    sort(segments.begin(), segments.end(), &by_diagonal)
    for i in range(segments.size()):
        while stop < segments.size() and diagonal_of(segments[stop]) <= diagonal_of(segments[i]) + 2 * SAME_ALIGNMENT:
            nearby, stop = nearby + segments[stop].score, stop + 1
        while diagonal_of(segments[first]) < diagonal_of(segments[i]) - 2 * SAME_ALIGNMENT:
            nearby, first = nearby - segments[first].score, first + 1
        segments[i].support = <int>log2(<double>nearby)
    sort(segments.begin(), segments.end(), &by_support)
