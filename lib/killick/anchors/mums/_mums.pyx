"""Finding the MUMs among the *sites* of one seed: the positions, in A and in B, at which it occurs.

One site in A, the pivot, is compared with all the others. That settles the pivot's MUMs, and splits the others by how
far they agree with it; a MUM of any other site lies within one of those subsets, and is longer than their agreement.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort, upper_bound
from libcpp.vector cimport vector

from killick.core._bits cimport lowest_bit64, reversed_bits
from killick.genomes._packed cimport (
    DNA_PLANES, NO_LETTER, Packed, as_dna, letter_at, long_plane_at, packed_view, plane_at, prefetch_site
)
from killick.index._entries cimport as_bytes, group_end, next_shared, position_of
from killick.repeats._period_jump cimport KnownRepeats, match_length

cdef enum:
    # Sites are fetched from memory this many before their turn.
    LOOKAHEAD = 24
    # A DNA site keeps this many bases at hand. Sites go to one of 64 buckets: one for each shorter agreement with
    # the pivot, one for all agreements at least so long, and one for the sites that have no letters left to compare.
    CACHED_BASES = 62
    LONG_BUCKET = CACHED_BASES
    ENDED_BUCKET = 63
    # Where each genome's half of `Site.before` begins.
    HALF_OF_A = 0
    HALF_OF_B = 32

cdef struct Site:
    # The two planes of its first bases.
    uint64_t low
    uint64_t high
    int64_t position
    # One bit in its genome's half, for the letter before it; none if it is only a rival, at which no MUM is reported.
    uint64_t before
    # How many of the cached bases are usable.
    uint8_t usable

# A run of `members`, all known to agree for `shared` letters, among which a MUM needs `min_length`.
cdef struct Subset:
    int64_t first
    int64_t stop
    int64_t shared
    int64_t min_length


# A *member* is a site's number, and above it the length of that site's agreement with the latest pivot.
cdef inline uint32_t site_of(uint64_t member) noexcept nogil:
    return <uint32_t>member


cdef inline int64_t agreement(uint64_t member) noexcept nogil:
    return member >> 32


cdef inline int64_t bucket_of(uint64_t member) noexcept nogil:
    """A member that has ended is UINT64_MAX, which falls one beyond LONG_BUCKET."""
    return min(agreement(member), LONG_BUCKET) + (member == UINT64_MAX)


cdef inline bint may_start_match(uint64_t before) noexcept nogil:
    """Whether, among sites with these `before` bits, some match between A and B cannot grow to the left."""
    cdef uint32_t in_a = <uint32_t>before, in_b = before >> HALF_OF_B
    cdef uint32_t letters = in_a | in_b
    cdef uint32_t second_letter = letters & (letters - 1), unusable_letter = letters >> NO_LETTER
    return (in_a != 0) & (in_b != 0) & ((second_letter | unusable_letter) != 0)


cdef inline uint64_t seed_at(Packed dna, int64_t position, int unused_bits) noexcept nogil:
    """The first 32 - `unused_bits` bases as one number."""
    return <uint64_t>(plane_at(dna, 0, position) << unused_bits) << 32 | plane_at(dna, 1, position) << unused_bits


cdef inline uint64_t reverse_complement(uint64_t seed, int unused_bits) noexcept nogil:
    return <uint64_t>(~reversed_bits(seed >> 32) << unused_bits) << 32 | ~reversed_bits(seed) << unused_bits


def mums_among(search, const uint64_t[::1] a, const uint64_t[::1] b):
    """Find the MUMs in two sorted lists of entries.

    Returns the bytes of int64 triples: position in A, position in B, length.
    """
    cdef MumFinder finder = MumFinder(search)
    if (a.shape[0] + b.shape[0]) >> 31:
        raise MemoryError
    if a.shape[0] and b.shape[0]:
        with nogil:
            finder.search_groups(&a[0], a.shape[0], &b[0], b.shape[0])
    return as_bytes(finder.found)


@cython.final
cdef class MumFinder:
    # As in `MumSearch`.
    cdef Packed text
    cdef int64_t seed_length, min_length, b_start, reported_end, unique_end
    cdef int64_t[2] mirror_sums
    cdef const int64_t[::1] scope_ends
    # One key's positions, by whether the seed there is less than its reverse complement, greater, or equal.
    cdef vector[int64_t] lesser, greater, palindromes
    # The `before` bits of all the sites that the lesser seed will have, and of the greater's.
    cdef uint64_t[2] befores
    # One seed's sites in rising position: first those of A at which MUMs are reported, then A's rivals, then B's.
    cdef vector[Site] sites
    cdef uint32_t reported_sites, sites_in_a
    cdef vector[uint64_t] members, compared
    cdef vector[Subset] waiting
    # All 0 between calls of `regroup`.
    cdef int64_t[ENDED_BUCKET + 1] bucket_sizes
    cdef uint64_t[ENDED_BUCKET + 1] bucket_befores
    cdef KnownRepeats repeats
    cdef vector[int64_t] found

    def __init__(self, search):
        self.text, self.scope_ends = packed_view(search.words), search.scope_ends
        self.seed_length, self.min_length, self.b_start = search.seed_length, search.min_length, search.b_start
        self.reported_end, self.unique_end = search.reported_end, search.unique_end
        self.mirror_sums[0], self.mirror_sums[1] = search.mirror_sums

    cdef int search_groups(self, const uint64_t* a, int64_t count_a, const uint64_t* b,
                           int64_t count_b) except -1 nogil:
        """Search each key's entries. In DNA they hold a seed and its reverse complement, which are searched in turn."""
        cdef int64_t i = 0, j = 0, end_a, end_b
        while next_shared(a, &i, count_a, b, &j, count_b):
            end_a, end_b = group_end(a, i, count_a), group_end(b, j, count_b)
            self.lesser.clear()
            self.greater.clear()
            self.palindromes.clear()
            self.befores[0] = self.befores[1] = 0
            self.sort_by_strand(a, i, end_a, count_a, HALF_OF_A)
            self.sort_by_strand(b, j, end_b, count_b, HALF_OF_B)
            if may_start_match(self.befores[0]):
                self.search_seed(self.lesser, self.greater)
            if may_start_match(self.befores[1]):
                self.search_seed(self.greater, self.lesser)
            if not self.palindromes.empty():
                self.search_seed(self.palindromes, self.palindromes)
            i, j = end_a, end_b
        return 0

    cdef int sort_by_strand(self, const uint64_t* entries, int64_t first, int64_t stop, int64_t count,
                            int half) except -1 nogil:
        """Add one genome's positions to `lesser`, `greater` or `palindromes`. Residues all go to the first."""
        cdef Packed dna = as_dna(self.text)
        cdef int64_t i, position, mirror_sum = self.mirror_sums[half == HALF_OF_B]
        cdef int unused_bits = 32 - self.seed_length
        cdef uint64_t seed, mirrored
        cdef uint32_t after
        cdef bint is_greater
        for i in range(first, stop):
            position = position_of(entries[i])
            prefetch_site(self.text, position_of(entries[min(i + LOOKAHEAD, count - 1)]))
            if not mirror_sum:
                self.lesser.push_back(position)
                self.befores[0] |= <uint64_t>1 << (half + letter_at(self.text, position - 1))
                continue
            # A lone site mostly continues a match, and its mirror image is then never read.
            if stop - first > 1:
                prefetch_site(dna, mirror_sum - position)
            seed = seed_at(dna, position, unused_bits)
            mirrored = reverse_complement(seed, unused_bits)
            if seed == mirrored:
                self.palindromes.push_back(position)
                continue
            is_greater = seed > mirrored
            (&self.greater if is_greater else &self.lesser).push_back(position)
            self.befores[is_greater] |= <uint64_t>1 << (half + letter_at(dna, position - 1))
            if half == HALF_OF_B:
                after = letter_at(dna, position + self.seed_length)
                self.befores[not is_greater] |= <uint64_t>1 << (half + (after if after == NO_LETTER else 3 - after))
        return 0

    cdef int search_seed(self, vector[int64_t]& forward, vector[int64_t]& mirrored) except -1 nogil:
        """Search the `forward` positions together with the reverse complements of the `mirrored`. Both rise."""
        if forward.empty() or forward[0] >= self.b_start:
            return 0
        cdef const int64_t* ahead = forward.data()
        cdef const int64_t* behind = mirrored.data()
        cdef int64_t ahead_count = forward.size(), behind_count = mirrored.size(), i, added = 0
        cdef int64_t ahead_in_a = upper_bound(ahead, ahead + ahead_count, self.b_start) - ahead
        cdef int64_t behind_in_a = upper_bound(behind, behind + behind_count, self.b_start) - behind
        cdef uint64_t before = 0
        cdef Subset subset
        if <int64_t>self.sites.size() < ahead_count + behind_count:
            self.sites.resize(ahead_count + behind_count)
            self.members.resize(ahead_count + behind_count)
            self.compared.resize(ahead_count + behind_count)

        for i in range(ahead_in_a):
            before |= self.add_site(ahead[i], HALF_OF_A, True, &added)
        self.reported_sites = added
        if self.unique_end > self.reported_end:
            for i in range(behind_in_a - 1, -1, -1):
                self.add_site(self.mirror_sums[0] - behind[i], HALF_OF_A, False, &added)
        self.sites_in_a = added
        for i in range(ahead_in_a, ahead_count):
            before |= self.add_site(ahead[i], HALF_OF_B, True, &added)
        for i in range(behind_count - 1, behind_in_a - 1, -1):
            before |= self.add_site(self.mirror_sums[1] - behind[i], HALF_OF_B, True, &added)

        if may_start_match(before):
            self.compare_with_pivot(Subset(0, added, 0, self.min_length))
        while not self.waiting.empty():
            subset = self.waiting.back()
            self.waiting.pop_back()
            self.compare_with_pivot(subset)
        return 0

    cdef inline uint64_t add_site(self, int64_t position, int half, bint may_be_mum, int64_t* added) noexcept nogil:
        """Append a site and its member, and return its `before`."""
        cdef Site* site = &self.sites[added[0]]
        cdef Packed dna = as_dna(self.text)
        cdef uint32_t letter_before
        site.position = position
        if self.text.planes == DNA_PLANES:
            site.low, site.high = long_plane_at(dna, 0, position), long_plane_at(dna, 1, position)
            site.usable = lowest_bit64(long_plane_at(dna, DNA_PLANES, position) | <uint64_t>1 << CACHED_BASES)
            letter_before = letter_at(dna, position - 1)
        else:
            # Residues are not cached: all sites seem to agree here, and so are compared in the text.
            site.low, site.high, site.usable = 0, 0, CACHED_BASES
            letter_before = letter_at(self.text, position - 1)
        site.before = <uint64_t>may_be_mum << (half + letter_before)
        self.members[added[0]] = added[0]
        added[0] += 1
        return site.before

    cdef int compare_with_pivot(self, Subset subset) except -1 nogil:
        """Report the MUMs of the subset's middle site in A, and queue the smaller subsets that may hold more."""
        cdef const uint64_t* members = &self.members[subset.first]
        cdef uint64_t* others = self.compared.data()
        cdef const Site* sites = self.sites.data()
        cdef int64_t other_count = subset.stop - subset.first - 1, reported = 0, i, length
        while site_of(members[reported]) < self.reported_sites:
            reported += 1
        cdef int64_t middle = reported // 2
        cdef Site pivot = sites[site_of(members[middle])]
        # Sites whose cached bases all agree with the pivot's are compared in the text from here on.
        cdef int64_t known = max(subset.shared, CACHED_BASES if self.text.planes == DNA_PLANES else 0)
        cdef uint64_t differing, first_unusable
        cdef uint32_t number
        for i in range(other_count):
            number = site_of(members[i + (i >= middle)])
            differing = (sites[number].low ^ pivot.low) | (sites[number].high ^ pivot.high)
            first_unusable = <uint64_t>1 << min(sites[number].usable, pivot.usable)
            length = lowest_bit64(differing | first_unusable)
            if length == CACHED_BASES:
                length = known + match_length(
                    self.text, self.repeats, pivot.position + known, sites[number].position + known
                )
            others[i] = <uint64_t>length << 32 | number
        self.report(&pivot, others, other_count, subset.min_length)
        if reported > 1:
            self.regroup(subset, others, other_count)
        return 0

    cdef int report(self, const Site* pivot, const uint64_t* others, int64_t count, int64_t min_length) except -1 nogil:
        """Report the pivot's longest match in each scope of B, if no other there and none in A is as long."""
        cdef const int64_t* scope_ends = &self.scope_ends[0]
        cdef int64_t i = 0, scope_end
        cdef uint64_t best, second
        cdef const Site* site
        cdef bint is_unique
        while site_of(others[i]) < self.sites_in_a:
            min_length = max(min_length, agreement(others[i]) + 1)
            i += 1
        while i < count:
            site = &self.sites[site_of(others[i])]
            scope_end = upper_bound(scope_ends, scope_ends + self.scope_ends.shape[0], site.position)[0]
            best = second = 0
            while i < count and self.sites[site_of(others[i])].position < scope_end:
                second = max(second, min(best, others[i]))
                best = max(best, others[i])
                i += 1
            site = &self.sites[site_of(best)]
            is_unique = agreement(best) >= max(min_length, agreement(second) + 1)
            if is_unique and may_start_match(pivot.before | site.before):
                self.found.push_back(pivot.position)
                self.found.push_back(site.position - self.b_start)
                self.found.push_back(agreement(best))
        return 0

    cdef int regroup(self, Subset subset, uint64_t* others, int64_t count) except -1 nogil:
        """Put the members back in order of agreement, and queue each subset that may hold a MUM."""
        cdef int64_t* sizes = self.bucket_sizes
        cdef uint64_t* befores = self.bucket_befores
        cdef int64_t[ENDED_BUCKET + 1] cursors
        cdef int64_t i, bucket, first = subset.first, long_first = 0, long_stop = 0
        cdef uint64_t used_buckets = 0
        cdef const Site* site
        for i in range(count):
            site = &self.sites[site_of(others[i])]
            if self.ends_at(site, agreement(others[i])):
                others[i] = UINT64_MAX
            bucket = bucket_of(others[i])
            sizes[bucket] += 1
            befores[bucket] |= site.before
            used_buckets |= <uint64_t>1 << bucket

        while used_buckets:
            bucket = lowest_bit64(used_buckets)
            used_buckets &= used_buckets - 1
            cursors[bucket] = first
            first += sizes[bucket]
            if bucket != ENDED_BUCKET and may_start_match(befores[bucket]):
                if bucket == LONG_BUCKET:
                    long_first, long_stop = cursors[bucket], first
                else:
                    self.waiting.push_back(Subset(cursors[bucket], first, bucket, max(subset.min_length, bucket + 1)))
            sizes[bucket] = befores[bucket] = 0

        for i in range(count):
            bucket = bucket_of(others[i])
            self.members[cursors[bucket]] = others[i]
            cursors[bucket] += 1
        if long_stop:
            self.regroup_long(long_first, long_stop, subset.min_length)
        return 0

    cdef inline bint ends_at(self, const Site* site, int64_t length) noexcept nogil:
        """Whether the site has just `length` usable letters."""
        if self.text.planes == DNA_PLANES and length < CACHED_BASES:
            return site.usable == length
        return letter_at(self.text, site.position + length) == NO_LETTER

    cdef int regroup_long(self, int64_t first, int64_t stop, int64_t min_length) except -1 nogil:
        """Do as `regroup` for the members of LONG_BUCKET, whose agreements differ and must be sorted."""
        cdef uint64_t* members = self.members.data()
        cdef int64_t end, length
        cdef uint64_t before
        sort(members + first, members + stop)
        while first < stop:
            end, length, before = first, agreement(members[first]), 0
            while end < stop and agreement(members[end]) == length:
                before |= self.sites[site_of(members[end])].before
                end += 1
            if may_start_match(before):
                self.waiting.push_back(Subset(first, end, length, max(min_length, length + 1)))
            first = end
        return 0
