"""Scoring a table against true gene pairs."""

from typing import Any

import numpy as np

from killick.core.errors import warn
from killick.genes.overlap import Numbers, Runs, gap_free_runs, on_table, overlapping, strands_agree
from killick.genes.pairs import ORTHOLOG, GenePairs
from killick.genomes.genes import Locations
from killick.tables.matches import Column, Matches

# The bases of hits that cover a true pair, as the papers define coverage.
COVERING_BASES = 8


def score(matches: Matches, truth: GenePairs) -> dict[str, Any]:
    """Work out the papers' three measures, and the counts behind them."""
    kept = matches.kept()
    is_true = np.array([relation == ORTHOLOG for relation in truth.relations], bool)
    if not is_true.any():
        warn(f"{truth.a.source} has no row whose relation is 'ortholog', so nothing can score.")
    genes_a, genes_b = on_table(kept, truth.a, truth.b, keep_strays=True)
    row, pair, bases = _hits(kept, gap_free_runs(kept), genes_a.places, genes_b.places, is_true)
    region = kept["cluster"] if "cluster" in kept else np.arange(len(kept))
    counts = {
        "true_pairs": int(is_true.sum()),
        "covered_pairs": int((np.bincount(pair, bases) >= COVERING_BASES).sum()),
        "anchors": len(kept),
        "hitting_anchors": _distinct(row),
        "regions": _distinct(region),
        "hitting_regions": _distinct(region[row]),
    }
    return {
        "coverage": counts["covered_pairs"] / max(counts["true_pairs"], 1),
        "anchor_sensitivity": counts["hitting_anchors"] / max(counts["anchors"], 1),
        "region_sensitivity": counts["hitting_regions"] / max(counts["regions"], 1),
        "kind": matches.kind,
        **counts,
    }


def _hits(kept: Matches, runs: Runs, a: Locations, b: Locations, is_true: Column) -> tuple[Numbers, ...]:
    """The row, the pair and the smaller overlap of each hit."""
    run, pair = overlapping(a, kept["seq_a"][runs.row], runs.start_a, runs.end_a)
    row = runs.row[run]
    bases = np.minimum(
        np.minimum(runs.end_a[run], a.end[pair]) - np.maximum(runs.start_a[run], a.start[pair]),
        np.minimum(runs.end_b[run], b.end[pair]) - np.maximum(runs.start_b[run], b.start[pair]),
    )
    hit = is_true[pair] & (bases > 0) & (kept["seq_b"][row] == b.record[pair])
    hit &= strands_agree(a.strand[pair], b.strand[pair], kept["strand"][row])
    return row[hit], pair[hit], bases[hit]


def _distinct(labels: Numbers) -> int:
    return int(np.count_nonzero(np.diff(np.sort(labels), prepend=-1)))
