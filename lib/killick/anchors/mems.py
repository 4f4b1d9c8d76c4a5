"""All maximal exact matches."""

import pyarrow as pa

from killick.anchors.hits import AnchorStream, stream_hits
from killick.anchors.limits import MEM_LENGTHS, checked_max_occurrences, checked_min_length, memory_bytes
from killick.anchors.mem_search import MemSearch
from killick.core.limits import MAX_THREADS, require_integer
from killick.genomes.reading import GenomeLike, as_genome
from killick.genomes.texts import require_genetic_code
from killick.tables.arrow import to_arrow
from killick.tables.matches import Step


def find_mems(
    a: GenomeLike,
    b: GenomeLike,
    *,
    min_length: int | None = None,
    translate: bool = False,
    genetic_code: int = 1,
    mask_lowercase: bool = False,
    max_occurrences: int | None = None,
    max_memory: int | None = None,
    threads: int = 1,
) -> pa.Table:
    """Every exact match of at least `min_length` letters (20 by default) that cannot grow at either end.

    `max_occurrences` leaves out matches made only of seeds with more places than that in a genome. `max_memory`, in MB,
    bounds the search but not the table that is returned.
    """
    stream = stream_mems(
        a,
        b,
        min_length=min_length,
        translate=translate,
        genetic_code=genetic_code,
        mask_lowercase=mask_lowercase,
        max_occurrences=max_occurrences,
        max_memory=max_memory,
        threads=threads,
    )
    return to_arrow(stream.collect())


def stream_mems(
    a: GenomeLike,
    b: GenomeLike,
    *,
    min_length: int | None = None,
    translate: bool = False,
    genetic_code: int = 1,
    mask_lowercase: bool = False,
    max_occurrences: int | None = None,
    max_memory: int | None = None,
    threads: int = 1,
) -> AnchorStream:
    min_length, memory = checked_min_length(min_length, MEM_LENGTHS[bool(translate)]), memory_bytes(max_memory)
    cap = checked_max_occurrences(max_occurrences, 0)
    require_genetic_code(genetic_code)
    require_integer("--threads", threads, 1, MAX_THREADS)
    a, b = as_genome(a, mask_lowercase), as_genome(b, mask_lowercase)
    search = MemSearch(a, b, min_length, genetic_code if translate else None, memory, threads)
    options = {
        "min_length": min_length,
        "translate": bool(translate),
        "genetic_code": int(genetic_code),
        "mask_lowercase": bool(mask_lowercase),
        "max_occurrences": cap,
    }
    step = Step("find-mems", options, search.skip_frequent_seeds(cap) if cap else {})
    return stream_hits(a, b, search.windows(None, "Finding MEMs"), (step,), translated=bool(translate))
