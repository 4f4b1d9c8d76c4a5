"""The matches that BLASTN would report near some alignments: their best stretches under its scores, extended.

Positions are those of a `Text`, so both rise along an alignment. A match is a row of the fields of `Match`.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset
from libcpp.vector cimport vector

from killick.core._vectors cimport as_array
from killick.dp._aligner cimport NO_GOAL, SIDE, Aligner, Box, read_along
from killick.relatedness._scores cimport score_of
from killick.tables._blocks cimport Block
from killick.tables._cigar_text cimport DELETION, INSERTION, MATCH, Reader, advance, is_indel, readers_of

cdef enum:
    UNKNOWN = 4


cdef struct Match:
    int64_t row, start_a, start_b, end_a, end_b, score, identical, pairs


@cython.final
cdef class Bases:
    """A set of a genome's bases, each of which has a position on either strand."""

    cdef uint8_t[::1] is_held

    def __init__(self, uint8_t[::1] is_held):
        self.is_held = is_held

    cdef inline uint8_t* first_of(self, int64_t start, int64_t length) noexcept nogil:
        cdef int64_t stride = self.is_held.shape[0]
        return &self.is_held[start if start < stride else 2 * stride - start - length]

    cdef inline bint has(self, int64_t position) noexcept nogil:
        return self.first_of(position, 1)[0]

    cdef inline void add(self, int64_t start, int64_t length) noexcept nogil:
        memset(self.first_of(start, length), True, length)


@cython.final
cdef class Blastn:
    """An aligner that has BLASTN's scores, and an X-drop in those."""

    cdef Aligner aligner
    cdef int drop
    cdef vector[Block] traced

    def __init__(self, Aligner aligner, int drop):
        self.aligner, self.drop = aligner, drop

    def best_in_pieces(self, list cigars, const int64_t[:, ::1] firsts, const int64_t[::1] rooms, bint along_a,
                       int64_t size):
        """The best stretch of each alignment within each piece of `size` bases of one genome.

        The alignments begin at the positions `firsts`, with so much `rooms` left in their first piece.
        """
        cdef vector[Reader] readers = readers_of(cigars)
        cdef vector[Match] found
        cdef Match best, current
        cdef int64_t row, room, length, remaining
        cdef int other_only = INSERTION if along_a else DELETION
        cdef Reader* reader
        with nogil:
            for row in range(firsts.shape[0]):
                reader, room = &readers[row], rooms[row]
                best = current = empty_at(row, firsts[row, 0], firsts[row, 1])
                while advance(reader):
                    remaining = reader.length
                    while remaining:
                        length = remaining if reader.kind == other_only else min(remaining, room)
                        remaining -= length
                        room -= length * (reader.kind != other_only)
                        self.add(&current, reader.kind, length)
                        if current.score > best.score:
                            best = current
                        if not room or current.score <= 0 or self.has_dropped(&current, &best):
                            current = empty_at(row, current.end_a, current.end_b)
                        if not room:
                            if best.score:
                                found.push_back(best)
                            best, room = current, size
                if best.score:
                    found.push_back(best)
        return as_rows(found)

    def stretches(self, list cigars, const int64_t[:, ::1] firsts, int64_t least):
        """The stretches that score `least` or more, each ending at its best before the score drops."""
        cdef vector[Reader] readers = readers_of(cigars)
        cdef vector[Match] found
        cdef Match best, current
        cdef int64_t row
        cdef bint more
        with nogil:
            for row in range(firsts.shape[0]):
                best = current = empty_at(row, firsts[row, 0], firsts[row, 1])
                more = True
                while more:
                    more = advance(&readers[row])
                    if more:
                        self.add(&current, readers[row].kind, readers[row].length)
                    if current.score > best.score:
                        best = current
                    if not more or current.score <= 0 or self.has_dropped(&current, &best):
                        if best.score >= least:
                            found.push_back(best)
                        best = current = empty_at(row, current.end_a, current.end_b)
        return as_rows(found)

    def extend(self, int64_t[:, ::1] rows, const int64_t[:, ::1] rooms):
        """Extend matches in place. `rooms` has the most bases of A and of B before each, and then after it."""
        cdef int64_t row
        with nogil:
            for row in range(rows.shape[0]):
                self.extend_end(<Match*>&rows[row, 0], -1, rooms[row, 0], rooms[row, 1], NULL)
                self.extend_end(<Match*>&rows[row, 0], 1, rooms[row, 2], rooms[row, 3], NULL)

    def mark_identical(self, list cigars, const int64_t[:, ::1] firsts, int64_t[:, ::1] rows, in_a, in_b):
        """Extend `stretches`, and mark the bases that are identical in any of them, in a flag for each genome's codes.

        An extension often runs on over the next stretch by a slightly different path. That would count some bases of
        one match two ways, so it counts only outside the stretches. As in BLASTN, that stretch is not extended again.
        """
        cdef vector[Reader] readers = readers_of(cigars)
        cdef Bases identical_a = Bases(in_a), identical_b = Bases(in_b)
        cdef Bases matched_a = Bases(bytearray(len(in_a))), matched_b = Bases(bytearray(len(in_b)))
        cdef vector[Block] beyond
        cdef Block run
        cdef Match walked = empty_at(-1, 0, 0)
        cdef Match* match
        cdef Reader* reader
        cdef int64_t row, extended_to = 0
        with nogil:
            for row in range(rows.shape[0]):
                match = <Match*>&rows[row, 0]
                matched_a.add(match.start_a, match.end_a - match.start_a)
                matched_b.add(match.start_b, match.end_b - match.start_b)
            for row in range(rows.shape[0]):
                match = <Match*>&rows[row, 0]
                reader = &readers[match.row]
                if walked.row != match.row:
                    walked, extended_to = empty_at(match.row, firsts[match.row, 0], firsts[match.row, 1]), 0
                while walked.end_a < match.end_a and advance(reader):
                    if reader.kind == MATCH and walked.end_a >= match.start_a:
                        identical_a.add(walked.end_a, reader.length)
                        identical_b.add(walked.end_b, reader.length)
                    self.add(&walked, reader.kind, reader.length)
                if match.end_a <= extended_to:
                    continue
                beyond.clear()
                self.extend_end(match, -1, SIDE, SIDE, &beyond)
                self.extend_end(match, 1, SIDE, SIDE, &beyond)
                extended_to = match.end_a
                for run in beyond:
                    if not matched_a.has(run.a):
                        identical_a.add(run.a, 1)
                    if not matched_b.has(run.b):
                        identical_b.add(run.b, 1)

    cdef inline void add(self, Match* match, int kind, int64_t length) noexcept nogil:
        match.end_a += length * (kind != INSERTION)
        match.end_b += length * (kind != DELETION)
        match.score += score_of(self.aligner, kind, length)
        match.pairs += length * (not is_indel(kind))
        match.identical += length * (kind == MATCH)

    cdef inline bint has_dropped(self, Match* current, Match* best) noexcept nogil:
        return current.start_a == best.start_a and current.score < best.score - self.drop

    cdef int extend_end(self, Match* match, int step, int64_t room_a, int64_t room_b,
                        vector[Block]* runs) except -1 nogil:
        cdef int64_t a = match.end_a if step > 0 else match.start_a - 1
        cdef int64_t b = match.end_b if step > 0 else match.start_b - 1
        if room_a <= 0 or room_b <= 0:
            return 0
        cdef Box box = Box(a, b, step, min(room_a, <int64_t>SIDE), min(room_b, <int64_t>SIDE))
        # No path recovers from a fall of more than the box can still gain, and most boxes of ANI's pieces are tiny.
        cdef int most_gain = self.aligner.matrix[0][0] * min(box.rows, box.columns)
        match.score += self.aligner.xdrop(box, min(self.drop, most_gain), NO_GOAL)
        if step > 0:
            match.end_a += self.aligner.best.row
            match.end_b += self.aligner.best.column
        else:
            match.start_a -= self.aligner.best.row
            match.start_b -= self.aligner.best.column

        cdef uint8_t[SIDE] x, y
        cdef Block block
        cdef int64_t offset
        self.traced.clear()
        self.aligner.trace(self.aligner.best, self.traced)
        read_along(self.aligner.a, a, step, self.aligner.best.row, x)
        read_along(self.aligner.b, b, step, self.aligner.best.column, y)
        for block in self.traced:
            match.pairs += block.length
            for offset in range(block.length):
                if x[block.a + offset] == y[block.b + offset] < UNKNOWN:
                    match.identical += 1
                    if runs:
                        runs.push_back(Block(a + step * (block.a + offset), b + step * (block.b + offset), 1))
        return 0


cdef inline Match empty_at(int64_t row, int64_t a, int64_t b) noexcept nogil:
    return Match(row, a, b, a, b, 0, 0, 0)


cdef object as_rows(vector[Match]& matches):
    return as_array(matches.data(), matches.size() * sizeof(Match) // 8, "i8").reshape(-1, sizeof(Match) // 8)
