"""From the entries of a partition to windows, one seed's group of sites at a time.

A small group is first screened by its sites' first letters. What is left goes to `_pivots.pxd`, and so to `_pairs.pxd`.

A window is of no use once two others, on different diagonals, cover it. So each *block* of a few positions notes in
`covered` for how many letters that is known to hold, and a site looks only for windows that go further.
"""

import numpy as np

cimport cython
from libc.stdint cimport UINT8_MAX, UINT32_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from killick.anchors.xmismatch._pairs cimport SITE_BITS, Group, Members, Site, is_first_seed_of
from killick.anchors.xmismatch._pivots cimport find_longest_windows
from killick.core._bits cimport RELAXED, atomic_load, atomic_store, low_bits, prefetch
from killick.genomes._packed cimport (
    DNA_PLANES, NO_LETTER, PROTEIN_PLANES, Packed, as_dna, as_protein, letter_at, packed_view, prefetch_site, words_at
)
from killick.index._entries cimport as_bytes, group_end, next_shared, position_of
from killick.repeats.satellites._by_word_count cimport follows_satellite, in_satellite


cdef extern from "killick/anchors/xmismatch/near.h" nogil:
    void mark_near(int, uint32_t*, int64_t, int, int, int64_t, int64_t)

cdef enum:
    # A block has 2^2 positions. A byte for each position saves no more time, and takes four times the memory.
    BLOCK_BITS = 2
    # Sites are fetched from memory this many before their turn.
    LOOKAHEAD = 48
    # Screening a pair costs less than comparing it, so it pays for groups this many times as large.
    SCREENED_SIZES = 2
    # `mark_near` works on eight columns at a time, and so may go beyond the last.
    SPARE_HEADS = 8

# Some entries of one side. `readable` counts them and those after them in memory, which may be fetched ahead.
cdef struct Entries:
    const uint64_t* first
    int64_t count
    int64_t readable


def empty_covered(positions):
    """A byte for each block of the positions, and for the blocks after them that `note_covered` may reach."""
    return np.zeros(((len(positions) + UINT8_MAX) >> BLOCK_BITS) + 2, np.uint8)


def windows_among(search, const uint64_t[::1] a, const uint64_t[::1] b):
    """Find the two longest windows of each site in two sorted lists of entries.

    Returns, for each side, the bytes of int64 triples: position, partner, length.
    """
    cdef WindowSearch finder = WindowSearch(search)
    if a.shape[0] and b.shape[0]:
        with nogil:
            finder.search_groups(&a[0], a.shape[0], &b[0], b.shape[0])
    return as_bytes(finder.found[0]), as_bytes(finder.found[1])


@cython.final
cdef class WindowSearch:
    cdef Group group
    cdef const int32_t[:, ::1] skipped_blocks
    cdef bint both_sides
    # All threads share this. One may overwrite another's figure with a lower one, which costs only time.
    cdef uint8_t[::1] covered
    cdef int64_t covered_from
    cdef vector[int64_t] satellites
    cdef vector[uint64_t] members
    # The screen's columns, and the entries that passed it.
    cdef vector[uint32_t] heads
    cdef vector[uint64_t] near
    # For each side, a group's entries outside satellites and then those inside.
    cdef vector[vector[uint64_t]] separated
    cdef vector[vector[int64_t]] found

    def __init__(self, search):
        self.group.text, self.group.vector_bits = packed_view(search.words), search.vector_bits
        self.group.x, self.group.min_length = search.mismatches, search.min_length
        self.group.pairs_per_member = search.pairs_per_member
        self.skipped_blocks = search.skipped_blocks
        self.group.skipped_count = self.skipped_blocks.shape[0]
        if self.group.skipped_count:
            self.group.skipped_blocks = &self.skipped_blocks[0, 0]
        self.both_sides, self.satellites = search.both_sides, search.satellites
        self.covered, self.covered_from = search.covered, search.covered_from
        self.found.resize(2)
        self.separated.resize(2)

    cdef int search_groups(self, const uint64_t* a, int64_t count_a, const uint64_t* b,
                           int64_t count_b) except -1 nogil:
        cdef int64_t i = 0, j = 0
        cdef Entries in_a, in_b
        while next_shared(a, &i, count_a, b, &j, count_b):
            in_a = Entries(a + i, group_end(a, i, count_a) - i, count_a - i)
            in_b = Entries(b + j, group_end(b, j, count_b) - j, count_b - j)
            if not self.satellites.empty() and (self.meets_satellite(in_a) or self.meets_satellite(in_b)):
                self.search_around_satellites(in_a, in_b)
            elif self.is_worth_screening(in_a.count, in_b.count):
                self.screen_group(in_a, in_b)
            else:
                self.search_group(in_a, in_b)
            i, j = i + in_a.count, j + in_b.count
        return 0

    cdef inline bint is_worth_screening(self, int64_t in_a, int64_t in_b) noexcept nogil:
        return <double>in_a * in_b <= <double>self.group.pairs_per_member * SCREENED_SIZES * (in_a + in_b)

    cdef inline int screen_group(self, Entries a, Entries b) except -1 nogil:
        """Search only the sites whose first letters are near those of a partner. Most share a seed by chance."""
        cdef Packed text = self.group.text
        cdef int64_t count = a.count + b.count, stride = count + SPARE_HEADS, i, near_a = 0, near_b = 0
        cdef uint32_t letter_mask = low_bits(self.group.min_length)
        if <int64_t>self.near.size() < count:
            self.near.resize(count)
            self.heads.resize(stride * (text.planes + 2))
        cdef uint32_t* heads = self.heads.data()
        cdef const uint32_t* marks = heads + (text.planes + 1) * stride
        cdef uint64_t* near = self.near.data()
        if text.planes == DNA_PLANES:
            read_heads(as_dna(text), a, letter_mask, 0, heads, stride)
            read_heads(as_dna(text), b, letter_mask, 1, heads + a.count, stride)
        else:
            read_heads(as_protein(text), a, letter_mask, 0, heads, stride)
            read_heads(as_protein(text), b, letter_mask, 1, heads + a.count, stride)
        mark_near(self.group.vector_bits, heads, stride, text.planes, self.group.x, a.count, count)

        for i in range(a.count):
            near[near_a] = a.first[i]
            near_a += marks[i] != 0
        if near_a == 0:
            return 0
        for i in range(b.count):
            near[near_a + near_b] = b.first[i]
            near_b += marks[a.count + i] != 0
        if near_b == 0:
            return 0
        return self.search_group(entries_at(near, near_a), entries_at(near + near_a, near_b))

    cdef int search_group(self, Entries a, Entries b) except -1 nogil:
        """Find and report each site's two longest windows."""
        cdef int64_t count = a.count + b.count, i
        if count >> SITE_BITS:
            raise MemoryError
        if <int64_t>self.group.sites.size() < count:
            self.group.sites.resize(count)
            self.members.resize(count)
        for i in range(min(a.count, LOOKAHEAD)):
            fetch(self.group.text, &self.covered[0], self.covered_from, position_of(a.first[i]))
        for i in range(min(b.count, LOOKAHEAD)):
            fetch(self.group.text, &self.covered[0], self.covered_from, position_of(b.first[i]))
        self.add_sites(a, 0)
        self.add_sites(b, a.count)
        find_longest_windows(&self.group, Members(self.members.data(), a.count, count, 0))
        return self.report(a.count, count if self.both_sides else a.count)

    cdef void add_sites(self, Entries entries, int64_t first) noexcept nogil:
        """Make the sites and members from number `first` on; that is 0 for those of A."""
        cdef bint in_b = first != 0
        cdef uint32_t letter
        cdef int64_t i
        cdef Site* site
        for i in range(entries.count):
            if i + LOOKAHEAD < entries.count:
                fetch(self.group.text, &self.covered[0], self.covered_from, position_of(entries.first[i + LOOKAHEAD]))
            site = &self.group.sites[first + i]
            site.position = position_of(entries.first[i])
            site.lengths[0] = site.lengths[1] = self.length_to_beat(site.position, in_b)
            site.partners[0] = site.partners[1] = UINT32_MAX
            letter = letter_at(self.group.text, site.position - 1)
            if follows_satellite(self.satellites, site.position):
                letter = NO_LETTER
            site.before = letter + (letter == NO_LETTER and in_b)
            self.members[first + i] = first + i

    cdef inline uint32_t length_to_beat(self, int64_t position, bint in_b) noexcept nogil:
        # Sites in satellites or on an unwanted side claim endless windows, so that no pair is measured for their sake.
        if (in_b and not self.both_sides) or in_satellite(self.satellites, position):
            return UINT32_MAX
        cdef int64_t offset = position - self.covered_from, block = offset >> BLOCK_BITS
        cdef int64_t covered_end = (block << BLOCK_BITS) + atomic_load(&self.covered[block], RELAXED)
        return max(self.group.min_length - 1, covered_end - offset)

    cdef int report(self, int64_t in_a, int64_t count) except -1 nogil:
        """Add the windows of the first `count` sites to `found`."""
        cdef int64_t i, rank
        cdef const Site* site
        cdef const Site* partner
        for i in range(count):
            site = &self.group.sites[i]
            for rank in range(2):
                if site.partners[rank] == UINT32_MAX:
                    break
                partner = &self.group.sites[site.partners[rank]]
                # With the same letter before, the pair is part of a window that starts earlier and is reported there.
                if partner.before != site.before and is_first_seed_of(&self.group, site.position, partner.position):
                    self.found[i >= in_a].push_back(site.position)
                    self.found[i >= in_a].push_back(partner.position)
                    self.found[i >= in_a].push_back(site.lengths[rank])
            if site.partners[1] != UINT32_MAX:
                self.note_covered(site.position - self.covered_from, site.lengths[1])
        return 0

    cdef inline void note_covered(self, int64_t offset, int64_t letters) noexcept nogil:
        """Tell the blocks from `offset` on that two windows cover so many letters, until one already knows as much."""
        cdef int64_t block = (offset + (1 << BLOCK_BITS) - 1) >> BLOCK_BITS
        cdef int64_t length = min(offset + letters - (block << BLOCK_BITS), UINT8_MAX)
        while length >= self.group.min_length and length > atomic_load(&self.covered[block], RELAXED):
            atomic_store(&self.covered[block], length, RELAXED)
            block += 1
            length -= 1 << BLOCK_BITS

    cdef bint meets_satellite(self, Entries entries) noexcept nogil:
        """Whether any of the sites lies in a satellite or right after one."""
        cdef int64_t i, position
        for i in range(entries.count):
            position = position_of(entries.first[i])
            if in_satellite(self.satellites, position) or in_satellite(self.satellites, position - 1):
                return True
        return False

    cdef int search_around_satellites(self, Entries a, Entries b) except -1 nogil:
        """Search every pair but those with both sites in satellites."""
        cdef int64_t outside_a = self.separate(a, 0), outside_b = self.separate(b, 1)
        cdef const uint64_t* of_a = self.separated[0].data()
        cdef const uint64_t* of_b = self.separated[1].data()
        self.search_part(entries_at(of_a, outside_a), b)
        return self.search_part(entries_at(of_a + outside_a, a.count - outside_a), entries_at(of_b, outside_b))

    cdef int64_t separate(self, Entries entries, int side) except -1 nogil:
        """Copy the entries to `separated`, those outside satellites first, and count those."""
        cdef int64_t i, front = 0, back = entries.count
        if <int64_t>self.separated[side].size() < entries.count:
            self.separated[side].resize(entries.count)
        for i in range(entries.count):
            if in_satellite(self.satellites, position_of(entries.first[i])):
                back -= 1
                self.separated[side][back] = entries.first[i]
            else:
                self.separated[side][front] = entries.first[i]
                front += 1
        return front

    cdef int search_part(self, Entries a, Entries b) except -1 nogil:
        if a.count == 0 or b.count == 0:
            return 0
        # The screen does not know that a window starts after a satellite whatever letter is before it.
        if self.is_worth_screening(a.count, b.count) and not (self.any_follows(a) or self.any_follows(b)):
            return self.screen_group(a, b)
        return self.search_group(a, b)

    cdef bint any_follows(self, Entries entries) noexcept nogil:
        """Whether any of the sites comes right after a satellite."""
        cdef int64_t i
        for i in range(entries.count):
            if follows_satellite(self.satellites, position_of(entries.first[i])):
                return True
        return False


cdef inline void fetch(Packed text, const uint8_t* covered, int64_t covered_from, int64_t position) noexcept nogil:
    """Ask for what a site reads. Keep it small: gcc drops a call that it does not inline, as having no effect."""
    prefetch_site(text, position)
    prefetch(covered + ((position - covered_from) >> BLOCK_BITS))


cdef inline Entries entries_at(const uint64_t* first, int64_t count) noexcept nogil:
    return Entries(first, count, count)


cdef inline void read_heads(Packed text, Entries entries, uint32_t letter_mask, int side, uint32_t* columns,
                            int64_t stride) noexcept nogil:
    """Write each site's first letters, and the letter before it, as `mark_near` takes them."""
    cdef int64_t i, plane, position, coming, next_word = text.planes + 1
    cdef const uint32_t* word
    cdef uint32_t before, is_unusable
    cdef uint64_t bits
    for i in range(entries.count):
        coming = position_of(entries.first[min(i + LOOKAHEAD, entries.readable - 1)])
        word = words_at(text, coming - 1)
        prefetch(word)
        prefetch(word + next_word + text.planes)

        position = position_of(entries.first[i]) - 1
        word = words_at(text, position)
        # An unusable letter sets another bit on each side, so that it matches nothing.
        is_unusable = (word[text.planes] >> (position & 31)) & 1
        before = is_unusable << (PROTEIN_PLANES + side)
        for plane in range(text.planes):
            bits = (word[plane] | <uint64_t>word[next_word + plane] << 32) >> (position & 31)
            columns[plane * stride + i] = (bits >> 1) & letter_mask
            before |= (bits & 1) << plane
        columns[text.planes * stride + i] = before
