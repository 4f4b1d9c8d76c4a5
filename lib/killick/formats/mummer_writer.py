"""MUMmer's match list out, as `mummer -b -c -F` prints it. An alignment becomes its gap-free runs."""

from collections.abc import Iterator

import numpy as np

from killick.core.errors import DataError
from killick.formats.pieces import pieces
from killick.formats.rows import BATCH_ROWS, lines, record_names
from killick.tables.matches import Matches


def mummer_text(matches: Matches) -> Iterator[str]:
    runs = pieces(matches.kept())
    length, reverse = runs["end_a"] - runs["start_a"], runs["strand"]
    if (length != runs["end_b"] - runs["start_b"]).any():
        raise DataError(f"{matches.source} has rows with gaps, which a match list cannot hold; export it as PAF.")
    # With -c a reverse match is placed by its last base on the forward strand, and runs down from there.
    first_a, first_b = runs["start_a"] + 1, np.where(reverse, runs["end_b"], runs["start_b"] + 1)
    section = 2 * runs["seq_b"].astype(np.int64) + reverse
    order = np.lexsort((first_a, runs["seq_a"], section))
    bounds = np.searchsorted(section[order], np.arange(2 * len(matches.b) + 1)).tolist()
    width = max(map(len, matches.a.ids), default=0)
    names = record_names(matches.a, lambda name: name.ljust(width))[runs["seq_a"]]
    for number in range(2 * len(matches.b)):
        yield f"> {matches.b.ids[number // 2]}{' Reverse' * (number % 2)}\n"
        for first in range(bounds[number], bounds[number + 1], BATCH_ROWS):
            batch = order[first : min(first + BATCH_ROWS, bounds[number + 1])]
            yield lines("  %s  %8d  %8d  %8d\n", names[batch], first_a[batch], first_b[batch], length[batch])
