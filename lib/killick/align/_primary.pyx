"""Sharing out genome B among the paths that cover it. B is cut into *cells* wherever a path starts or ends."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset
from libcpp.vector cimport vector

import numpy as np


def contenders(const int64_t[::1] order, const int64_t[::1] first, const int64_t[::1] stop, int64_t cells, int most):
    """A mask of the paths that, taken in `order`, are among the first `most` in some cell."""
    chosen = np.zeros(first.shape[0], np.uint8)
    cdef uint8_t[::1] contends = chosen
    cdef vector[uint8_t] depth = vector[uint8_t](cells)
    cdef int64_t i, path, cell
    cdef uint8_t lowest
    with nogil:
        for i in range(order.shape[0]):
            path, lowest = order[i], most
            for cell in range(first[path], stop[path]):
                lowest = min(lowest, depth[cell])
            contends[path] = lowest < most
            for cell in range(first[path], stop[path] if contends[path] else 0):
                depth[cell] += depth[cell] < most
    return chosen.view(bool)


def come_late(const int64_t[::1] order, const int64_t[::1] first, const int64_t[::1] middle, const int64_t[::1] stop,
              int64_t cells):
    """A mask of the paths whose `middle` cell lies in one that comes before them in `order`."""
    late = np.zeros(first.shape[0], np.uint8)
    cdef uint8_t[::1] is_late = late
    cdef vector[uint8_t] is_taken = vector[uint8_t](cells)
    cdef int64_t i, path
    with nogil:
        for i in range(order.shape[0]):
            path = order[i]
            is_late[path] = is_taken[middle[path]]
            memset(&is_taken[first[path]], 1, stop[path] - first[path])
    return late.view(bool)


def best_tiling(const int64_t[::1] path, const int64_t[::1] cell, const double[::1] score, const int64_t[::1] first,
                const int64_t[::1] stop, const double[::1] cut_cost):
    """A mask of the pieces, at most one in each cell, that score most when each cut within a path has its cost.

    A piece is one path's share of one cell; they come by cell. This is the Viterbi algorithm, with paths as states.
    """
    cdef int64_t count = path.shape[0], piece = 0, cell_start, i, p
    chosen = np.zeros(count, np.uint8)
    cdef uint8_t[::1] is_chosen = chosen
    cdef vector[double] totals = vector[double](count)
    cdef vector[int64_t] before = vector[int64_t](count), latest = vector[int64_t](first.shape[0])
    # The best tiling so far that has paid for leaving its last path, and its last piece.
    cdef double free_total = 0, leaving
    cdef int64_t free_piece = -1
    with nogil:
        while piece < count:
            cell_start = piece
            while piece < count and cell[piece] == cell[cell_start]:
                p = path[piece]
                totals[piece], before[piece] = free_total, free_piece
                if cell[piece] > first[p]:
                    totals[piece] -= cut_cost[p]
                    if totals[latest[p]] >= totals[piece]:
                        totals[piece], before[piece] = totals[latest[p]], latest[p]
                totals[piece] += score[piece]
                latest[p] = piece
                piece += 1
            for i in range(cell_start, piece):
                leaving = totals[i] - (cut_cost[path[i]] if cell[i] + 1 < stop[path[i]] else 0)
                if leaving > free_total:
                    free_total, free_piece = leaving, i
        while free_piece >= 0:
            is_chosen[free_piece], free_piece = True, before[free_piece]
    return chosen.view(bool)
