"""Gap-free anchors in 16 bytes each, the form in which find-mems and game-filter hold their millions of rows."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from killick.anchors.stream import AnchorStream
from killick.core.errors import DataError
from killick.core.limits import MAX_ROWS
from killick.genomes.genome import Genome
from killick.tables.cigar import count_columns
from killick.tables.matches import ALL_SEARCHED, Matches, NotSearched, Step

# The columns. The starts are forward-strand positions in each genome's codes, and the length is in bases.
START_A, START_B, LENGTH, DETAIL = range(4)
# DETAIL has this bit for strand "-". Below it, an exact match has 1 if A was read forwards, and an extended stretch
# has its mismatches.
REVERSE = 1 << 31
CompactRows = NDArray[np.uint32]
NO_ROWS: CompactRows = np.empty((0, 4), np.uint32)

# Rows that are unpacked and written at a time: some megabytes.
_BATCH_ROWS = 1 << 17


def stream_rows(
    a: Genome,
    b: Genome,
    parts: Iterable[CompactRows],
    steps: tuple[Step, ...],
    *,
    translated: bool = False,
    extended: bool = False,
    not_searched: NotSearched = ALL_SEARCHED,
) -> AnchorStream:
    """Make an anchor table of compact rows that come in anchor order."""

    def table(rows: CompactRows) -> Matches:
        columns = _columns(a, b, rows, translated, extended)
        return Matches("anchors", a.catalog, b.catalog, columns, steps, not_searched=not_searched)

    return AnchorStream(table(NO_ROWS), map(table, _even_batches(parts)))


def compact_rows(anchors: Matches, a: Genome, b: Genome) -> CompactRows:
    """Pack the rows of a table that is bound to the genomes."""
    length = anchors["end_a"] - anchors["start_a"]
    gapped = length != anchors["end_b"] - anchors["start_b"]
    if "cigar" in anchors:
        gapped |= count_columns(anchors["cigar"]).gaps > 0
    if gapped.any():
        row = gapped.argmax()
        place = f"{a.catalog.ids[anchors['seq_a'][row]]}:{anchors['start_a'][row]}-{anchors['end_a'][row]}"
        raise DataError(f"{anchors.source} has a row with gaps ({place}); keep only gap-free anchors.")
    rows = np.empty((len(anchors), 4), np.uint32)
    rows[:, START_A] = a.starts[anchors["seq_a"]] + anchors["start_a"]
    rows[:, START_B] = b.starts[anchors["seq_b"]] + anchors["start_b"]
    rows[:, LENGTH] = length
    rows[:, DETAIL] = np.where(anchors["strand"], REVERSE, 0)
    return rows


def _columns(a: Genome, b: Genome, rows: CompactRows, translated: bool, extended: bool) -> dict[str, NDArray[Any]]:
    seq_a, start_a = a.locate(rows[:, START_A].astype(np.int64))
    seq_b, start_b = b.locate(rows[:, START_B].astype(np.int64))
    length = rows[:, LENGTH].astype(np.int64)
    detail = (rows[:, DETAIL] & (REVERSE - 1)).astype(np.int32)
    frame = np.zeros(len(rows), np.int8)
    if translated:
        bases_to_end = a.catalog.lengths[seq_a] - start_a
        frame[:] = np.where(detail, 1 + start_a % 3, -1 - bases_to_end % 3)
    return {
        "seq_a": seq_a,
        "seq_b": seq_b,
        "start_a": start_a,
        "end_a": start_a + length,
        "start_b": start_b,
        "end_b": start_b + length,
        "strand": rows[:, DETAIL] >= REVERSE,
        "weight": length,
        "mismatches": detail if extended else np.zeros(len(rows), np.int32),
        "frame": frame,
    }


def _even_batches(parts: Iterable[CompactRows]) -> Iterator[CompactRows]:
    """Recut the rows into batches of one size, so that the file's bytes do not depend on how the search was cut up."""
    rest, total = NO_ROWS, 0
    for part in parts:
        total += len(part)
        if total > MAX_ROWS:
            raise DataError(f"The table would have more than {MAX_ROWS:,} rows; ask for longer anchors with -l.")
        while len(rest) + len(part) >= _BATCH_ROWS:
            wanted = _BATCH_ROWS - len(rest)
            yield np.concatenate([rest, part[:wanted]])
            rest, part = rest[:0], part[wanted:]
        rest = np.concatenate([rest, part])
        # Free it before the next is made.
        del part
    if len(rest):
        yield rest
