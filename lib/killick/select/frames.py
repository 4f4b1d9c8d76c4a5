"""Counting once a match that recurs in several reading frames.

Five residues that agree by chance often have the same bases, and then agree in the other frames too. Counted apart,
the copies look like a cluster.
"""

import numpy as np

from killick.tables.matches import Matches


def in_one_frame(anchors: Matches) -> Matches:
    """Of translated anchors that pair the same bases, directly or through others, keep the first of the heaviest."""
    rows = np.flatnonzero(anchors["frame"] != 0)
    if not len(rows):
        return anchors
    start, end, is_reverse = (anchors[name][rows] for name in ("start_a", "end_a", "strand"))
    diagonal = np.where(is_reverse, anchors["end_b"][rows] + start, anchors["start_b"][rows] - start)
    line = np.stack([diagonal, is_reverse, anchors["seq_b"][rows], anchors["seq_a"][rows]])
    order = np.lexsort((start, *line))
    rows, start, end = rows[order], start[order], end[order]

    is_new_line = np.append(True, np.diff(line[:, order]).any(axis=0))
    # As ranks, so that a line's number and a place fit one key however many lines there are.
    places, line_number = np.unique(np.append(start, end), return_inverse=True)[1], np.cumsum(is_new_line)
    start, end = (line_number * len(places) + part for part in np.split(places, 2))
    match = np.cumsum(np.append(True, start[1:] >= np.maximum.accumulate(end)[:-1]))

    best_first = np.lexsort((rows, -anchors["weight"][rows], match))
    is_kept = np.ones(len(anchors), bool)
    is_kept[rows[best_first]] = np.diff(match[best_first], prepend=0) > 0
    return anchors.take(is_kept)
