"""MUMs among the sites of one word.

One site in A, the pivot, is compared with all the others. That settles the pivot's MUMs, and splits the others by how
far they agree with it; a MUM of any other site lies within one of those sets, and is longer than their agreement.
"""

from libc.stdint cimport UINT64_MAX, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort, upper_bound
from libcpp.vector cimport vector

cimport cython

from killick.index._index cimport as_bytes, group_end, position_of
from killick.index._packed cimport (
    NO_LETTER, Packed, letter_at, long_plane_at, lowest_bit64, packed_view, prefetch_site
)
from killick.anchors._tandem cimport Repeats, agreement_length

cdef enum:
    LOOKAHEAD = 8
    # A site keeps this many letters at hand; all agreements at least as long share a bucket.
    KEPT = 62
    # The bucket of sites that have no letters left to compare.
    ENDED = 63

cdef struct Site:
    uint64_t low
    uint64_t high
    int64_t position
    # One bit, for the letter before the site: in the low half if MUMs may start here in A, in the high half for B.
    uint64_t before
    uint8_t usable

# A set's members are each a site's number, under the length of its agreement with the latest pivot.
cdef struct Subset:
    int64_t first
    int64_t stop
    int64_t shared
    int64_t min_length


cdef inline int64_t agreement(uint64_t member) noexcept nogil:
    return member >> 32


cdef inline int64_t bucket_of(uint64_t member) noexcept nogil:
    return min(agreement(member), KEPT) + (member == UINT64_MAX)


cdef inline bint may_start_match(uint64_t before) noexcept nogil:
    """Whether, among sites with these `before` bits, some match between A and B cannot grow to the left."""
    cdef uint32_t in_a = <uint32_t>before, in_b = before >> 32, either = in_a | in_b
    return (in_a != 0) & (in_b != 0) & ((either & (either - 1) | either >> NO_LETTER) != 0)


def mums_among(search, const uint64_t[::1] a, const uint64_t[::1] b):
    """The bytes of int64 triples (position in A, position in B, length), from two sorted lists of the same keys."""
    cdef Finder finder = Finder(search)
    if (a.shape[0] + b.shape[0]) >> 31:
        raise MemoryError
    if a.shape[0]:
        with nogil:
            finder.search_groups(&a[0], a.shape[0], &b[0], b.shape[0])
    return as_bytes(finder.found)


@cython.final
cdef class Finder:
    cdef Packed text
    cdef int64_t word_length, min_length, b_start, reported_end, rival_end
    cdef int64_t[2] mirror_sums
    cdef const int64_t[::1] scopes
    cdef vector[int64_t] ahead, behind, palindromes, found
    cdef vector[Site] sites
    cdef vector[uint64_t] members, spare
    cdef uint32_t reported_sites, sites_in_a
    cdef vector[Subset] waiting
    cdef Repeats repeats
    cdef int64_t[ENDED + 1] bucket_sizes
    cdef uint64_t[ENDED + 1] bucket_befores

    def __init__(self, search):
        self.text, self.scopes = packed_view(search.words), search.scopes
        self.word_length, self.min_length, self.b_start = search.word_length, search.min_length, search.b_start
        self.reported_end, self.rival_end = search.reported_end, search.rival_end
        self.mirror_sums[0], self.mirror_sums[1] = search.mirror_sums

    cdef int search_groups(self, const uint64_t* a, int64_t count_a, const uint64_t* b, int64_t count_b) except -1 nogil:
        cdef int64_t i = 0, j = 0, end_a, end_b
        while i < count_a:
            end_a, end_b = group_end(a, i, count_a), group_end(b, j, count_b)
            self.ahead.clear()
            self.behind.clear()
            self.palindromes.clear()
            self.orient(a, i, end_a, count_a, self.mirror_sums[0])
            self.orient(b, j, end_b, count_b, self.mirror_sums[1])
            self.search_word(self.ahead, self.behind)
            self.search_word(self.behind, self.ahead)
            self.search_word(self.palindromes, self.palindromes)
            i, j = end_a, end_b
        return 0

    cdef int orient(self, const uint64_t* entries, int64_t first, int64_t stop, int64_t count,
                    int64_t mirror_sum) except -1 nogil:
        """Sort forward positions by whether the word there is less than its mirror image."""
        cdef Packed dna = Packed(self.text.words, 2)
        cdef int64_t i, position, coming
        cdef int unused = 64 - self.word_length
        cdef uint64_t word, mirrored
        for i in range(first, stop):
            position, coming = position_of(entries[i]), position_of(entries[min(i + LOOKAHEAD, count - 1)])
            prefetch_site(self.text, coming)
            if not mirror_sum:
                self.ahead.push_back(position)
                continue
            prefetch_site(dna, mirror_sum - coming)
            word, mirrored = leading_word(dna, position, unused), leading_word(dna, mirror_sum - position, unused)
            (&self.palindromes if word == mirrored else &self.ahead if word < mirrored else &self.behind).push_back(position)
        return 0

    cdef int search_word(self, vector[int64_t]& forward, vector[int64_t]& mirrored) except -1 nogil:
        """Search the `forward` positions together with the mirror images of the `mirrored`, in rising order."""
        if forward.empty() or forward[0] >= self.b_start:
            return 0
        cdef const int64_t* one = forward.data()
        cdef const int64_t* other = mirrored.data()
        cdef int64_t count = forward.size(), other_count = mirrored.size(), i, added = 0
        cdef int64_t in_a = upper_bound(one, one + count, self.b_start) - one
        cdef int64_t other_in_a = upper_bound(other, other + other_count, self.b_start) - other
        cdef uint64_t before = 0
        cdef Subset subset
        if <int64_t>self.sites.size() < count + other_count:
            self.sites.resize(count + other_count)
            self.members.resize(count + other_count)
            self.spare.resize(count + other_count)
        for i in range(in_a):
            before |= self.add(one[i], 0, 1, &added)
        self.reported_sites = added
        for i in range(other_in_a - 1 if self.rival_end > self.reported_end else -1, -1, -1):
            self.add(self.mirror_sums[0] - other[i], 0, 0, &added)
        self.sites_in_a = added
        for i in range(in_a, count):
            before |= self.add(one[i], 32, 1, &added)
        for i in range(other_count - 1, other_in_a - 1, -1):
            before |= self.add(self.mirror_sums[1] - other[i], 32, 1, &added)
        if may_start_match(before):
            self.split(Subset(0, added, 0, self.min_length))
        while not self.waiting.empty():
            subset = self.waiting.back()
            self.waiting.pop_back()
            self.split(subset)
        return 0

    cdef inline uint64_t add(self, int64_t position, int half, uint64_t counts, int64_t* added) noexcept nogil:
        cdef Site* site = &self.sites[added[0]]
        cdef Packed dna = Packed(self.text.words, 2)
        site.position = position
        if self.text.planes == 2:
            site.low, site.high = long_plane_at(dna, 0, position), long_plane_at(dna, 1, position)
            site.usable = lowest_bit64(long_plane_at(dna, 2, position) | <uint64_t>1 << KEPT)
            site.before = counts << half + letter_at(dna, position - 1)
        else:
            # Residues are always read from the text.
            site.low, site.high, site.usable = 0, 0, KEPT
            site.before = counts << half + letter_at(self.text, position - 1)
        self.members[added[0]] = added[0]
        added[0] += 1
        return site.before

    cdef int split(self, Subset subset) except -1 nogil:
        cdef uint64_t* members = &self.members[subset.first]
        cdef uint64_t* others = self.spare.data()
        cdef const Site* sites = self.sites.data()
        cdef int64_t count = subset.stop - subset.first, reported = 0, i, length
        while <uint32_t>members[reported] < self.reported_sites:
            reported += 1
        cdef Site pivot = sites[<uint32_t>members[reported // 2]]
        cdef int64_t known = max(subset.shared, KEPT if self.text.planes == 2 else 0)
        cdef uint64_t differing
        cdef uint32_t number
        for i in range(count - 1):
            number = <uint32_t>members[i + (i >= reported // 2)]
            differing = (sites[number].low ^ pivot.low) | (sites[number].high ^ pivot.high)
            length = lowest_bit64(differing | <uint64_t>1 << min(sites[number].usable, pivot.usable))
            if length == KEPT:
                length = known + agreement_length(
                    self.text, self.repeats, pivot.position + known, sites[number].position + known
                )
            others[i] = <uint64_t>length << 32 | number
        self.report(&pivot, others, count - 1, subset.min_length)
        if reported > 1:
            self.regroup(subset, others, count - 1)
        return 0

    cdef int report(self, const Site* pivot, const uint64_t* others, int64_t count, int64_t min_length) except -1 nogil:
        """In each scope of B, the pivot's longest match, if no other there and none in A is as long."""
        cdef const int64_t* scopes = &self.scopes[0]
        cdef int64_t i = 0, scope_end
        cdef uint64_t best, second
        cdef const Site* site
        while <uint32_t>others[i] < self.sites_in_a:
            min_length = max(min_length, agreement(others[i]) + 1)
            i += 1
        while i < count:
            site = &self.sites[<uint32_t>others[i]]
            scope_end = upper_bound(scopes, scopes + self.scopes.shape[0], site.position)[0]
            best = second = 0
            while i < count and self.sites[<uint32_t>others[i]].position < scope_end:
                second = max(second, min(best, others[i]))
                best = max(best, others[i])
                i += 1
            site = &self.sites[<uint32_t>best]
            if agreement(best) >= max(min_length, agreement(second) + 1) and may_start_match(pivot.before | site.before):
                self.found.push_back(pivot.position)
                self.found.push_back(site.position - self.b_start)
                self.found.push_back(agreement(best))
        return 0

    cdef int regroup(self, Subset subset, uint64_t* others, int64_t count) except -1 nogil:
        """Put the members back in order of agreement, and queue each set that may hold a MUM."""
        cdef int64_t* sizes = self.bucket_sizes
        cdef uint64_t* befores = self.bucket_befores
        cdef int64_t[ENDED + 1] cursors
        cdef int64_t i, bucket, first = subset.first, long_first = 0, long_stop = 0
        cdef uint64_t buckets = 0
        cdef const Site* site
        for i in range(count):
            site = &self.sites[<uint32_t>others[i]]
            if self.ends_at(site, agreement(others[i])):
                others[i] = UINT64_MAX
            bucket = bucket_of(others[i])
            sizes[bucket] += 1
            befores[bucket] |= site.before
            buckets |= <uint64_t>1 << bucket
        while buckets:
            bucket = lowest_bit64(buckets)
            buckets &= buckets - 1
            cursors[bucket] = first
            first += sizes[bucket]
            if bucket != ENDED and may_start_match(befores[bucket]):
                if bucket == KEPT:
                    long_first, long_stop = cursors[bucket], first
                else:
                    self.waiting.push_back(Subset(cursors[bucket], first, bucket, max(subset.min_length, bucket + 1)))
            sizes[bucket] = befores[bucket] = 0
        for i in range(count):
            bucket = bucket_of(others[i])
            self.members[cursors[bucket]] = others[i]
            cursors[bucket] += 1
        return self.regroup_long(long_first, long_stop, subset.min_length) if long_stop else 0

    cdef inline bint ends_at(self, const Site* site, int64_t length) noexcept nogil:
        if self.text.planes == 2 and length < KEPT:
            return site.usable == length
        return letter_at(self.text, site.position + length) == NO_LETTER

    cdef int regroup_long(self, int64_t first, int64_t stop, int64_t min_length) except -1 nogil:
        cdef uint64_t* members = self.members.data()
        cdef int64_t end, length
        cdef uint64_t before
        sort(members + first, members + stop)
        while first < stop:
            end, length, before = first, agreement(members[first]), 0
            while end < stop and agreement(members[end]) == length:
                before |= self.sites[<uint32_t>members[end]].before
                end += 1
            if may_start_match(before):
                self.waiting.push_back(Subset(first, end, length, max(min_length, length + 1)))
            first = end
        return 0


cdef inline uint64_t leading_word(Packed dna, int64_t position, int unused) noexcept nogil:
    return long_plane_at(dna, 0, position) << unused | long_plane_at(dna, 1, position) << unused >> 32
