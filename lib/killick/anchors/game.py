"""The GAME filter: keep the anchors that extend far enough without gaps."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from killick.anchors.extension import GameTest
from killick.anchors.hits import AnchorStream, Hits, hits_of, stream_hits
from killick.anchors.limits import (
    GAME_LENGTHS,
    MAX_MIN_EXTENSION,
    checked_max_occurrences,
    checked_min_length,
    memory_bytes,
)
from killick.anchors.mem_search import MemSearch
from killick.core.errors import UsageError
from killick.core.limits import MAX_THREADS, require_integer, require_number
from killick.genomes.genome import Genome
from killick.genomes.reading import GenomeLike, as_genome
from killick.genomes.texts import require_genetic_code
from killick.tables.arrow import to_arrow
from killick.tables.binding import bind
from killick.tables.files import TableLike, load
from killick.tables.matches import Matches, Step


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
) -> pa.Table:
    """The anchors that extend without gaps to `min_extension` bases before their identity falls below `min_identity`.

    The anchors are the given ones, or else the MEMs of `min_length` (9 bases by default, or 4 residues with
    `translate`). `min_extension="adaptive"` asks of each anchor just more than chance would give it. With `extend`,
    the rows are the extended stretches. `max_memory`, in MB, bounds the search but not the table that is returned.
    """
    stream = stream_game(
        a,
        b,
        anchors=anchors,
        min_length=min_length,
        translate=translate,
        min_identity=min_identity,
        min_extension=min_extension,
        extend=extend,
        genetic_code=genetic_code,
        mask_lowercase=mask_lowercase,
        max_occurrences=max_occurrences,
        max_memory=max_memory,
        threads=threads,
    )
    return to_arrow(stream.collect())


def stream_game(
    a: GenomeLike,
    b: GenomeLike,
    *,
    anchors: "TableLike | Matches | None" = None,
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
    if anchors is not None and (translate or min_length is not None or max_occurrences is not None):
        raise UsageError("-l, --translate and --max-occurrences say how to find anchors; drop them or --anchors.")
    min_length, memory = checked_min_length(min_length, GAME_LENGTHS[bool(translate)]), memory_bytes(max_memory)
    cap = None if max_occurrences is None else checked_max_occurrences(max_occurrences, 0)
    fixed = _checked_extension(min_extension)
    require_genetic_code(genetic_code)
    require_integer("--threads", threads, 1, MAX_THREADS)
    options: dict[str, Any] = {
        "min_identity": require_number("--min-identity", min_identity, 0, 1),
        "min_extension": fixed or "adaptive",
        "extend": bool(extend),
        "mask_lowercase": bool(mask_lowercase),
    }
    if anchors is not None and not isinstance(anchors, Matches):
        anchors = load(anchors, ("anchors", "clusters"))
    a, b = as_genome(a, mask_lowercase), as_genome(b, mask_lowercase)
    test = GameTest(a, b, options["min_identity"], fixed, genetic_code, threads)
    if anchors is not None:
        return _filter_table(bind(anchors.as_anchors(), a, b), a, b, test, options)
    options.update(
        min_length=min_length, translate=bool(translate), genetic_code=int(genetic_code), max_occurrences=cap
    )
    search = MemSearch(a, b, min_length, genetic_code if translate else None, memory, threads)
    steps = (Step("game-filter", options, search.skip_frequent_seeds(cap)),)
    survivors = _survivors(search, test)
    if extend:
        return stream_hits(a, b, [test.extended(survivors)], steps, extended=True)
    return stream_hits(a, b, survivors, steps, translated=bool(translate))


def _checked_extension(min_extension: int | str) -> int | None:
    if min_extension == "adaptive":
        return None
    return require_integer("--min-extension, unless it is 'adaptive',", min_extension, 1, MAX_MIN_EXTENSION)


def _survivors(search: MemSearch, test: GameTest) -> Iterator[Hits]:
    def second_look(hits: Hits) -> Hits:
        passed = test.passes(hits, np.full(len(hits), search.translated), np.zeros(len(hits), np.int32))
        return hits.compress(passed, axis=0)

    windows = search.windows(test.gate(search.min_length, search.seed.span, search.translated), "Testing seeds")
    return map(second_look, windows) if test.is_adaptive else windows


def _filter_table(anchors: Matches, a: Genome, b: Genome, test: GameTest, options: dict[str, Any]) -> AnchorStream:
    hits = hits_of(anchors, a, b)
    passed = test.passes(hits, anchors["frame"] != 0, anchors["mismatches"])
    steps = (*anchors.steps, Step("game-filter", options, {"tested": len(anchors)}))
    if options["extend"]:
        return stream_hits(a, b, [test.extended([hits[passed]])], steps, extended=True)
    kept = replace(anchors.take(passed), steps=steps)
    return AnchorStream(kept.take(slice(0)), iter([kept] if len(kept) else []))
