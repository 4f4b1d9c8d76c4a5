"""From a shared seed to its MEMs: each occurrence in A meets each in B, and what passes waits in a buffer."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.algorithm cimport nth_element, sort
from libcpp.vector cimport vector

from killick.anchors._compact cimport REVERSE, CompactRow
from killick.anchors.game._extender cimport Extender
from killick.anchors.mems._seeds cimport LOOKAHEAD, IndexedText, Occurrences, SharedSeeds, base_start, is_reverse
from killick.core._bits cimport leading_zeros, lowest_bit, prefetch
from killick.genomes._packed cimport (
    DNA_PLANES, NO_LETTER, PROTEIN_PLANES, Packed, as_dna, as_protein, letter_at, packed_view, plane_at, unusable_at,
    words_at
)


cdef extern from "killick/anchors/mems/screen.h" nogil:
    enum:
        TAG, FLANK_WORDS, NEXT_BIT, FOLLOWING_BIT, BEFORE_BIT
    int64_t screen(int, const uint64_t*, const uint64_t*, int64_t, int64_t, int64_t, int, int, uint32_t*)

cdef extern from "killick/anchors/mems/flanks.h" nogil:
    cdef struct Flanks:
        const uint32_t* packed
        int64_t seed_bases
        uint64_t left_mask, right_mask, no_letter
    void read_flanks(bint, const Flanks&, const uint32_t*, int64_t, uint64_t*, int64_t)

cdef enum:
    # With more occurrences than this in both texts, it pays to sort B's by the letter before them: the pairs that
    # share that letter start no MEM, and are then passed over unseen.
    MANY_OCCURRENCES = 64
    # The kernels read or write up to this many occurrences beyond the last.
    SPARE_COLUMNS = 7
    # Texts of up to 2 MB in all stay mostly in a core's own cache, and fetching ahead would only cost time.
    CACHED_BYTES = 1 << 21


@cython.final
cdef class RowBuffer:
    """Holds the rows that start in A from `low` up to `high`. When they are too many, `high` falls."""

    cdef vector[CompactRow] rows
    cdef readonly int64_t low, high
    cdef size_t capacity

    def __init__(self, low, high, capacity):
        self.low, self.high, self.capacity = low, high, max(capacity, 2)

    cdef inline int add(self, CompactRow row) except -1 nogil:
        if self.low <= row.start_a < self.high:
            self.rows.push_back(row)
            if self.rows.size() >= self.capacity:
                self.drop_later_half()
        return 0

    cdef int drop_later_half(self) except -1 nogil:
        cdef size_t middle = self.rows.size() // 2
        nth_element(self.rows.begin(), self.rows.begin() + middle, self.rows.end())
        self.narrow(max(self.rows[middle].start_a, self.low + 1))
        # Rows with one start cannot be parted, so more than half may be left.
        self.capacity = max(self.capacity, 2 * self.rows.size())
        return 0

    cdef int narrow(self, int64_t high) except -1 nogil:
        cdef size_t i, kept = 0
        if high < self.high:
            self.high = high
            for i in range(self.rows.size()):
                self.rows[kept] = self.rows[i]
                kept += self.rows[i].start_a < high
            self.rows.resize(kept)
        return 0

    def merge(self, RowBuffer other):
        """Add another buffer's rows, keeping only the stretch of A that both still cover."""
        cdef size_t i
        with nogil:
            self.narrow(other.high)
            for i in range(other.rows.size()):
                self.add(other.rows[i])

    def release(self):
        """Hand over the rows, in no order."""
        cdef vector[CompactRow] rows
        rows.swap(self.rows)
        result = np.empty((rows.size(), 4), np.uint32)
        cdef uint32_t[:, ::1] target = result
        if rows.size():
            with nogil:
                memcpy(&target[0, 0], rows.data(), rows.size() * sizeof(CompactRow))
        return result


def sort_rows(uint32_t[:, ::1] rows):
    """Put the rows in anchor order."""
    cdef CompactRow* first = <CompactRow*>&rows[0, 0] if rows.shape[0] else NULL
    with nogil:
        sort(first, first + rows.shape[0])


def split_rows(uint32_t[:, ::1] rows, int64_t count):
    """Put first the `count` rows, fewer than all, that come first in anchor order."""
    cdef CompactRow* first = <CompactRow*>&rows[0, 0]
    with nogil:
        nth_element(first, first + count, first + rows.shape[0])


@cython.final
cdef class Pairing(SharedSeeds):
    """Adds to a buffer the MEMs that pass `gate`, or all if that is None.

    A MEM is found at its first seed that is not skipped, going along A's forward strand. So in A's reverse frames,
    `step` is -1 and a seed's `head` is its last letter. A seed's occurrences in B are its *partners*, and those in A
    that are paired with them its *probes*.
    """

    cdef RowBuffer buffer
    cdef int64_t min_length
    cdef int step
    cdef int vector_bits
    cdef bint any_skipped, gated, fetches
    # As in `Gate` and `Screen`.
    cdef Extender extender
    cdef const int64_t[::1] thresholds
    cdef int flank, limit, longer_limit
    cdef Flanks[2] flanks
    # The positions of the probes and the partners, their words for the screen, and the partners that passed it.
    cdef const uint32_t* partners
    cdef int64_t partner_count
    cdef vector[uint32_t] probes, sorted_partners, starts, passed
    cdef vector[uint64_t] probe_words, partner_words
    # If the partners are sorted by the letter before them, where those after each letter begin.
    cdef bint partners_sorted
    cdef int64_t[NO_LETTER + 1] first_after

    def __init__(self, search, indexes, buffer, gate):
        super().__init__(search, indexes)
        self.buffer, self.min_length, self.vector_bits = buffer, search.min_length, search.vector_bits
        self.any_skipped, self.gated = search.skipped_pairs > 0, gate is not None
        self.fetches = search.texts[0].words.nbytes + search.texts[1].words.nbytes > CACHED_BYTES
        if self.gated:
            self.extender, self.thresholds = gate.extender, gate.thresholds
            self.flank, self.limit, self.longer_limit = gate.screen
            self.flanks[0], self.flanks[1] = self.flanks_of(gate, False), self.flanks_of(gate, True)
            if self.a.width == 1:
                # These are the same letters, and one copy fits the cache better than two.
                self.a.text, self.b.text = packed_view(gate.bases[0]), packed_view(gate.bases[1])

    cdef Flanks flanks_of(self, gate, bint of_b) except *:
        """The masks keep the `flank` bases that are nearest to the seed."""
        cdef Packed bases = packed_view(gate.bases[of_b])
        left_mask, right_mask = 2**64 - 2 ** (64 - gate.screen.flank), 2**gate.screen.flank - 1
        return Flanks(bases.words, self.seed_length * self.a.width, left_mask, right_mask, unusable_letter(of_b))

    cdef int visit(self, Occurrences in_a, Occurrences in_b) except -1 nogil:
        cdef int64_t forward = 0
        while forward < in_a.count and not is_reverse(&self.a, in_a.at[forward]):
            forward += 1
        self.step = 1
        self.pair_all(Occurrences(in_a.at, forward), in_b)
        # In DNA, A's reverse strand gives only mirror images.
        if self.a.width > 1:
            self.step = -1
            self.pair_all(Occurrences(in_a.at + forward, in_a.count - forward), in_b)
        return 0

    cdef int pair_all(self, Occurrences in_a, Occurrences in_b) except -1 nogil:
        """Pair the occurrences in A whose MEMs may start in the buffer's stretch."""
        cdef uint64_t[FLANK_WORDS] words
        cdef int64_t i, word, count = self.choose_probes(in_a)
        if count == 0:
            return 0
        self.partners_sorted = min(in_a.count, in_b.count) > MANY_OCCURRENCES
        self.choose_partners(in_b)
        if self.fetches:
            self.fetch_ahead(False, in_a)
            self.fetch_ahead(True, in_b)
        self.describe(False, self.probes.data(), count, self.probe_words.data())
        self.describe(True, self.partners, in_b.count, self.partner_words.data())
        for i in range(count):
            for word in range(FLANK_WORDS):
                words[word] = self.probe_words[word * (count + SPARE_COLUMNS) + i]
            self.pair_one(self.probes[i], words)
        return 0

    cdef int64_t choose_probes(self, Occurrences in_a) except -1 nogil:
        """Fill `probes`, and count them."""
        cdef int64_t i, position, start, count = 0
        if <int64_t>self.probes.size() < in_a.count:
            self.probes.resize(in_a.count)
            self.probe_words.resize(FLANK_WORDS * (in_a.count + SPARE_COLUMNS))
        for i in range(in_a.count):
            position = in_a.at[i]
            start = base_start(&self.a, position, self.seed_length)
            if start < self.buffer.low or self.is_skipped(position):
                continue
            self.probes[count] = position
            count += start - self.skipped_before(position) * self.a.width < self.buffer.high
        return count

    cdef inline int choose_partners(self, Occurrences in_b) except -1 nogil:
        """Set `partners`, and make room for their words."""
        cdef int64_t stride = in_b.count + SPARE_COLUMNS
        if <int64_t>self.passed.size() < stride:
            self.passed.resize(stride)
            self.partner_words.resize(FLANK_WORDS * stride)
        self.partners, self.partner_count = in_b.at, in_b.count
        if self.partners_sorted:
            self.sort_partners()
        return 0

    cdef int sort_partners(self) except -1 nogil:
        """Point `partners` to a copy that is sorted by the letter before them, and fill `first_after`."""
        cdef int64_t j, letter, total = 0
        self.sorted_partners.resize(self.partner_count)
        memset(self.first_after, 0, sizeof(self.first_after))
        for j in range(self.partner_count):
            self.first_after[self.letter_before(self.partners[j])] += 1
        for letter in range(NO_LETTER + 1):
            total += self.first_after[letter]
            self.first_after[letter] = total
        for j in range(self.partner_count):
            letter = self.letter_before(self.partners[j])
            self.first_after[letter] -= 1
            self.sorted_partners[self.first_after[letter]] = self.partners[j]
        self.partners = self.sorted_partners.data()
        return 0

    cdef inline int pair_one(self, int64_t position, const uint64_t* words) except -1 nogil:
        """Pair one occurrence in A with all the partners."""
        cdef int64_t j, back, partner, head = self.head(position), skipped_before = self.skipped_before(position)
        # Only the partners in this range can follow the same letter.
        cdef int64_t first_same = 0, stop_same = self.partner_count
        cdef int before = words[TAG] >> BEFORE_BIT
        if self.partners_sorted and before < NO_LETTER:
            first_same, stop_same = self.first_after[before], self.first_after[before + 1]
            self.pair_range(head, words, 0, first_same)
            self.pair_range(head, words, stop_same, self.partner_count)
        else:
            self.pair_range(head, words, 0, self.partner_count)
        if skipped_before:
            # A MEM that starts among the skipped seeds has no earlier seed to be found at.
            for j in range(first_same, stop_same):
                partner = self.head(self.partners[j])
                back = self.matching(head - self.step, partner - self.step, -self.step, skipped_before + 1)
                if 0 < back <= skipped_before:
                    self.add_mem(head - back * self.step, partner - back * self.step, back + self.seed_length)
        return 0

    cdef inline int pair_range(self, int64_t head, const uint64_t* words, int64_t first, int64_t stop) except -1 nogil:
        """Screen the partners from `first` up to `stop`, and follow up those that pass."""
        cdef int64_t j, stride = self.partner_count + SPARE_COLUMNS
        cdef int64_t found = screen(
            self.vector_bits, words, self.partner_words.data(), stride, first, stop, self.limit, self.longer_limit,
            self.passed.data()
        )
        for j in range(found):
            self.add_mem(head, self.head(self.partners[self.passed[j]]), self.seed_length)
        return 0

    cdef int add_mem(self, int64_t x, int64_t y, int64_t length) except -1 nogil:
        """Extend `length` equal letters from x in A and y in B to their MEM; add it if it is long enough and passes."""
        cdef int64_t mismatches = 0, threshold
        cdef CompactRow row
        length += self.matching(x + length * self.step, y + length * self.step, self.step, self.a.stride)
        if length < self.min_length:
            return 0
        if self.step < 0:
            x, y = x - length + 1, y - length + 1
        row.start_a, row.start_b = base_start(&self.a, x, length), base_start(&self.b, y, length)
        row.length = length * self.a.width
        row.detail = self.strand_bit(&self.b, y) | (self.step > 0)
        if self.gated:
            # Equal residues may have unequal codons.
            if self.a.width > 1:
                mismatches = self.extender.mismatches(row)
            threshold = self.thresholds[min(length - self.min_length, self.thresholds.shape[0] - 1)]
            if not self.extender.reaches(row, mismatches, threshold):
                return 0
        return self.buffer.add(row)

    cdef void fetch_ahead(self, bint of_b, Occurrences occurrences) noexcept nogil:
        """Ask for the memory that pairing will read, for as many occurrences as these but a little further on."""
        cdef const IndexedText* side = &self.b if of_b else &self.a
        cdef Packed bases = Packed(self.flanks[of_b].packed, DNA_PLANES)
        cdef int64_t i, first = 0, stop = occurrences.count
        cdef const uint32_t* words
        # Exact keys' occurrences lie in the index itself, so fetching can run on into the next seeds'.
        if self.exact_keys:
            first = LOOKAHEAD
            stop = min(stop + LOOKAHEAD, side.position_count - (occurrences.at - side.positions))
        if self.any_skipped and not of_b:
            for i in range(first, stop):
                prefetch(&self.skipped[occurrences.at[i] >> 3])
        if side.width > 1 or not self.flank:
            for i in range(first, stop):
                prefetch(words_at(side.text, occurrences.at[i]))
        if self.flank:
            for i in range(first, stop):
                # The seed and both flanks nearly always lie within two cache lines.
                words = words_at(bases, self.strand_start(side, of_b, occurrences.at[i]) - 64)
                prefetch(words)
                prefetch(words + 16)

    cdef inline int describe(self, bint of_b, const uint32_t* positions, int64_t count,
                             uint64_t* words) except -1 nogil:
        """Write the occurrences' words, as screen.h takes them."""
        cdef const IndexedText* side = &self.b if of_b else &self.a
        cdef const uint32_t* starts = positions
        cdef int64_t i, stride = count + SPARE_COLUMNS
        if self.flank and side.width > 1:
            self.starts.resize(count)
            for i in range(count):
                self.starts[i] = self.strand_start(side, of_b, positions[i])
            starts = self.starts.data()
        if self.flank:
            read_flanks(self.vector_bits, self.flanks[of_b], starts, count, words, stride)
        if side.width > 1 or not self.flank:
            for i in range(count):
                words[TAG * stride + i] = self.tag_by_letters(side.text, of_b, self.head(positions[i]))
        return 0

    cdef inline uint64_t tag_by_letters(self, Packed text, bint of_b, int64_t head) noexcept nogil:
        """The tag of a seed of residues or, if there is no screen, just the letter before any seed."""
        cdef uint64_t before = letter_at(text, head - self.step), next_residue, second_residue
        if before == NO_LETTER:
            before = unusable_letter(of_b)
        if not self.flank:
            return before << BEFORE_BIT
        next_residue = letter_at(as_protein(text), head + self.seed_length * self.step)
        second_residue = letter_at(as_protein(text), head + (self.seed_length + 1) * self.step)
        cdef uint64_t digest = next_residue ^ (second_residue << (8 - PROTEIN_PLANES))
        return before << BEFORE_BIT | digest << FOLLOWING_BIT | next_residue << NEXT_BIT

    cdef inline int64_t strand_start(self, const IndexedText* side, bint of_b, int64_t position) noexcept nogil:
        """Where the seed's bases begin on the strand that runs along A's forward strand."""
        cdef CompactRow row
        if side.width == 1:
            return position
        row.start_b, row.length = base_start(side, position, self.seed_length), self.seed_length * side.width
        row.detail = self.strand_bit(side, position)
        return self.extender.along_b(row) if of_b else row.start_b

    cdef inline uint32_t strand_bit(self, const IndexedText* side, int64_t position) noexcept nogil:
        """REVERSE if the position is read in the other direction than A now is, or else 0."""
        return REVERSE if is_reverse(side, position) == (self.step > 0) else 0

    cdef inline int64_t matching(self, int64_t x, int64_t y, int step, int64_t limit) noexcept nogil:
        if self.a.width == 1:
            return matching_letters(as_dna(self.a.text), x, as_dna(self.b.text), y, step, limit)
        return matching_letters(self.a.text, x, self.b.text, y, step, limit)

    cdef inline int64_t head(self, int64_t position) noexcept nogil:
        return position if self.step > 0 else position + self.seed_length - 1

    cdef inline uint32_t letter_before(self, int64_t partner) noexcept nogil:
        return letter_at(self.b.text, self.head(partner) - self.step)

    cdef inline int64_t skipped_before(self, int64_t position) noexcept nogil:
        """How many seeds in a row are skipped right before this one."""
        cdef int64_t count = 0
        while self.is_skipped(position - (count + 1) * self.step):
            count += 1
        return count

    cdef inline bint is_skipped(self, int64_t position) noexcept nogil:
        return self.any_skipped and (self.skipped[position >> 3] >> (position & 7)) & 1


cdef inline uint64_t unusable_letter(bint of_b) noexcept nogil:
    """In a tag, an unusable letter is another number in B than in A, so that it matches nothing."""
    return NO_LETTER + of_b


cdef inline int64_t matching_letters(Packed a, int64_t x, Packed b, int64_t y, int step, int64_t limit) noexcept nogil:
    """How many letters match from these on, in either direction; counting stops within 32 letters after `limit`."""
    cdef int64_t done = 0, first, plane
    cdef uint32_t stops
    while done < limit:
        first = done if step > 0 else -done - 31
        stops = unusable_at(a, x + first) | unusable_at(b, y + first)
        for plane in range(a.planes):
            stops |= plane_at(a, plane, x + first) ^ plane_at(b, plane, y + first)
        if stops:
            return done + (lowest_bit(stops) if step > 0 else leading_zeros(stops))
        done += 32
    return done
