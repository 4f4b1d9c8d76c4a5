"""From pairs of text positions to the rows of an anchor table."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from killick.genomes.texts import Places, Text
from killick.tables.matches import Matches, Step, build_matches


def anchors_at(
    a: Text,
    b: Text,
    positions_a: NDArray[Any],
    positions_b: NDArray[Any],
    lengths: NDArray[Any],
    steps: tuple[Step, ...] = (),
    **columns: NDArray[Any],
) -> Matches:
    """Gap-free matches of `lengths` letters, in any order; `columns` may add `mismatches` and `weight`."""
    lengths = lengths.astype(np.int64, copy=False)
    in_a = a.places(positions_a.astype(np.int64, copy=False), lengths)
    in_b = b.places(positions_b.astype(np.int64, copy=False), lengths)
    return build_matches("anchors", a.genome.catalog, b.genome.catalog, {**place_columns(in_a, in_b), **columns}, steps)


def place_columns(in_a: Places, in_b: Places) -> dict[str, NDArray[Any]]:
    return {
        "seq_a": in_a.record,
        "seq_b": in_b.record,
        "start_a": in_a.start,
        "end_a": in_a.end,
        "start_b": in_b.start,
        "end_b": in_b.end,
        "strand": in_a.reverse != in_b.reverse,
        "frame": in_a.frame,
    }
