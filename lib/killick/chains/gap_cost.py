"""Chains of anchors that rise together in both genomes, each gap paid for out of the anchors' weight."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.chains import _gap_cost
from killick.core.parallel import ordered_map
from killick.tables.matches import Column

_ANCHORS_A_JOB = 1 << 13


class Chains(NamedTuple):
    """Best first. Chain c is the anchors `rows[bounds[c] : bounds[c + 1]]`, in rising order."""

    rows: NDArray[np.int64]
    bounds: NDArray[np.int64]
    scores: NDArray[np.float64]

    @property
    def labels(self) -> NDArray[np.int64]:
        """The chain of each entry of `rows`."""
        return np.repeat(np.arange(len(self.scores)), np.diff(self.bounds))

    def sums(self, values: Column) -> Column:
        """From a value for each anchor to its sum over each chain."""
        return np.bincount(self.labels, values[self.rows], len(self.scores))


def find_chains(
    lane: Column, x: Column, y: Column, x_end: Column, y_end: Column, weight: Column, gap: int, threads: int = 1
) -> Chains:
    """Put every anchor in one chain. A chain keeps to one lane, and leaves at most `gap` between anchors."""
    order = np.lexsort((y, x, lane))
    predecessor, total = np.empty(len(order), np.int64), np.empty(len(order))

    def link(job: slice) -> None:
        columns = (column[order[job]].astype(np.int64, copy=False) for column in (lane, x, y, x_end, y_end, weight))
        within_job, total[job] = _gap_cost.best_predecessors(gap, *columns)
        predecessor[job] = np.where(within_job < 0, -1, within_job + job.start)

    list(ordered_map(link, _runs_of_lanes(lane[order]), threads))
    weight = weight[order].astype(np.int64, copy=False)
    labels, scores = _gap_cost.peel_chains(np.argsort(-total, kind="stable"), predecessor, total, weight)
    return _ranked(order, labels, scores)


def _runs_of_lanes(sorted_lanes: Column) -> list[slice]:
    starts = np.searchsorted(sorted_lanes, sorted_lanes[::_ANCHORS_A_JOB]).tolist()
    return [slice(start, stop) for start, stop in pairwise([*starts, len(sorted_lanes)]) if start < stop]


def ranked_together(parts: Sequence[Chains]) -> Chains:
    """The chains of several sets of anchors, best first."""
    earlier = np.cumsum([0, *(len(part.scores) for part in parts)])
    labels = np.concatenate([part.labels + count for part, count in zip(parts, earlier, strict=False)])
    return _ranked(np.concatenate([part.rows for part in parts]), labels, np.concatenate([p.scores for p in parts]))


def _ranked(rows: NDArray[np.int64], labels: NDArray[np.int64], scores: NDArray[np.float64]) -> Chains:
    ranking = np.argsort(-scores, kind="stable")
    ranks = np.argsort(ranking)[labels]
    bounds = np.append(0, np.cumsum(np.bincount(ranks, minlength=len(scores))))
    return Chains(rows[np.argsort(ranks, kind="stable")], bounds, scores[ranking])
