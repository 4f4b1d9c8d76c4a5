"""The gap search: between two pieces of a chain, where so few pairs lie that a weak match is significant."""

from libc.math cimport ceil, log
from libcpp.algorithm cimport reverse, sort

from killick.dp._ungapped cimport Agreement, agreement, extend_ungapped
from killick.scoring._scorer cimport Score
from killick.tables._blocks cimport block_array

cdef enum:
    # In bases: a shorter gap cannot hold a significant match.
    SHORTEST_GAP = 20
    # Boundaries around the gap's bases, so that 64 can be read around any hit.
    PADDING = 64
    BOUNDARY = 5
    # The gaps between these alignments are searched in their turn, so more are not needed at once.
    MOST_ALIGNMENTS = 256
    # Beyond what chance gives, a seed is paired with this many occurrences, so that a repeat costs little.
    SPARE_OCCURRENCES = 16


cdef class GapSearch:
    """One thread's working space. `patterns` come lightest first, each weighing one more."""

    def __init__(self, Extender extender, Scorer scorer, vector[Pattern] patterns, Effort effort):
        self.extender, self.scorer, self.patterns, self.effort = extender, scorer, patterns, effort

    def anchors_in(self, int64_t start_a, int64_t start_b, int64_t end_a, int64_t end_b):
        """Rows of (a, b, length)."""
        cdef vector[Block] anchors
        with nogil:
            self.search(Area(start_a, start_b, end_a, end_b), anchors)
        return block_array(anchors)

    cdef int search(self, Area gap, vector[Block]& anchors) except -1 nogil:
        """Append an anchor for each alignment of the best chain of those that are significant in the gap."""
        cdef int64_t rows = gap.end_a - gap.start_a, columns = gap.end_b - gap.start_b
        if min(rows, columns) < SHORTEST_GAP:
            return 0
        self.a.assign(rows + 2 * PADDING, BOUNDARY)
        self.b.assign(columns + 2 * PADDING, BOUNDARY)
        self.scorer.a.read_masked(gap.start_a, rows, &self.a[PADDING])
        self.scorer.b.read_masked(gap.start_b, columns, &self.b[PADDING])
        self.find_segments(rows, columns)
        self.try_segments(gap)
        return self.best_chain(anchors)

    cdef int find_segments(self, int64_t rows, int64_t columns) except -1 nogil:
        """With the lightest seed whose hits are affordable; failing that, with only some of B's seeds."""
        cdef double pairs = <double>rows * columns, affordable = self.effort.hits_a_letter * (rows + columns)
        cdef Pattern* pattern = self.patterns.data()
        cdef int64_t key_count = 1LL << 2 * pattern.offsets.size(), i, j, met
        while pairs / key_count > affordable and pattern != &self.patterns.back():
            pattern, key_count = pattern + 1, 4 * key_count
        cdef int64_t step = <int64_t>ceil(pairs / key_count / affordable)
        cdef int64_t middle = PADDING + pattern.offsets.back() // 2
        cdef int64_t most_met = 4 * rows // key_count + SPARE_OCCURRENCES
        # A tenth of the pairs is Karlin and Altschul's K.
        cdef double least_score = log(0.1 * pairs / self.trials(rows + columns)) / self.scorer.ungapped_lambda
        cdef Agreement found
        cdef Found segment
        self.make_keys(&self.a[PADDING], rows, pattern)
        self.latest.assign(key_count + 1, -1)
        self.earlier.resize(rows)
        for i in range(rows):
            self.earlier[i], self.latest[self.keys[i]] = self.latest[self.keys[i]], i
        self.latest[key_count] = -1
        self.make_keys(&self.b[PADDING], columns, pattern)
        self.extended.assign(rows + columns, 0)
        self.segments.clear()
        j = 0
        while j < columns:
            i, met = self.latest[self.keys[j]], 0
            while i >= 0 and met < most_met:
                found = agreement(self.extender.aligner.vectors, &self.a[middle + i - 32], &self.b[middle + j - 32])
                if found.inner >= pattern.inner_agreement or found.whole >= pattern.whole_agreement:
                    if middle + i >= self.extended[rows + j - i]:
                        segment.score = extend_ungapped(&self.scorer.matrix[0][0], self.a.data(), self.b.data(),
                                                        middle + i, j - i, 0, self.effort.ungapped_drop,
                                                        &segment.segment)
                        self.extended[rows + j - i] = segment.segment.a + segment.segment.length
                        if segment.score >= max(least_score, 1.0):
                            self.segments.push_back(segment)
                i, met = self.earlier[i], met + 1
            j += step
        return 0

    cdef double trials(self, int64_t letters) noexcept nogil:
        return 2 + self.effort.trials_a_letter * letters

    cdef int make_keys(self, const uint8_t* bases, int64_t count, Pattern* pattern) except -1 nogil:
        """Each position's key; one beyond the last if a base under the pattern is masked."""
        cdef uint32_t no_key = 1U << 2 * pattern.offsets.size()
        cdef int64_t i
        cdef int offset
        self.keys.assign(count, 0)
        cdef uint32_t* keys = self.keys.data()
        for offset in pattern.offsets:
            for i in range(count):
                keys[i] = min(4 * keys[i] + bases[i + offset], no_key) if bases[i + offset] < 4 else no_key
        return 0

    cdef int try_segments(self, Area gap) except -1 nogil:
        """Extend the best segments with gaps, and note those that become significant."""
        cdef int64_t rows = gap.end_a - gap.start_a, columns = gap.end_b - gap.start_b, a, b
        cdef double least_nats = log(<double>rows * columns) + self.effort.spare_nats
        cdef double failures_left = 2 * self.trials(rows + columns)
        cdef Found found
        cdef Block last
        cdef Score score
        sort(self.segments.begin(), self.segments.end(), &scores_more)
        self.passed.clear()
        for found in self.segments:
            if failures_left <= 0 or self.passed.size() == MOST_ALIGNMENTS:
                break
            found.segment.a += gap.start_a - PADDING
            found.segment.b += gap.start_b - PADDING
            a, b = found.segment.a + found.segment.length // 2, found.segment.b + found.segment.length // 2
            if lies_in_any(a, b, self.passed):
                continue
            score.nats = self.scorer.gapped_lambda * self.extender.grow(a, b, gap, self.path) - self.scorer.log_k
            if score.nats >= least_nats and not self.path.empty():
                self.scorer.score(self.path.data(), self.path.size(), &score)
            if score.nats < least_nats or self.path.empty():
                failures_left -= 1
                continue
            last = self.path.back()
            found.area = Area(self.path.front().a, self.path.front().b, last.a + last.length, last.b + last.length)
            found.score = score.nats
            self.passed.push_back(found)
        return 0

    cdef int best_chain(self, vector[Block]& anchors) except -1 nogil:
        """The heaviest series of alignments, each of which begins beyond the middle of the one before."""
        cdef int64_t count = self.passed.size(), i, j, best = -1
        cdef vector[double] totals = vector[double](count)
        cdef vector[int64_t] before = vector[int64_t](count, -1)
        sort(self.passed.begin(), self.passed.end(), &starts_earlier)
        for i in range(count):
            for j in range(i):
                if totals[j] > totals[i] and precedes(self.passed[j], self.passed[i]):
                    totals[i], before[i] = totals[j], j
            totals[i] += self.passed[i].score
            if best < 0 or totals[i] > totals[best]:
                best = i
        while best >= 0:
            anchors.push_back(self.passed[best].segment)
            best = before[best]
        reverse(anchors.begin(), anchors.end())
        return 0


cdef bint lies_in_any(int64_t a, int64_t b, vector[Found]& passed) noexcept nogil:
    cdef Found found
    for found in passed:
        if found.area.start_a <= a < found.area.end_a and found.area.start_b <= b < found.area.end_b:
            return True
    return False


cdef inline bint precedes(const Found& x, const Found& y) noexcept nogil:
    cdef bint in_a = x.area.start_a + x.area.end_a <= 2 * y.area.start_a and x.segment.a < y.segment.a
    return in_a and x.area.start_b + x.area.end_b <= 2 * y.area.start_b and x.segment.b < y.segment.b


cdef bint starts_earlier(const Found& x, const Found& y) noexcept nogil:
    return x.segment.a < y.segment.a if x.segment.a != y.segment.a else x.segment.b < y.segment.b


cdef bint scores_more(const Found& x, const Found& y) noexcept nogil:
    return x.score > y.score if x.score != y.score else starts_earlier(x, y)
