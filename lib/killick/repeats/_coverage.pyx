"""Which of many matches to one place are worth keeping. `copies.py` states the rule."""


cdef class Coverage:
    """What the matches accepted so far have laid on a genome's cells, which lie between `edges` or are of one size."""

    def __init__(self, CopyRule rule, edges=None):
        self.rule = rule
        if edges is not None:
            self.edges = edges
            self.clear(len(edges), 0)

    cdef int clear(self, int64_t cells, int64_t cell_size) except -1 nogil:
        self.cells.assign(cells, Covered(0, 0, 0))
        self.cell_size = cell_size
        return 0

    cdef void add(self, int64_t first, int64_t stop, Match match) noexcept nogil:
        cdef Covered* cell
        cdef int64_t i
        for i in range(first, stop):
            cell = &self.cells[i]
            cell.density, cell.nats = max(cell.density, match.density), max(cell.nats, match.nats)
            cell.depth += cell.depth < 255

    cdef void count(self, int64_t first, int64_t stop, Match match, Tally* tally) noexcept nogil:
        cdef Covered cell
        cdef int64_t i, bases
        cdef bint is_dwarfed
        for i in range(first, stop):
            cell = self.cells[i]
            is_dwarfed = match.length < self.rule.long_copy and self.rule.host_factor * match.nats < cell.nats
            bases = self.cell_size if self.cell_size else self.edges[i + 1] - self.edges[i]
            tally.bases += bases
            if cell.depth == 0:
                tally.best += bases
            elif cell.depth < 2 * self.rule.most_copies and match.density > self.rule.better_density * cell.density:
                tally.second += bases
            elif cell.depth < self.rule.most_copies and not is_dwarfed:
                tally.second += bases if match.density >= self.rule.second_density * cell.density else 0

    cdef bint is_best_somewhere(self, Tally tally) noexcept nogil:
        return tally.best >= min(<double>self.rule.least_bases, self.rule.least_share * tally.bases)

    cdef bint has_room(self, Tally tally) noexcept nogil:
        return tally.best + tally.second >= self.rule.least_share * tally.bases
