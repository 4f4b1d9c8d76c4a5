"""x-mismatch anchors: unique gap-free matches that may hold a few mismatches."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from killick.anchors.hits import AnchorStream
from killick.anchors.limits import (
    MAX_MISMATCHES,
    XMISMATCH_CAPS,
    XMISMATCH_LENGTHS,
    XMISMATCH_MISMATCHES,
    checked_max_occurrences,
    checked_min_length,
    memory_bytes,
)
from killick.anchors.mums import mum_places
from killick.anchors.rows import anchors_at
from killick.anchors.xmismatch_satellites import skipped_satellites
from killick.anchors.xmismatch_windows import Rows, WindowFinder
from killick.core.limits import require_integer
from killick.genomes.reading import GenomeLike
from killick.genomes.texts import require_genetic_code
from killick.index.packed import pack_pair
from killick.tables.arrow import to_arrow
from killick.tables.matches import Matches, Step

_IN_A, _IN_B, _LENGTH, _MISMATCHES = range(4)
_NO_ROWS: Rows = np.zeros((0, 4), np.int64)


def find_xmismatch(
    a: GenomeLike,
    b: GenomeLike,
    *,
    mismatches: int | None = None,
    min_length: int | None = None,
    translate: bool = False,
    genetic_code: int = 1,
    mask_lowercase: bool = False,
    max_occurrences: int | None = None,
    max_memory: int | None = None,
    threads: int = 1,
) -> pa.Table:
    """Every maximal gap-free match with at most `mismatches` that pairs one place in A with one in B.

    The defaults are 1 mismatch in at least 20 bases, or with `translate` 5 in at least 13 residues. `max_memory` is in
    megabytes, and does not count the table that is returned. If both genomes have tandem arrays of more than
    `max_occurrences` copies (1000 by default, or 300 with `translate`; 0 for no cap), the anchors that end in or beside
    them are left out.
    """
    stream = stream_xmismatch(
        a,
        b,
        mismatches=mismatches,
        min_length=min_length,
        translate=translate,
        genetic_code=genetic_code,
        mask_lowercase=mask_lowercase,
        max_occurrences=max_occurrences,
        max_memory=max_memory,
        threads=threads,
    )
    return to_arrow(stream.collect())


def xmismatch_anchors(a: GenomeLike, b: GenomeLike, *, x: int | None = None, **options: Any) -> Matches:
    """The anchors with at most `x` mismatches; the other options are those of `find_xmismatch`."""
    return stream_xmismatch(a, b, mismatches=x, **options).collect()


def stream_xmismatch(
    a: GenomeLike,
    b: GenomeLike,
    *,
    mismatches: int | None = None,
    min_length: int | None = None,
    translate: bool = False,
    genetic_code: int = 1,
    mask_lowercase: bool = False,
    max_occurrences: int | None = None,
    max_memory: int | None = None,
    threads: int = 1,
) -> AnchorStream:
    mismatches = XMISMATCH_MISMATCHES[bool(translate)] if mismatches is None else mismatches
    mismatches = require_integer("--mismatches", mismatches, 0, MAX_MISMATCHES)
    min_length = checked_min_length(min_length, XMISMATCH_LENGTHS[bool(translate)])
    require_genetic_code(genetic_code)
    cap = checked_max_occurrences(max_occurrences, XMISMATCH_CAPS[bool(translate)])
    budget = memory_bytes(max_memory)
    options = {
        "mismatches": mismatches,
        "min_length": min_length,
        "translate": bool(translate),
        "genetic_code": int(genetic_code),
        "mask_lowercase": bool(mask_lowercase),
        "max_occurrences": cap,
    }
    pair = pack_pair(a, b, genetic_code if translate else None, mask_lowercase, threads)
    satellites = skipped_satellites(pair, cap if mismatches else 0, min_length)
    findings = {"skipped_bases_a": satellites.bases[0], "skipped_bases_b": satellites.bases[1]}
    step = Step("find-xmismatch", options, findings)

    def table(rows: Rows) -> Matches:
        places = (rows[:, _IN_A], rows[:, _IN_B] - pair.b_start, rows[:, _LENGTH])
        return anchors_at(pair.a, pair.b, *places, (step,), mismatches=rows[:, _MISMATCHES])

    def batches() -> Iterator[Matches]:
        finder = WindowFinder(pair, mismatches, min_length, satellites.bounds, budget, threads)
        pieces = (satellites.certain(pair, mismatches, rows) for rows in _outermost(_candidates(finder)))
        # The frames lie one after another in a translation, so only DNA comes in anchor order.
        yield from map(table, [np.concatenate(list(pieces))] if translate else filter(len, pieces))

    return AnchorStream(table(_NO_ROWS), batches())


def _candidates(finder: WindowFinder) -> Iterator[Rows]:
    """The MUMs and the unique windows, in pieces that follow one another along A."""
    pair = finder.pair
    mums = mum_places(pair, finder.min_length, "genome", finder.budget, finder.threads)
    mums = mums[np.argsort(mums[:, _IN_A])]
    waiting = _NO_ROWS
    for stop, windows in finder.unique_windows() if finder.mismatches else [(pair.b_start, _NO_ROWS)]:
        exact, mums = np.split(mums, [np.searchsorted(mums[:, _IN_A], stop)])
        rows = np.concatenate([waiting, windows, np.pad(exact + np.array([0, pair.b_start, 0]), [(0, 0), (0, 1)])])
        # Trimming may move a window's start into the next piece.
        waiting = rows[rows[:, _IN_A] >= stop]
        yield rows[rows[:, _IN_A] < stop]


def _outermost(pieces: Iterator[Rows]) -> Iterator[Rows]:
    """The rows that lie inside no other on their diagonal, each once."""
    earlier = _NO_ROWS
    for piece in pieces:
        rows = np.concatenate([earlier, piece])
        diagonals, ends = rows[:, _IN_B] - rows[:, _IN_A], rows[:, _IN_A] + rows[:, _LENGTH]
        order = np.lexsort((-ends, rows[:, _IN_A], diagonals))
        # Ranked by diagonal and end, a row is inside another exactly when one before it has a higher rank.
        ranks = np.lexsort((-np.arange(len(rows)), ends[order], diagonals[order])).argsort()
        kept = order[ranks == np.maximum.accumulate(ranks)]
        yield rows[kept[kept >= len(earlier)]]
        earlier = rows[kept[ends[kept] > piece[:, _IN_A].max(initial=0)]]
