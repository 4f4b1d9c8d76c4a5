"""Regions: each cluster of a cluster table, or each row of any other."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from killick.tables.matches import Column, Matches
from killick.tables.order import place_key


def regions(matches: Matches) -> dict[str, Column]:
    """The place columns of each region's kept rows, with `anchors`, `weight` and, where there is one, `block`."""
    kept = matches.kept()
    labels = kept["cluster"] if "cluster" in kept else np.arange(len(kept))
    order = np.argsort(labels, kind="stable")
    firsts = np.flatnonzero(np.diff(labels[order], prepend=-1))
    found = {name: kept[name][order][firsts] for name in ("seq_a", "seq_b", "strand", "block") if name in kept}
    reducers: dict[str, np.ufunc] = {"start_a": np.minimum, "start_b": np.minimum, "weight": np.add}
    for name in ("start_a", "end_a", "start_b", "end_b", "weight"):
        found[name] = reducers.get(name, np.maximum).reduceat(kept[name][order], firsts)
    return {**found, "region": labels[order][firsts], "anchors": np.diff(firsts, append=len(kept))}


def covered_bases(record: NDArray[Any], start: NDArray[Any], end: NDArray[Any]) -> int:
    """The size of the union of some stretches of one genome."""
    starts, ends = np.sort(place_key(record, start)), np.sort(place_key(record, end))
    starts[1:] = np.maximum(starts[1:], ends[:-1])
    return int((ends - starts).sum())
