"""Which alignments are primary: for each stretch of B, the one that most likely holds its ortholog.

As in Frith and Kawaguchi's (2015) split alignment, the paths are tiled along B for the highest total score, and each
cut within a path has a cost. A path that wins only a part of its stretch is cut into primary and secondary rows.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from killick.align import _primary
from killick.align.paths import Integers, Paths
from killick.core.ranges import cut_into_cells, expanded, ranks_among
from killick.tables.matches import Column

# Only this many of the best paths at a place contend for it.
_MOST_CONTENDERS = 8
# In nats: a cut costs the least, and this share of the path's score up to the most. So a paralog takes a gene from a
# long alignment only if it is a far better match, while two short neighbours can settle a small overlap.
_LEAST_CUT, _CUT_SHARE, _MOST_CUT = 2.0, 0.1, 25.0
# In bases: a path that loses less than this to a neighbour is trimmed, and gets no secondary row for it.
_SHORTEST_SECONDARY = 30
# Shares of a path's score: what it gains for each e-fold of its chain's score, and what it loses if a heavier chain
# has its stretch of A. Matches to two equal copies differ by up to 1% through where they happen to be cut.
_ORDER_BONUS, _TAKEN_PENALTY = 0.002, 0.02
# Too little to outweigh one base, so it only settles ties.
_TIE_BREAK = 1e-7
# A part that has less than this share of its path's score, and fewer nats than this, is a crumb. Measured.
_CRUMB_SHARE, _CRUMB_NATS = 0.5, 21


class _Runs(NamedTuple):
    """Stretches of B's codes that one path has won, or lost, in one piece."""

    path: Integers
    start: Integers
    end: Integers
    is_primary: Column


def with_primary(groups: Sequence[Paths], threads: int) -> list[Paths]:
    """The paths, cut where needed, each marked `primary` or not. They come with `nats`, and whether they may be."""
    firsts = np.cumsum([0, *map(len, groups)])
    starts, ends = np.concatenate([paths.extents_in_bases("b") for paths in groups], axis=1)
    nats = np.concatenate([paths["nats"] for paths in groups])
    edges, first, stop = cut_into_cells(starts, ends)
    may_be_primary = np.concatenate([paths["primary"] for paths in groups])
    order = np.argsort(-nats, kind="stable")
    contends = _primary.contenders(order[may_be_primary[order]], first, stop, len(edges), _MOST_CONTENDERS)
    edges, first[contends], stop[contends] = cut_into_cells(starts[contends], ends[contends])

    path, cell = expanded(np.where(contends, first, stop), stop)
    score = nats[path] * (edges[cell + 1] - edges[cell]) / (ends - starts)[path]
    contested = np.flatnonzero(np.bincount(cell)[cell] > 1)
    score[contested] = 0
    for paths, offset in zip(groups, firsts, strict=False):
        pieces = contested[(path[contested] >= offset) & (path[contested] < offset + len(paths))]
        parts = paths.parts(path[pieces] - offset, "b", edges[cell[pieces]], edges[cell[pieces] + 1])
        score[pieces[parts["part"]]] = _local_nats(parts, threads)
    score *= _priors(groups, may_be_primary)[path]
    score += _TIE_BREAK * np.concatenate([_preference(paths) for paths in groups])[path]

    by_cell = np.argsort(cell, kind="stable")
    cut_cost = _LEAST_CUT + np.minimum(_CUT_SHARE * nats, _MOST_CUT)
    is_won = np.empty(len(path), bool)
    is_won[by_cell] = _primary.best_tiling(path[by_cell], cell[by_cell], score[by_cell], first, stop, cut_cost)
    others = np.flatnonzero(~contends)
    lost = _Runs(others, starts[others], ends[others], np.zeros(len(others), bool))
    runs = _Runs(*map(np.append, _merged(_Runs(path, edges[cell], edges[cell + 1], is_won)), lost))
    is_whole = runs.end - runs.start == (ends - starts)[runs.path]
    kept = runs.is_primary | is_whole | (runs.end - runs.start >= _SHORTEST_SECONDARY)
    return [_cut(paths, runs, kept, is_whole, offset, threads) for paths, offset in zip(groups, firsts, strict=False)]


def have_middle_taken(starts: Integers, ends: Integers, order: Integers) -> Column:
    """A mask of the stretches whose middle lies in one that comes before them in the `order`."""
    edges, first, stop = cut_into_cells(starts, ends)
    middle = ranks_among(edges, (starts + ends) // 2 + 1) - 1
    return _primary.come_late(order, first, middle, stop, len(edges))


def _local_nats(parts: Paths, threads: int) -> Column:
    """What each part scores as it is. A protein's is scaled, as its whole path's was, for the composition."""
    raw_nats = parts.scores(threads).raw_nats
    return raw_nats * np.minimum(parts["worth"], 1) if parts.space.translated else raw_nats


def _priors(groups: Sequence[Paths], may_be_primary: Column) -> Column:
    """A factor near 1 for each path. Of equal copies in A, it favours one that is in order and has no other partner."""
    support = np.concatenate([_support(paths) for paths in groups])
    chosen = np.flatnonzero(may_be_primary)
    starts, ends = np.concatenate([paths.extents_in_bases("a") for paths in groups], axis=1)[:, chosen]
    is_taken = have_middle_taken(starts, ends, np.argsort(-support[chosen], kind="stable"))
    priors: Column = 1 + _ORDER_BONUS * support
    priors[chosen[is_taken]] -= _TAKEN_PENALTY
    return priors


def _support(paths: Paths) -> Column:
    """The logarithm of the score of each path's chain, and a little more for an identical record."""
    chain_nats = np.bincount(paths["chain"], paths["nats"].clip(1))[paths["chain"]]
    return np.asarray(np.log(chain_nats) + paths["is_identical"])


def _preference(paths: Paths) -> Column:
    """Among equal copies, the one whose place in A is most like the place in B."""
    size_a, size_b = len(paths.space.a.text.genome.codes), len(paths.space.b.text.genome.codes)
    return np.asarray(-np.abs(paths.extents_in_bases("a")[0] / size_a - paths.extents_in_bases("b")[0] / size_b))


def _merged(pieces: _Runs) -> _Runs:
    """Neighbouring pieces of one path that have both won or both lost, as one."""
    is_first = (np.diff(pieces.path, prepend=-1) != 0) | np.diff(pieces.is_primary, prepend=False)
    is_last = np.roll(is_first, -1)
    return _Runs(pieces.path[is_first], pieces.start[is_first], pieces.end[is_last], pieces.is_primary[is_first])


def _cut(paths: Paths, runs: _Runs, kept: Column, is_whole: Column, offset: int, threads: int) -> Paths:
    own = np.flatnonzero(kept & (runs.path >= offset) & (runs.path < offset + len(paths)))
    parts = paths.parts(runs.path[own] - offset, "b", runs.start[own], runs.end[own])
    own = own[parts["part"]]
    cut, nats = np.flatnonzero(~is_whole[own]), parts["nats"].copy()
    nats[cut] = parts.take(cut).scores(threads).nats
    # What a paralog has left over beside the ortholog is no ortholog.
    is_crumb = (nats < _CRUMB_SHARE * parts["nats"]) & (nats < _CRUMB_NATS)
    return parts.with_facts(nats=nats, primary=runs.is_primary[own] & ~is_crumb, is_cut=~is_whole[own])
