"""Maximal exact matches: the options, and the table."""

from killick.anchors.compact import stream_rows
from killick.anchors.finder_options import MEM_LENGTHS, checked_max_occurrences, checked_min_length, memory_bytes
from killick.anchors.mems.search import MemSearch
from killick.anchors.stream import AnchorStream, finder
from killick.core.limits import MAX_THREADS, require_integer
from killick.genomes.reading import GenomeLike, as_genome
from killick.genomes.texts import require_genetic_code
from killick.tables.matches import Step


@finder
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
) -> AnchorStream:
    """Find every exact match of at least `min_length` letters (20 by default) that cannot grow at either end.

    `max_occurrences` leaves out matches made only of seeds that occur more often than that in a genome. `max_memory`,
    in MB, bounds the search but not the table that is returned.
    """
    min_length = checked_min_length(min_length, MEM_LENGTHS.choose(translate))
    budget = memory_bytes(max_memory)
    cap = checked_max_occurrences(max_occurrences, 0)
    require_genetic_code(genetic_code)
    require_integer("--threads", threads, 1, MAX_THREADS)
    options = {
        "min_length": min_length,
        "translate": bool(translate),
        "genetic_code": int(genetic_code),
        "mask_lowercase": bool(mask_lowercase),
        "max_occurrences": cap,
    }
    a, b = as_genome(a, mask_lowercase), as_genome(b, mask_lowercase)
    search = MemSearch(a, b, min_length, genetic_code if translate else None, budget, threads)
    findings = search.skip_frequent_seeds(cap) if cap else {}
    steps = (Step("find-mems", options, findings),)
    return stream_rows(a, b, search.rows(None, "Finding MEMs"), steps, translated=bool(translate))
