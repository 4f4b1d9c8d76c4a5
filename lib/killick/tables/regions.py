"""Regions: each cluster of a cluster table, or each row of any other."""

import numpy as np

from killick.tables.columns import PLACE_COLUMNS
from killick.tables.matches import Column, Matches


def regions(matches: Matches) -> dict[str, Column]:
    """Sum up each region: the place columns of its kept rows, `anchors`, `weight` and any `block`."""
    kept = matches.kept()
    if "cluster" not in kept:
        found = {name: kept[name] for name in (*PLACE_COLUMNS, "weight")}
        return {**found, "region": np.arange(len(kept)), "anchors": np.ones(len(kept), np.int64)}
    labels = kept["cluster"]
    order = np.argsort(labels, kind="stable")
    firsts = np.flatnonzero(np.diff(labels[order], prepend=-1))
    found = {name: kept[name][order][firsts] for name in ("seq_a", "seq_b", "strand", "block") if name in kept}
    reducers: dict[str, np.ufunc] = {"start_a": np.minimum, "start_b": np.minimum, "weight": np.add}
    for name in ("start_a", "end_a", "start_b", "end_b", "weight"):
        found[name] = reducers.get(name, np.maximum).reduceat(kept[name][order], firsts)
    return {**found, "region": labels[order][firsts], "anchors": np.diff(firsts, append=len(kept))}
