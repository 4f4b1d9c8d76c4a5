"""Steps 2 and 3 of the mutated subsequence algorithm, exactly: the disjoint chains that gain most over a backbone.

Branch and bound. The lanes never overprice a chain, so sweeping them bounds the answer, and the true gain of the chains
found is an answer. Entries through which no bound beats the best answer are dropped, and the promising crossing lanes
are split, until the two meet.

At most k chains take k sweeps, one on top of the other. A penalty on every chain takes just one, and with k penalties
paid back it is a bound too (a Lagrangian one). It does most of the pruning, and often settles the matter alone.
"""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from killick.chains._heaviest cimport BACKWARD, FORWARD, MAX_ENTRIES, NEVER, ChainEnd, Chainer, Entry, Rise
from killick.select.msa._answers cimport Candidate, Mutation, best_candidates, gather_candidates
from killick.select.msa._pricing cimport (
    SCALE, Lane, PrefixWeights, Pricing, load_boxes, price_crossings, split_lanes, underpricing
)

# The roles in which an entry may yet be part of a better answer.
cdef enum:
    IN_CHAIN = 1
    STARTS_CHAIN = 2
    ENDS_CHAIN = 4

# These steer the search for a good penalty, and so its time, but not the gain that it reaches.
cdef enum:
    # More than this many times k chains are mostly chance.
    FAR_TOO_MANY = 4
    # Splitting lanes has stalled once underpricing is at most one part in this many of what the bound overshoots.
    STALLED_PARTS = 4
    # Between retunings, the penalty moves by at most one part in this many. Among noise, a tenth more halves the chains.
    PENALTY_STEP_PARTS = 4


# What the sweeps found. The gains are before penalties; `next_gain` is the true one of the best chain beyond k.
cdef struct Outcome:
    int64_t chains
    int64_t priced_gain
    int64_t true_gain
    int64_t next_gain


def best_mutations(
    boxes,
    const int32_t[::1] family,
    const int64_t[:, ::1] prefix_weights,
    const int64_t[::1] pair_bounds,
    k,
    const int64_t[::1] cost,
    const int64_t[::1] gain_to_beat,
):
    cdef const int32_t[::1] first_a = boxes.first_a, last_a = boxes.last_a
    cdef const int32_t[::1] first_b = boxes.first_b, last_b = boxes.last_b
    cdef const uint8_t[::1] reverse = boxes.reverse.view(np.uint8)
    cdef const int64_t[::1] weight = boxes.weight
    cdef MutationSearch search = MutationSearch()
    cdef Pricing* pricing = &search.pricing
    cdef int64_t pair, first, stop, most = MAX_ENTRIES if k is None else k
    cdef vector[int32_t] found
    cdef Mutation mutation
    pricing.first_a, pricing.last_a = &first_a[0], &last_a[0]
    pricing.first_b, pricing.last_b = &first_b[0], &last_b[0]
    pricing.family, pricing.reverse, pricing.weight = &family[0], &reverse[0], &weight[0]
    pricing.prefix = <const PrefixWeights*>&prefix_weights[0, 0]
    search.any_number = k is None
    with nogil:
        for pair in range(pair_bounds.shape[0] - 1):
            first, stop = pair_bounds[pair], pair_bounds[pair + 1]
            if first == stop:
                continue
            search.k = min(most, stop - first)
            search.cost = SCALE * cost[pair] if search.any_number else 0
            search.best_gain = SCALE * max(gain_to_beat[pair], 0)
            search.solve(first, stop)
            for mutation in search.best:
                found.push_back(mutation.first_box)
                found.push_back(mutation.last_box)
    ends = np.array(found, np.int64).reshape(-1, 2)
    return ends[np.argsort(boxes.first_a[ends[:, 0]])]


cdef inline bint gains_more(const Mutation& x, const Mutation& y) noexcept nogil:
    return x.gain > y.gain if x.gain != y.gain else x.first_box < y.first_box


@cython.final
cdef class MutationSearch:
    """Finds the best mutations of one pair of records: at most `k`, or `any_number` that each pay a `cost`.

    `levels[c]` holds the best totals of at most c chains; under a penalty, `levels[1]` those of any number.
    """

    cdef Pricing pricing
    cdef Chainer chainer
    cdef bint any_number
    cdef int64_t k, cost, best_gain
    cdef vector[Mutation] best
    cdef vector[Candidate] candidates
    cdef vector[vector[Rise]] levels
    cdef vector[ChainEnd] forward
    cdef vector[uint8_t] roles
    cdef Outcome outcome

    def __cinit__(self):
        self.chainer = Chainer()
        self.pricing.entries = &self.chainer.entries

    cdef int solve(self, int64_t first, int64_t stop) except -1 nogil:
        """Fill `best` from these boxes, or leave it empty if nothing beats `best_gain`."""
        cdef int64_t bound
        self.best.clear()
        self.candidates.clear()
        load_boxes(&self.pricing, first, stop)
        self.prepare()
        if (self.any_number or self.k > 1) and self.solve_by_penalty():
            return 0
        while True:
            self.sweep_levels()
            bound = self.outcome.priced_gain
            if bound <= self.best_gain:
                return 0
            self.mark_by_levels()
            self.narrow(bound)

    cdef int solve_by_penalty(self) except -1 nogil:
        """Narrow until the answer is proved (1), or until no penalty can prove more (0)."""
        cdef int64_t bound, refund, underpriced, penalty = self.cost
        cdef double surplus
        cdef bint retuned, stalled = True
        self.levels.resize(2)
        while True:
            retuned = stalled and not self.any_number
            if retuned:
                penalty = self.tightest_penalty()
            else:
                self.sweep_with_penalty(penalty)
            refund = 0 if self.any_number else self.k * penalty
            bound = self.outcome.priced_gain - self.outcome.chains * penalty + refund
            underpriced = self.outcome.priced_gain - self.outcome.true_gain
            if underpriced > 0 and bound > self.best_gain:
                self.raise_by_candidates(penalty)
            if bound <= self.best_gain:
                return 1
            self.mark_by_penalty(penalty, refund)
            self.narrow(bound)
            # Splitting mends only what the lanes underprice; the rest of the bound's excess is the penalty's.
            stalled = underpriced <= (bound - self.best_gain) // STALLED_PARTS
            if retuned and stalled:
                return 0
            # As the lanes' prices rise, fewer chains pay the penalty, so it follows them between retunings.
            if not self.any_number:
                surplus = (self.outcome.chains - self.k) / <double>(self.outcome.chains + self.k)
                penalty += <int64_t>(surplus * (penalty // PENALTY_STEP_PARTS))

    cdef int raise_by_candidates(self, int64_t penalty) except -1 nogil:
        """Raise `best_gain` to just below what k of the last sweep's chains gain, closing in on their penalty.

        The sweeps must still find that answer or a better one, so which of equal answers wins is left to them.
        """
        cdef vector[Mutation] chosen
        cdef int64_t chains, middle, low = max(penalty // 2, self.cost), high = 2 * penalty
        gather_candidates(&self.pricing, self.chainer.ends, low, self.candidates)
        while True:
            middle = self.cost if self.any_number else (low + high) // 2
            best_candidates(self.candidates, middle, chosen)
            chains = chosen.size()
            self.best_gain = max(self.best_gain, self.trimmed_gain(chosen) - 1)
            if self.any_number or chains == self.k or low >= high:
                return 0
            if chains > self.k:
                low = middle + 1
            else:
                high = middle

    cdef int prepare(self) except -1 nogil:
        """Make new or changed lanes ready for sweeping."""
        cdef size_t lane
        price_crossings(&self.pricing)
        for lane in range(self.pricing.lanes.size()):
            self.pricing.lanes[lane].bound = NEVER
        return self.chainer.prepare(self.pricing.lanes.size())

    cdef int sweep_with_penalty(self, int64_t penalty) except -1 nogil:
        """Find the best of any number of chains, each at a `penalty`."""
        self.chainer.sweep(self.levels[1], self.levels[1], penalty, FORWARD)
        return self.trace_back(1, penalized=True, penalty=penalty)

    cdef int sweep_levels(self) except -1 nogil:
        """Find the best of at most k chains, in k sweeps."""
        cdef int64_t level, best_total = 0, best_level = 0
        self.levels.resize(self.k + 1)
        for level in range(1, self.k + 1):
            self.chainer.sweep(self.levels[level - 1], self.levels[level], 0, FORWARD)
            if not self.levels[level].empty() and self.levels[level].back().total > best_total:
                best_total, best_level = self.levels[level].back().total, level
        return self.trace_back(best_level, penalized=False, penalty=0)

    cdef int trace_back(self, int64_t level, bint penalized, int64_t penalty) except -1 nogil:
        """Fill `outcome` from the chains behind a level's best total, and try them as an answer."""
        cdef int64_t gain, index = <int64_t>self.levels[level].size() - 1
        cdef vector[Mutation] found
        cdef Rise rise
        cdef Entry start, end
        self.outcome = Outcome(0, 0, 0, 0)
        while index >= 0:
            rise = self.levels[level][index]
            start, end = self.chainer.entries[rise.start], self.chainer.entries[rise.end]
            # Step back to the total on which this chain was built.
            if not penalized:
                level -= 1
                index = <int64_t>self.levels[level].size() - 1
            while index >= 0 and self.levels[level][index].rank >= start.first_a:
                index -= 1
            gain = rise.total + penalty
            if index >= 0:
                gain -= self.levels[level][index].total
            self.outcome.chains += 1
            self.outcome.priced_gain += gain
            gain -= underpricing(&self.pricing, start, end)
            self.outcome.true_gain += gain
            if gain > self.cost:
                found.push_back(Mutation(gain, start.box, end.box))
        return self.keep_if_better(found)

    cdef int keep_if_better(self, vector[Mutation]& found) except -1 nogil:
        """Make the k most gainful of `found` the best answer, if they beat it."""
        cdef int64_t total = self.trimmed_gain(found)
        if total > self.best_gain:
            self.best_gain = total
            self.best.swap(found)
        return 0

    cdef int64_t trimmed_gain(self, vector[Mutation]& found) except -1 nogil:
        """Cut `found` down to its k most gainful, and return what they gain beyond their cost."""
        cdef int64_t total = 0
        cdef size_t index
        sort(found.begin(), found.end(), &gains_more)
        if <int64_t>found.size() > self.k:
            self.outcome.next_gain = found[self.k].gain
            found.resize(self.k)
        for index in range(found.size()):
            total += found[index].gain - self.cost
        return total

    cdef bint is_proved(self, int64_t penalty) noexcept nogil:
        """Whether the last sweep, at this penalty, shows that no k chains beat the best answer."""
        return self.outcome.priced_gain + (self.k - self.outcome.chains) * penalty <= self.best_gain

    cdef int64_t first_penalty(self) noexcept nogil:
        """A penalty that rules out every chain of one box, but not so high that k of them overflow."""
        cdef int64_t heaviest = 0
        cdef size_t index
        for index in range(self.chainer.entries.size()):
            heaviest = max(heaviest, self.chainer.entries[index].weight)
        return min(heaviest, -NEVER // 16 // self.k)

    cdef int64_t tightest_penalty(self) except -1 nogil:
        """Find the penalty that leaves about k chains, and end with a sweep at it.

        It closes in from an outcome with `fewer` chains and one with `more`, trying the penalty at which they tie.
        """
        cdef Outcome fewer = Outcome(0, 0, 0, 0), more
        cdef int64_t tie, guess, penalty = self.first_penalty(), too_high = -NEVER
        cdef bint no_closer
        self.sweep_with_penalty(penalty)
        if self.outcome.chains < self.k and not self.is_proved(penalty):
            fewer, too_high = self.outcome, penalty
            penalty = 0
            self.sweep_with_penalty(penalty)
        more = self.outcome
        if self.is_proved(penalty):
            return penalty
        while more.chains > self.k > fewer.chains:
            tie = (more.priced_gain - fewer.priced_gain - 1) // (more.chains - fewer.chains) + 1
            penalty = tie
            if more.chains > FAR_TOO_MANY * self.k:
                # Among chance chains the tie rises slowly, so jump to the next gain, or a quarter of the way up.
                guess = more.next_gain if more.next_gain < too_high else (3 * tie + too_high) // 4
                penalty = max(tie, guess)
            self.sweep_with_penalty(penalty)
            no_closer = self.outcome.chains >= more.chains or (self.outcome.chains <= fewer.chains and penalty == tie)
            if no_closer or self.is_proved(penalty):
                break
            if self.outcome.chains > self.k:
                more = self.outcome
            else:
                fewer, too_high = self.outcome, penalty
        return penalty

    cdef int mark_by_penalty(self, int64_t penalty, int64_t refund) except -1 nogil:
        """Fill `roles`, after `sweep_with_penalty`."""
        cdef vector[Rise] suffix
        self.forward = self.chainer.ends
        self.roles.assign(self.forward.size(), 0)
        self.chainer.sweep(suffix, suffix, penalty, BACKWARD)
        # Both sweeps have charged for the chain through an entry.
        self.mark_roles(refund + penalty)
        return 0

    cdef int mark_by_levels(self) except -1 nogil:
        """Fill `roles`, after `sweep_levels`, trying each entry in each of the k chains."""
        cdef int64_t level
        cdef vector[Rise] suffix, longer_suffix
        self.forward = self.chainer.ends
        self.roles.assign(self.forward.size(), 0)
        for level in range(self.k, 0, -1):
            if level < self.k:
                self.chainer.sweep(self.levels[level - 1], self.levels[level], 0, FORWARD)
                self.forward.swap(self.chainer.ends)
            self.chainer.sweep(suffix, longer_suffix, 0, BACKWARD)
            suffix.swap(longer_suffix)
            self.mark_roles(0)
        return 0

    cdef void mark_roles(self, int64_t refund) noexcept nogil:
        """Note the roles in which each entry could be part of a better answer, after a sweep each way."""
        cdef size_t index
        cdef int64_t through, needed = self.best_gain - refund
        cdef ChainEnd* forward = self.forward.data()
        cdef ChainEnd* backward
        cdef Lane* lane
        for index in range(self.forward.size()):
            backward = &self.chainer.ends[index]
            through = forward[index].score + backward.score - self.chainer.entries[index].weight
            if through > needed:
                lane = &self.pricing.lanes[backward.lane]
                lane.bound = max(lane.bound, through + refund)
                self.roles[index] |= IN_CHAIN
                self.roles[index] |= STARTS_CHAIN * (forward[index].starting_score + backward.score > needed)
                self.roles[index] |= ENDS_CHAIN * (forward[index].score + backward.starting_score > needed)

    cdef int narrow(self, int64_t bound) except -1 nogil:
        """Drop the roles that were not marked, and split the lanes whose bound is nearer `bound` than the answer."""
        cdef size_t index, kept = 0
        cdef Entry entry
        for index in range(self.chainer.entries.size()):
            entry = self.chainer.entries[index]
            entry.opening = entry.opening if self.roles[index] & STARTS_CHAIN else NEVER
            entry.closing = entry.closing if self.roles[index] & ENDS_CHAIN else NEVER
            self.chainer.entries[kept] = entry
            kept += self.roles[index] & IN_CHAIN
        self.chainer.entries.resize(kept)
        split_lanes(&self.pricing, (self.best_gain + bound + 1) // 2)
        return self.prepare()
