"""Duplications: the stretches of B that align to a stretch of A which has its partner elsewhere."""

import numpy as np

from killick.genomes.genome import UNKNOWN, Genome
from killick.synteny.one_to_one import free_parts, genome_wide
from killick.synteny.rearrangements.events import DUPLICATION, INSERTION, SHORTEST_EVENT, Events
from killick.synteny.rearrangements.pieces import hulls
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans
from killick.tables.order import place_key

# In bases: the pieces of one copy may be about a mobile element apart.
_LONGEST_GAP = 2000
# The share of an insertion that must repeat the bases beside it. Two unrelated stretches agree in about a quarter.
_TANDEM_IDENTITY = 0.8


def extra_copies(pieces: Matches, paired: Matches) -> Matches:
    """The parts of the primary pieces that no paired piece covers in B, joined into copies, in order along B."""
    pieces = pieces.take(pieces["primary"])
    (start, end), (paired_start, paired_end) = genome_wide(pieces, "b"), genome_wide(paired, "b")
    order = np.append(len(pieces) + np.arange(len(paired)), np.argsort(start - end, kind="stable"))
    parts = np.column_stack(free_parts(np.append(start, paired_start), np.append(end, paired_end), order))
    parts = parts[(parts[:, 0] < len(pieces)) & (parts[:, 2] - parts[:, 1] >= SHORTEST_EVENT)]
    piece, part_start, part_end = parts[np.argsort(parts[:, 1])].T

    copies, head, tail = pieces.take(piece), part_start - start[piece], end[piece] - part_end
    scale = spans(copies, "a") / spans(copies, "b")
    head_a, tail_a = (np.where(copies["strand"], (tail, head), (head, tail)) * scale).astype(np.int64)
    copies = copies.with_columns(
        start_a=copies["start_a"] + head_a,
        end_a=copies["end_a"] - tail_a,
        start_b=copies["start_b"] + head,
        end_b=copies["end_b"] - tail,
    )
    before, after = copies.take(slice(-1)), copies.take(slice(1, None))
    start_a, end_a, start_b, end_b = (
        place_key(copies[f"seq_{side}"], copies[f"{edge}_{side}"]) for side in "ab" for edge in ("start", "end")
    )
    gap_a = np.where(after["strand"], start_a[:-1] - end_a[1:], start_a[1:] - end_a[:-1])
    gap = np.maximum(gap_a, start_b[1:] - end_b[:-1])
    in_one_gap = np.diff(np.searchsorted(np.sort(paired_start), np.sort(part_start))) == 0
    continues = in_one_gap & (before["strand"] == after["strand"]) & (gap_a > -SHORTEST_EVENT) & (gap <= _LONGEST_GAP)
    return hulls(copies, np.cumsum(np.append(False, ~continues))[: len(copies)])


def with_tandem_copies(events: Events, a_lengths: Column, b: Genome) -> Events:
    """Call an insertion a duplication if it repeats the bases beside it. An aligner writes a short one as a gap."""
    events = Events._make(column.copy() for column in events)
    for row in np.flatnonzero(events.kind == INSERTION).tolist():
        record, start, end = int(events.seq_b[row]), int(events.start_b[row]), int(events.end_b[row])
        length, offset = end - start, int(b.starts[record])
        if start < length or end + length > b.catalog.lengths[record]:
            continue
        bases = b.unmasked[offset + start - length : offset + end + length]
        agreeing = np.append(0, np.cumsum((bases[:-length] == bases[length:]) & (bases[length:] != UNKNOWN)))
        # The original is the `after` bases that follow the insertion, and the rest of its length before it.
        in_window = agreeing[length:] - agreeing[:-length]
        after = int(in_window.argmax())
        start_a = events.start_a[row] - (after if events.strand[row] else length - after)
        if in_window[after] >= _TANDEM_IDENTITY * length and 0 <= start_a <= a_lengths[events.seq_a[row]] - length:
            events.kind[row], events.start_a[row], events.end_a[row] = DUPLICATION, start_a, start_a + length
    return events
