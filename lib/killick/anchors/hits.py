"""Gap-free matches in 16 bytes each, and their way to an anchor table of any size in bounded memory."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.errors import DataError
from killick.core.limits import MAX_ROWS
from killick.core.paths import StrPath
from killick.genomes.genome import Genome
from killick.tables.arrow import ArrowRows, to_arrow
from killick.tables.files import write_batches
from killick.tables.matches import Matches, Step

# The starts are forward-strand positions in each genome's codes, and the length is in bases. DETAIL has REVERSE for
# strand "-"; below that, an exact match has 1 if A was read forwards, and an extended stretch has its mismatches.
START_A, START_B, LENGTH, DETAIL = range(4)
REVERSE = 1 << 31
Hits = NDArray[np.uint32]
NO_HITS: Hits = np.empty((0, 4), np.uint32)

_BATCH_ROWS = 1 << 17


class AnchorStream(NamedTuple):
    """A table whose rows are made as they are asked for, once. `head` has no rows, but all the metadata."""

    head: Matches
    batches: Iterator[Matches]

    def collect(self) -> Matches:
        batches = [dict(batch.columns) for batch in (self.head, *self.batches)]
        columns = {name: np.concatenate([batch.pop(name) for batch in batches]) for name in self.head.columns}
        return replace(self.head, columns=columns)

    def write(self, path: StrPath) -> int:
        """Returns the number of rows."""
        rows, schema, written = ArrowRows(self.head), to_arrow(self.head).schema, 0

        def tables() -> Iterator[Any]:
            nonlocal written
            for batch in self.batches:
                written += len(batch)
                yield rows.table(batch)

        write_batches(schema, tables(), path)
        return written


def stream_hits(
    a: Genome,
    b: Genome,
    pieces: Iterable[Hits],
    steps: tuple[Step, ...],
    *,
    translated: bool = False,
    extended: bool = False,
) -> AnchorStream:
    """The table of hits that come in anchor order."""

    def table(hits: Hits) -> Matches:
        return Matches("anchors", a.catalog, b.catalog, _columns(a, b, hits, translated, extended), steps)

    return AnchorStream(table(NO_HITS), map(table, _even_batches(pieces)))


def hits_of(anchors: Matches, a: Genome, b: Genome) -> Hits:
    """The rows of a table that is bound to the genomes."""
    length = anchors["end_a"] - anchors["start_a"]
    gapped = length != anchors["end_b"] - anchors["start_b"]
    if gapped.any():
        row = gapped.argmax()
        place = f"{a.catalog.ids[anchors['seq_a'][row]]}:{anchors['start_a'][row]}-{anchors['end_a'][row]}"
        raise DataError(
            f"{anchors.source} has an anchor ({place}) whose lengths in A and B differ; keep only gap-free anchors."
        )
    hits = np.empty((len(anchors), 4), np.uint32)
    hits[:, START_A] = a.starts[anchors["seq_a"]] + anchors["start_a"]
    hits[:, START_B] = b.starts[anchors["seq_b"]] + anchors["start_b"]
    hits[:, LENGTH] = length
    hits[:, DETAIL] = np.where(anchors["strand"], REVERSE, 0)
    return hits


def _columns(a: Genome, b: Genome, hits: Hits, translated: bool, extended: bool) -> dict[str, NDArray[Any]]:
    seq_a, start_a = a.locate(hits[:, START_A].astype(np.int64))
    seq_b, start_b = b.locate(hits[:, START_B].astype(np.int64))
    length, detail = hits[:, LENGTH].astype(np.int64), (hits[:, DETAIL] & (REVERSE - 1)).astype(np.int32)
    frame = np.zeros(len(hits), np.int8)
    if translated:
        frame[:] = np.where(detail, 1 + start_a % 3, -1 - (a.catalog.lengths[seq_a] - start_a) % 3)
    return {
        "seq_a": seq_a,
        "seq_b": seq_b,
        "start_a": start_a,
        "end_a": start_a + length,
        "start_b": start_b,
        "end_b": start_b + length,
        "strand": hits[:, DETAIL] >= REVERSE,
        "weight": length,
        "mismatches": detail if extended else np.zeros(len(hits), np.int32),
        "frame": frame,
    }


def _even_batches(pieces: Iterable[Hits]) -> Iterator[Hits]:
    """Batches of one size, so that the file's bytes do not depend on how the search was cut up."""
    rest, total = NO_HITS, 0
    for piece in pieces:
        total += len(piece)
        if total > MAX_ROWS:
            raise DataError(f"The table would have more than {MAX_ROWS:,} rows; ask for longer anchors with -l.")
        while len(rest) + len(piece) >= _BATCH_ROWS:
            wanted = _BATCH_ROWS - len(rest)
            yield np.concatenate([rest, piece[:wanted]])
            rest, piece = rest[:0], piece[wanted:]
        rest = np.concatenate([rest, piece])
        del piece
    if len(rest):
        yield rest
