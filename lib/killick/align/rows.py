"""From paths to the rows of an alignment table."""

import math

import numpy as np

from killick.align._paths import count_unknown_columns
from killick.align.paths import Paths, in_bases
from killick.core.parallel import ordered_map
from killick.tables.cigar import write_cigars
from killick.tables.matches import Column
from killick.tables.measures import spans


def alignment_columns(groups: list[Paths], threads: int) -> dict[str, Column]:
    """The columns of paths that have their `nats`, `evalue` and `primary`."""
    parts = list(ordered_map(_columns, [batch for paths in groups for batch in paths.batches()], threads))
    return {name: np.concatenate([part.pop(name) for part in parts]) for name in list(parts[0])}


def _columns(paths: Paths) -> dict[str, Column]:
    a, b = paths.space.a.text.genome, paths.space.b.text.genome
    blocks, is_reverse = in_bases(paths.space, paths.blocks)
    if paths.space.translated:
        # A path through A's reverse strand runs down A.
        blocks = blocks[np.lexsort((blocks[:, 0], np.repeat(np.arange(len(paths)), np.diff(paths.bounds))))]
    cigars, counts = write_cigars(a.unmasked, b.unmasked, blocks, paths.bounds, is_reverse[paths.bounds[:-1]])
    unknown = count_unknown_columns(a.unmasked, b.unmasked, blocks, paths.bounds, is_reverse.view(np.uint8))
    places = paths.places()
    return {
        **places.columns,
        "weight": spans(places, "a"),
        "mismatches": np.minimum(counts.mismatches, 2**31 - 1).astype(np.int32),
        "cigar": cigars,
        "score": np.round(paths["nats"] / math.log(2)).astype(np.int64),
        "evalue": paths["evalue"],
        "identity": counts.matches / np.maximum(counts.columns - unknown, 1),
        "primary": paths["primary"],
    }
