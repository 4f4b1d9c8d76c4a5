"""Maximal unique matches."""

from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from killick.anchors._mums import mums_among
from killick.anchors.limits import MUM_LENGTHS, UNIQUENESS_RULES, checked_min_length, memory_bytes
from killick.anchors.rows import anchors_at
from killick.core.errors import UsageError
from killick.core.limits import require_choice
from killick.genomes.reading import GenomeLike
from killick.genomes.texts import require_genetic_code
from killick.index.packed import WORD_LETTERS, PackedPair, hash_bits, pack_pair
from killick.index.shared_seeds import pass_capacity, search_shared_seeds
from killick.tables.arrow import to_arrow
from killick.tables.matches import Matches, Step


class MumSearch(NamedTuple):
    """What the compiled search must know; positions are those of a `PackedPair`.

    A MUM starts below `reported_end` in A. It must be unique below `rival_end` in A, and in B between two neighbouring
    `scopes`. For DNA, a word's mirror image is at its genome's mirror sum minus its position; otherwise the sums are 0.
    """

    words: NDArray[np.uint32]
    b_start: int
    min_length: int
    word_length: int
    reported_end: int
    rival_end: int
    scopes: NDArray[np.int64]
    mirror_sums: tuple[int, ...]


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
) -> pa.Table:
    """The exact matches that cannot grow and occur once in each genome, as an anchor table.

    `min_length` is 20 bases by default, or 7 residues with `translate`. With `uniqueness="mummer"` a match need only
    be unique in A's forward strand, and in its own strand of its own record of B. `max_memory` is in megabytes.
    """
    return to_arrow(
        mum_anchors(
            a,
            b,
            min_length=min_length,
            translate=translate,
            uniqueness=uniqueness,
            genetic_code=genetic_code,
            mask_lowercase=mask_lowercase,
            max_memory=max_memory,
            threads=threads,
        )
    )


def mum_anchors(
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
) -> Matches:
    min_length = checked_min_length(min_length, MUM_LENGTHS[bool(translate)])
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
    found = mum_places(pair, min_length, uniqueness, budget, threads)
    text_a, text_b = pair.a, pair.b
    del pair
    return anchors_at(text_a, text_b, found[:, 0], found[:, 1], found[:, 2], (Step("find-mums", options),))


def mum_places(
    pair: PackedPair, min_length: int, uniqueness: str, budget: int | None, threads: int
) -> NDArray[np.int64]:
    """One row for each MUM: its position in A's text, that in B's, and its length."""
    search = _plan(pair, min_length, uniqueness)
    is_dna = not pair.a.translated
    # A DNA word shares its key with its mirror image, so the forward strands stand for both.
    indexed = (range(search.reported_end), pair.positions(1, forward_only=is_dna))
    in_a, in_b = (
        pair.stretch(positions, [(0, search.word_length)], search.word_length, hash_bits(*indexed), mirror_sum)
        for positions, mirror_sum in zip(indexed, search.mirror_sums, strict=True)
    )
    capacity = pass_capacity(sum(map(len, indexed)), None if budget is None else budget - pair.words.nbytes)
    found = search_shared_seeds(partial(mums_among, search), in_a, in_b, capacity, threads, "Finding MUMs")
    return np.frombuffer(b"".join(found), np.int64).reshape(-1, 3)


def _plan(pair: PackedPair, min_length: int, uniqueness: str) -> MumSearch:
    word_length = min(min_length, WORD_LETTERS)
    whole_genome, is_dna = uniqueness == "genome", not pair.a.translated
    sides = (pair.positions(0), pair.positions(1))
    return MumSearch(
        pair.words,
        pair.b_start,
        min_length,
        word_length,
        reported_end=pair.positions(0, forward_only=is_dna).stop,
        rival_end=pair.positions(0, forward_only=not whole_genome).stop,
        scopes=np.array([sides[1].stop]) if whole_genome else _strand_ends(pair),
        mirror_sums=tuple(side.start + side.stop - word_length if is_dna else 0 for side in sides),
    )


def _strand_ends(pair: PackedPair) -> NDArray[np.int64]:
    """Positions that separate B's records and strands."""
    starts, side = pair.b.genome.starts, pair.positions(1)
    return np.concatenate([side.start + starts, [side.start + len(side) // 2], side.stop - starts[::-1], [side.stop]])
