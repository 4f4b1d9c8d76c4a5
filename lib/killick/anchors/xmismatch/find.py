"""x-mismatch anchors: the options, and the table."""

from collections.abc import Iterator

import numpy as np

from killick.anchors.finder_options import (
    MAX_MISMATCHES,
    XMISMATCH_LENGTHS,
    XMISMATCH_MISMATCHES,
    checked_max_occurrences,
    checked_min_length,
    memory_bytes,
)
from killick.anchors.rows import anchors_at
from killick.anchors.stream import AnchorStream, finder
from killick.anchors.xmismatch.candidates import IN_A, IN_B, LENGTH, MISMATCHES, NO_ROWS, candidates, outermost
from killick.anchors.xmismatch.windows import Rows, WindowFinder
from killick.core.limits import require_integer
from killick.genomes.packed import pack_pair
from killick.genomes.reading import GenomeLike
from killick.genomes.texts import require_genetic_code
from killick.repeats.default_caps import SATELLITE_COPIES
from killick.repeats.satellites.by_word_count import skipped_satellites
from killick.tables.matches import Matches, Step


@finder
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
) -> AnchorStream:
    """Find every maximal gap-free match with at most `mismatches` that pairs one place in A with one in B.

    The defaults are 1 mismatch in at least 20 bases, or with `translate` 5 in at least 13 residues. `max_memory` is in
    megabytes, and does not count the table that is returned. If both genomes have tandem arrays of more than
    `max_occurrences` copies (1000 by default, or 300 with `translate`; 0 for no cap), the anchors that end in or beside
    them are left out.
    """
    if mismatches is None:
        mismatches = XMISMATCH_MISMATCHES.choose(translate)
    x = require_integer("--mismatches", mismatches, 0, MAX_MISMATCHES)
    min_length = checked_min_length(min_length, XMISMATCH_LENGTHS.choose(translate))
    require_genetic_code(genetic_code)
    cap = checked_max_occurrences(max_occurrences, SATELLITE_COPIES.choose(translate))
    budget = memory_bytes(max_memory)
    options = {
        "mismatches": x,
        "min_length": min_length,
        "translate": bool(translate),
        "genetic_code": int(genetic_code),
        "mask_lowercase": bool(mask_lowercase),
        "max_occurrences": cap,
    }
    pair = pack_pair(a, b, genetic_code if translate else None, mask_lowercase, threads)
    # With no mismatches the anchors are the MUMs, which satellites do not slow down.
    satellites = skipped_satellites(pair, cap if x else 0, min_length)
    findings = {"skipped_bases_a": satellites.bases_a, "skipped_bases_b": satellites.bases_b}
    steps = (Step("find-xmismatch", options, findings),)
    windows = WindowFinder(pair, x, min_length, satellites.bounds, budget, threads)

    def table(rows: Rows) -> Matches:
        in_a, in_b = rows[:, IN_A], rows[:, IN_B] - pair.b_start
        return anchors_at(pair.a, pair.b, in_a, in_b, rows[:, LENGTH], steps, mismatches=rows[:, MISMATCHES])

    def batches() -> Iterator[Matches]:
        parts = (satellites.certain(pair, x, rows) for rows in outermost(candidates(windows)))
        if translate:
            # The frames lie one after another in a translation, so its rows do not come in anchor order.
            yield table(np.concatenate(list(parts)))
        else:
            yield from (table(rows) for rows in parts if len(rows))

    return AnchorStream(table(NO_ROWS), batches())
