"""Maximal unique matches: the options, and the table."""

from killick.anchors.finder_options import MUM_LENGTHS, UNIQUENESS_RULES, checked_min_length, memory_bytes
from killick.anchors.mums.search import search_mums
from killick.anchors.rows import anchors_at
from killick.anchors.stream import AnchorStream, finder
from killick.core.errors import UsageError
from killick.core.limits import require_choice
from killick.genomes.packed import pack_pair
from killick.genomes.reading import GenomeLike
from killick.genomes.texts import require_genetic_code
from killick.tables.matches import Step


@finder
def find_mums(
    a: GenomeLike,
    b: GenomeLike,
    *,
    min_length: int | None = None,
    translate: bool = False,
    uniqueness: str = "genome",
    genetic_code: int = 1,
    mask_lowercase: bool = False,
    max_memory: int | None = None,
    threads: int = 1,
) -> AnchorStream:
    """Find the exact matches that cannot grow and occur once in each genome, as an anchor table.

    `min_length` is 20 bases by default, or 7 residues with `translate`. With `uniqueness="mummer"` a match need only
    be unique in A's forward strand, and in its own strand of its own record of B. `max_memory` is in megabytes.
    """
    min_length = checked_min_length(min_length, MUM_LENGTHS.choose(translate))
    require_choice("--uniqueness", uniqueness, UNIQUENESS_RULES)
    if translate and uniqueness == "mummer":
        raise UsageError("--uniqueness mummer is MUMmer's rule for DNA; leave it out when using --translate.")
    require_genetic_code(genetic_code)
    budget = memory_bytes(max_memory)
    options = {
        "min_length": min_length,
        "translate": bool(translate),
        "uniqueness": uniqueness,
        "genetic_code": int(genetic_code),
        "mask_lowercase": bool(mask_lowercase),
    }
    pair = pack_pair(a, b, genetic_code if translate else None, mask_lowercase, threads)
    in_a, in_b, lengths = search_mums(pair, min_length, uniqueness, budget, threads).T
    text_a, text_b = pair.a, pair.b
    # Free the packed letters before the table is built.
    del pair
    return AnchorStream.of(anchors_at(text_a, text_b, in_a, in_b, lengths, (Step("find-mums", options),)))
