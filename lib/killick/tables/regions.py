"""Regions: each cluster of a cluster table, or each row of any other."""

import numpy as np

from killick.tables.matches import Column, Matches


def regions(matches: Matches) -> dict[str, Column]:
    """Sum up each region: the place columns of its kept rows, `anchors`, `weight` and any `block`."""
    kept = matches.kept()
    labels = kept["cluster"] if "cluster" in kept else np.arange(len(kept))
    order = np.argsort(labels, kind="stable")
    firsts = np.flatnonzero(np.diff(labels[order], prepend=-1))
    found = {name: kept[name][order][firsts] for name in ("seq_a", "seq_b", "strand", "block") if name in kept}
    reducers: dict[str, np.ufunc] = {"start_a": np.minimum, "start_b": np.minimum, "weight": np.add}
    for name in ("start_a", "end_a", "start_b", "end_b", "weight"):
        found[name] = reducers.get(name, np.maximum).reduceat(kept[name][order], firsts)
    return {**found, "region": labels[order][firsts], "anchors": np.diff(firsts, append=len(kept))}
