"""The seed hits between a piece of each text that are worth extending."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.anchors.segments import _segments
from killick.anchors.segments import seeds as seeds
from killick.core.backend import use_avx2
from killick.core.parallel import ordered_map, spans
from killick.genomes.genome import MARGIN, Codes
from killick.genomes.texts import RESIDUE_BOUNDARY
from killick.index.seed_index import Seed, SeedIndex, build_index
from killick.scoring.schemes import Frequencies, Scheme

Hits = NDArray[np.uint64]

# A seed is a repeat when it has this many times the places that chance gives it, and then some.
_ABUNDANT_FACTOR = {"dna": 4, "protein": 10}
_ABUNDANT_ALLOWANCE = {"dna": 16, "protein": 100}
_REPEAT_REACH = 40
_JOBS = 64


class Piece(NamedTuple):
    """The letters from `start` up to `stop`; if there is a `seedable` mask, only those in it start a seed."""

    letters: Codes
    start: int
    stop: int
    seedable: NDArray[np.bool_] | None = None


def dna_hits(a: Piece, b: Piece, scheme: Scheme, plan: seeds.Plan, threads: int) -> list[Hits]:
    """Also makes the pieces' high-copy repeats unknown."""
    hits, avx2 = [], use_avx2()
    for pattern in plan.patterns:
        seed, sides = Seed(pattern, range(4)), []
        for piece, composition, step in ((a, scheme.background_a, plan.step), (b, scheme.background_b, 1)):
            index = build_index(piece.letters[piece.start : piece.stop], seed, step=step, threads=threads)
            _hide_repeats(piece, index, pattern, composition, step)
            sides.append(_segments.Seeds(piece.letters, piece.start, len(pattern) // 2, index))
        cutoffs = (seeds.agreement_threshold(scheme, pattern, window) for window in (32, 64))
        hits += _over_keys(_segments.dna_hits, sides, seed, (*cutoffs, plan.step, avx2), threads, "Searching DNA")
    return hits


def protein_hits(a: Piece, b: Piece, scheme: Scheme, plan: seeds.Plan, threads: int) -> list[Hits]:
    """Searches copies that hold only the seedable letters, which are a small part of six frames."""
    (residues_a, places_a), (residues_b, places_b) = _condensed(a), _condensed(b)
    classes = bytes(seeds.classes_of(seeds.WINDOW_CLASSES)).ljust(256, bytes([len(seeds.WINDOW_CLASSES)]))
    classes_b = np.frombuffer(residues_b.tobytes().translate(classes), np.uint8)
    scoring = (seeds.window_scores(scheme), seeds.window_threshold(plan), use_avx2())
    hits = []
    for number, pattern in enumerate(plan.patterns, 1):
        seed = Seed(pattern, seeds.classes_of(seeds.SEED_CLASSES))
        index_a = build_index(residues_a[MARGIN:], seed, step=plan.step, threads=threads)
        index_b = build_index(residues_b[MARGIN:], seed, threads=threads)
        caps = np.stack([_caps(index_a, pattern, scheme.background_a), _caps(index_b, pattern, scheme.background_b)])
        middle = len(pattern) // 2
        sides = [
            _segments.Seeds(residues_a, MARGIN, middle, index_a),
            _segments.Seeds(classes_b, MARGIN, middle, index_b),
        ]
        label = f"Searching proteins, pass {number} of {len(plan.patterns)}"
        hits += _over_keys(_segments.protein_hits, sides, seed, (caps, *scoring), threads, label)
    for found in hits:
        _segments.move_hits(found, places_a, places_b)
    return hits


def _condensed(piece: Piece) -> tuple[Codes, NDArray[np.int64]]:
    """The seedable letters between margins, and where each is in the piece."""
    assert piece.seedable is not None
    places = np.flatnonzero(piece.seedable[piece.start : piece.stop])
    return np.pad(piece.letters[piece.start :][places], MARGIN, constant_values=RESIDUE_BOUNDARY), places


def _caps(index: SeedIndex, pattern: str, composition: Frequencies) -> NDArray[np.uint32]:
    expected = len(index.positions) * seeds.key_chances(seeds.class_shares(composition), pattern.count("1"))
    return (_ABUNDANT_FACTOR["protein"] * expected + _ABUNDANT_ALLOWANCE["protein"]).astype(np.uint32)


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
