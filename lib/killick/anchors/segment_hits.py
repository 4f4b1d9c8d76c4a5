"""The seed hits between a piece of each text that are worth extending."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors import _segments
from killick.anchors import segment_seeds as seeds
from killick.anchors.index import Seed, SeedIndex, build_index
from killick.core.backend import use_avx2
from killick.core.parallel import ordered_map, spans
from killick.genomes.genome import Codes
from killick.scoring.schemes import Frequencies, Scheme

Hits = NDArray[np.uint64]

# A seed is a repeat when it has this many times the places that chance gives it, and then some.
_ABUNDANT_FACTOR = {"dna": 4, "protein": 10}
_ABUNDANT_ALLOWANCE = {"dna": 16, "protein": 100}
_REPEAT_REACH = 40
_JOBS = 64


class Piece(NamedTuple):
    """Seeds start in `seedable[start:stop]`; windows are read from `letters`, which has the same layout."""

    letters: Codes
    seedable: Codes
    start: int
    stop: int

    def index(self, seed: Seed, step: int, threads: int) -> SeedIndex:
        return build_index(self.seedable[self.start : self.stop], seed, step=step, threads=threads)


def dna_hits(a: Piece, b: Piece, scheme: Scheme, plan: seeds.Plan, threads: int) -> list[Hits]:
    """Also makes the pieces' high-copy repeats unknown."""
    hits, avx2 = [], use_avx2()
    for pattern in plan.patterns:
        seed, sides = Seed(pattern, range(4)), []
        for piece, composition, step in ((a, scheme.background_a, plan.step), (b, scheme.background_b, 1)):
            index = piece.index(seed, step, threads)
            _hide_repeats(piece, index, pattern, composition, step)
            sides.append(_segments.Seeds(piece.letters, piece.start, len(pattern) // 2, index))
        cutoffs = (seeds.agreement_threshold(scheme, pattern, window) for window in (32, 64))
        hits += _over_keys(_segments.dna_hits, sides, seed, (*cutoffs, plan.step, avx2), threads, "Searching DNA")
    return hits


def protein_hits(a: Piece, b: Piece, scheme: Scheme, plan: seeds.Plan, threads: int) -> list[Hits]:
    classes = np.full(256, len(seeds.WINDOW_CLASSES), np.uint8)
    classes[: len(scheme.background_b)] = seeds.classes_of(seeds.WINDOW_CLASSES)
    b = b._replace(letters=np.frombuffer(b.letters.tobytes().translate(classes.tobytes()), np.uint8))
    scoring = (seeds.window_scores(scheme), seeds.window_threshold(plan), use_avx2())
    hits = []
    for number, pattern in enumerate(plan.patterns, 1):
        seed, sides = Seed(pattern, seeds.classes_of(seeds.SEED_CLASSES)), []
        caps = np.empty((2, seed.key_count), np.uint32)
        for cap, piece, composition, step in (
            (caps[0], a, scheme.background_a, plan.step),
            (caps[1], b, scheme.background_b, 1),
        ):
            index = piece.index(seed, step, threads)
            expected = len(index.positions) * seeds.key_chances(seeds.class_shares(composition), pattern.count("1"))
            cap[:] = np.minimum(_ABUNDANT_FACTOR["protein"] * expected + _ABUNDANT_ALLOWANCE["protein"], 2**31)
            sides.append(_segments.Seeds(piece.letters, piece.start, len(pattern) // 2, index))
        label = f"Searching proteins, pass {number} of {len(plan.patterns)}"
        hits += _over_keys(_segments.protein_hits, sides, seed, (caps, *scoring), threads, label)
    return hits


def _over_keys(
    kernel: Callable[..., Hits],
    sides: list[_segments.Seeds],
    seed: Seed,
    settings: tuple[object, ...],
    threads: int,
    label: str,
) -> list[Hits]:
    jobs = spans(seed.key_count, -(-seed.key_count // _JOBS))
    return list(ordered_map(lambda keys: kernel(*sides, *keys, *settings), jobs, threads, label))


def _hide_repeats(piece: Piece, index: SeedIndex, pattern: str, composition: Frequencies, step: int) -> None:
    weight = pattern.count("1")
    high = len(index.positions) * seeds.key_chances(composition, weight // 2)
    low = seeds.key_chances(composition, weight - weight // 2)
    marks = np.zeros(piece.stop - piece.start, np.uint8)
    limits = (_ABUNDANT_FACTOR["dna"], _ABUNDANT_ALLOWANCE["dna"])
    _segments.mark_abundant(index.offsets, index.positions, high, low, *limits, marks)
    _segments.hide_marked(piece.letters[piece.start : piece.stop], marks, len(pattern) // 2, _REPEAT_REACH + step)
