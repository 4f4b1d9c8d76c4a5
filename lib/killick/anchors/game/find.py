"""The GAME filter: the options, and the table."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from killick.anchors.compact import CompactRows, compact_rows, stream_rows
from killick.anchors.finder_options import (
    GAME_LENGTHS,
    MAX_MIN_EXTENSION,
    checked_max_occurrences,
    checked_min_length,
    memory_bytes,
)
from killick.anchors.game.extension import ExtensionTest
from killick.anchors.mems.search import MemSearch
from killick.anchors.stream import AnchorStream, finder
from killick.core.errors import UsageError
from killick.core.limits import MAX_THREADS, require_integer, require_number
from killick.genomes.genome import Genome
from killick.genomes.reading import GenomeLike, as_genome
from killick.genomes.texts import require_genetic_code
from killick.tables.binding import bind
from killick.tables.columns import ANCHOR_COLUMNS, PLACE_COLUMNS
from killick.tables.files import TableLike, load
from killick.tables.matches import Matches, Step


@finder
def game_filter(
    a: GenomeLike,
    b: GenomeLike,
    *,
    anchors: "TableLike | None" = None,
    min_length: int | None = None,
    translate: bool = False,
    min_identity: float = 0.5,
    min_extension: int | str = 200,
    extend: bool = False,
    genetic_code: int = 1,
    mask_lowercase: bool = False,
    max_occurrences: int | None = None,
    max_memory: int | None = None,
    threads: int = 1,
) -> AnchorStream:
    """Keep the anchors that extend without gaps to `min_extension` bases while their identity stays `min_identity`.

    The anchors are the given ones, or else the MEMs of `min_length` (9 bases by default, or 4 residues with
    `translate`). `min_extension="adaptive"` asks of each anchor just more than chance would give it. With `extend`,
    the rows are the extended stretches. `max_memory`, in MB, bounds the search but not the table that is returned.
    """
    if anchors is not None and (translate or min_length is not None or max_occurrences is not None):
        raise UsageError("-l, --translate and --max-occurrences say how to find anchors; drop them or --anchors.")
    min_length = checked_min_length(min_length, GAME_LENGTHS.choose(translate))
    budget = memory_bytes(max_memory)
    cap = None if max_occurrences is None else checked_max_occurrences(max_occurrences, 0)
    fixed_threshold = _fixed_threshold(min_extension)
    require_genetic_code(genetic_code)
    require_integer("--threads", threads, 1, MAX_THREADS)
    options: dict[str, Any] = {
        "min_identity": require_number("--min-identity", min_identity, 0, 1),
        "min_extension": fixed_threshold or "adaptive",
        "extend": bool(extend),
        "mask_lowercase": bool(mask_lowercase),
    }

    given = None if anchors is None else load(anchors, bases=False)
    a, b = as_genome(a, mask_lowercase), as_genome(b, mask_lowercase)
    test = ExtensionTest(a, b, options["min_identity"], fixed_threshold, genetic_code, threads)
    if given is not None:
        return _filter_table(bind(given.as_anchors(), a, b), a, b, test, options)

    options.update(
        min_length=min_length, translate=bool(translate), genetic_code=int(genetic_code), max_occurrences=cap
    )
    search = MemSearch(a, b, min_length, genetic_code if translate else None, budget, threads)
    steps = (Step("game-filter", options, search.skip_frequent_seeds(cap)),)
    survivors = _surviving_mems(search, test)
    if extend:
        return stream_rows(a, b, [test.extended(survivors)], steps, extended=True)
    return stream_rows(a, b, survivors, steps, translated=bool(translate))


def _fixed_threshold(min_extension: int | str) -> int | None:
    """Check `--min-extension`, and give its bases, or None if it is adaptive."""
    if min_extension == "adaptive":
        return None
    return require_integer("--min-extension, unless it is 'adaptive',", min_extension, 1, MAX_MIN_EXTENSION)


def _surviving_mems(search: MemSearch, test: ExtensionTest) -> Iterator[CompactRows]:
    """Find the MEMs that pass the test, in anchor order."""

    def test_again(rows: CompactRows) -> CompactRows:
        passed = test.passes(rows, np.full(len(rows), search.translated), np.zeros(len(rows), np.int32))
        return rows.compress(passed, axis=0)

    gate = test.gate(search.min_length, search.seed_length, search.translated)
    found = search.rows(gate, "Testing seeds")
    # The gate knows only the lowest adaptive threshold for each length, not each anchor's own.
    return map(test_again, found) if test.is_adaptive else found


def _filter_table(anchors: Matches, a: Genome, b: Genome, test: ExtensionTest, options: dict[str, Any]) -> AnchorStream:
    """Keep the rows of a given table that pass the test. Gap-free alignments become anchors."""
    rows = compact_rows(anchors, a, b)
    anchors = replace(anchors, columns={name: anchors[name] for name in (*PLACE_COLUMNS, *ANCHOR_COLUMNS)})
    passed = test.passes(rows, anchors["frame"] != 0, anchors["mismatches"])
    steps = (*anchors.steps, Step("game-filter", options, {"tested": len(anchors)}))
    if options["extend"]:
        extended = test.extended([rows[passed]])
        return stream_rows(a, b, [extended], steps, extended=True, not_searched=anchors.not_searched)
    return AnchorStream.of(replace(anchors.take(passed), steps=steps))
