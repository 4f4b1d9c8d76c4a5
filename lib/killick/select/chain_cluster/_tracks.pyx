"""Laying chains on both genomes, best first."""

from libc.stdint cimport int64_t, uint8_t
from libcpp.vector cimport vector

from killick.repeats._coverage cimport Coverage, Match, Tally

import numpy as np

cdef struct Contest:
    # For one cell: the two best chains' scores, how many chains there are, and the latest one's number from 1.
    float scores[2]
    int count
    int latest


cdef class Track:
    """Chains along one genome's cells. Chain c has the anchors from `bounds[c]` to `bounds[c + 1]`.

    A row of `anchors` has an anchor's first cell, its stop, and the stop of what it covers. A row of `chains` has the
    first cell of a chain's surroundings, its middle, and their stop.
    """

    cdef Coverage coverage
    cdef const int64_t[:, ::1] anchors, chains
    cdef const int64_t[::1] bounds

    def __init__(self, coverage, anchors, bounds, chains):
        self.coverage, self.anchors, self.bounds, self.chains = coverage, anchors, bounds, chains

    def host_scores(self, const int64_t[::1] order, const double[::1] scores):
        """For each chain, the score of the first one in `order` whose surroundings hold its middle."""
        hosts = np.empty(scores.shape[0])
        cdef double[::1] host = hosts
        cdef vector[float] best = vector[float](self.coverage.cells.size() + 1)
        # Leads from a cell to the next one that no better chain has taken.
        cdef vector[int64_t] skip = vector[int64_t](best.size())
        cdef int64_t i, chain, cell
        with nogil:
            for i in range(order.shape[0]):
                chain = order[i]
                cell, host[chain] = self.chains[chain, 0], best[self.chains[chain, 1]]
                while cell < self.chains[chain, 2]:
                    if skip[cell]:
                        skip[cell] += skip[cell + skip[cell]]
                    else:
                        best[cell], skip[cell] = scores[chain], 1
                    cell += skip[cell]
        return hosts

    def contested_shares(self, const double[::1] scores, const uint8_t[::1] counts, int copies, double rival_share):
        """The share of each chain's bases that lie in `copies` chains that count, one of them a rival.

        A rival is another chain with `rival_share` of its score.
        """
        shares = np.empty(scores.shape[0])
        cdef double[::1] share = shares
        cdef vector[Contest] contests = vector[Contest](self.coverage.cells.size())
        cdef Contest* contest
        cdef int64_t chain, anchor, cell, size, contested, bases
        cdef float score, rival
        with nogil:
            for chain in range(share.shape[0]):
                for anchor in range(self.bounds[chain], self.bounds[chain + 1]):
                    for cell in range(self.anchors[anchor, 0], self.anchors[anchor, 2]):
                        contest = &contests[cell]
                        if counts[chain] and contest.latest != chain + 1:
                            if contest.count < 2:
                                contest.scores[contest.count] = scores[chain]
                            contest.latest, contest.count = chain + 1, contest.count + 1
            for chain in range(share.shape[0]):
                contested, bases, score = 0, 0, scores[chain]
                for anchor in range(self.bounds[chain], self.bounds[chain + 1]):
                    for cell in range(self.anchors[anchor, 0], self.anchors[anchor, 1]):
                        contest, size = &contests[cell], self.coverage.edges[cell + 1] - self.coverage.edges[cell]
                        rival = contest.scores[1] if score == contest.scores[0] else contest.scores[0]
                        contested += size if contest.count >= copies and rival >= rival_share * score else 0
                        bases += size
                share[chain] = contested / <double>bases
        return shares

    cdef Tally tally(self, int64_t chain, Match match) noexcept nogil:
        cdef Tally tally = Tally(0, 0, 0)
        cdef int64_t anchor
        for anchor in range(self.bounds[chain], self.bounds[chain + 1]):
            self.coverage.count(self.anchors[anchor, 0], self.anchors[anchor, 1], match, &tally)
        return tally

    cdef void add(self, int64_t chain, Match match) noexcept nogil:
        cdef int64_t anchor
        for anchor in range(self.bounds[chain], self.bounds[chain + 1]):
            self.coverage.add(self.anchors[anchor, 0], self.anchors[anchor, 2], match)


def accept_in_turn(Track a, Track b, const int64_t[::1] candidates, const uint8_t[::1] is_stray,
                   const double[::1] density, const double[::1] scores, const double[::1] sizes):
    """A mask of the candidates that have room in both genomes, or are better than chance and the best in either.

    A stray is kept only as the best.
    """
    accepted = np.zeros(density.shape[0], np.uint8)
    cdef uint8_t[::1] keep = accepted
    cdef int64_t i, chain
    cdef Match match
    cdef Tally in_a, in_b
    cdef bint has_room, is_best
    with nogil:
        for i in range(candidates.shape[0]):
            chain = candidates[i]
            match = Match(density[chain], scores[chain], <int64_t>sizes[chain])
            in_a, in_b = a.tally(chain, match), b.tally(chain, match)
            has_room = not is_stray[chain] and a.coverage.has_room(in_a) and b.coverage.has_room(in_b)
            is_best = a.coverage.is_best_somewhere(in_a) or b.coverage.is_best_somewhere(in_b)
            keep[chain] = has_room or (is_best and match.density > 0)
            if keep[chain] and match.density > 0:
                a.add(chain, match)
                b.add(chain, match)
    return accepted.view(bool)
