"""The protein search's hits: the pairs of equal seeds whose surrounding windows score nearly enough."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from killick.anchors.segments import _protein
from killick.anchors.segments.plans import Plan, class_shares, classes_of
from killick.anchors.segments.proteins import Proteins
from killick.core.backend import use_vectors
from killick.core.gathering import gathered
from killick.core.parallel import ordered_map, split_range
from killick.genomes.genome import Codes
from killick.genomes.texts import RESIDUE_BOUNDARY, STOP
from killick.index.seed_index import Seed, build_index, count_seeds
from killick.repeats.abundant_seeds import abundance
from killick.scoring.memory import index_passes
from killick.scoring.parameters import PROTEIN
from killick.scoring.schemes import Frequencies, Scheme

Hits = NDArray[np.uint64]

# An index's keys are shared out among the threads in so many jobs, which is enough to even out the abundant ones.
_KEY_JOBS = 64
# What a stop, a masked residue or a boundary scores in a window: BLOSUM62's lowest.
_WORST_SCORE = -4


class _Side:
    """One genome's residues, of which every `step`-th starts a seed."""

    def __init__(self, residues: Codes, window_letters: Codes, composition: Frequencies, step: int) -> None:
        self._residues, self._window_letters, self._step = residues, window_letters, step
        self._shares = class_shares(composition)
        self._seed_counts: dict[str, int] = {}

    def seeds(self, pattern: str, keys: range, threads: int) -> _protein.Seeds:
        """The seeds with one of the `keys`. What counts as abundant depends on those of all keys."""
        seed = _seed(pattern)
        index = build_index(self._residues, seed, step=self._step, keys=keys, threads=threads)
        if len(keys) == seed.key_count:
            self._seed_counts[pattern] = len(index.positions)
        elif pattern not in self._seed_counts:
            self._seed_counts[pattern] = count_seeds(self._residues, seed, self._step, threads)
        usual = abundance(self._seed_counts[pattern], self._shares, pattern.count("1"))
        return _protein.Seeds(self._window_letters, len(pattern) // 2, index, usual)


@dataclass(frozen=True)
class HitSearch:
    """A residue of A keeps about `most_hits` for each of the plan's patterns."""

    a: Proteins
    b: Proteins
    scheme: Scheme
    plan: Plan
    most_hits: int
    threads: int

    def hits(self, room: float) -> Hits:
        """All the hits, by diagonal. Indexes that would take more than `room` bytes hold some keys at a time."""
        passes = [(pattern, keys) for pattern in self.plan.patterns for keys in self._key_ranges(pattern, room)]
        hits = gathered(
            part
            for number, (pattern, keys) in enumerate(passes, 1)
            for part in self._search(pattern, keys, f"Searching proteins, pass {number} of {len(passes)}")
        )
        hits.sort()
        return hits

    def _key_ranges(self, pattern: str, room: float) -> list[range]:
        key_count = _seed(pattern).key_count
        entries = len(self.a.residues) / self.plan.sampling + len(self.b.residues) + key_count
        return [range(*keys) for keys in split_range(key_count, -(-key_count // index_passes(entries, room)))]

    def _search(self, pattern: str, keys: range, label: str) -> Iterator[Hits]:
        seeds_a, seeds_b = (side.seeds(pattern, keys, self.threads) for side in self._sides)
        limits = self._window_scores, self.plan.least_score - PROTEIN.window_shortfall, self.most_hits, use_vectors()

        def search(job: tuple[int, int]) -> Hits:
            first, stop = job
            return _protein.find_hits(seeds_a, seeds_b, first, stop, *limits)

        yield from ordered_map(search, split_range(len(keys), -(-len(keys) // _KEY_JOBS)), self.threads, label)

    @cached_property
    def _sides(self) -> tuple[_Side, _Side]:
        a, b = self.a.residues, self.b.residues
        side_a = _Side(a, a, self.scheme.background_a, self.plan.sampling)
        side_b = _Side(b, _window_classes(b), self.scheme.background_b, 1)
        return side_a, side_b

    @cached_property
    def _window_scores(self) -> NDArray[np.int8]:
        return window_scores(self.scheme)


def window_scores(scheme: Scheme) -> NDArray[np.int8]:
    """Each residue's mean score against each window class."""
    membership = np.eye(len(PROTEIN.window_classes))[classes_of(PROTEIN.window_classes)]
    weights = membership * scheme.background_b[:, None]
    scores = np.full((RESIDUE_BOUNDARY + 1, 16), _WORST_SCORE, np.int8)
    scores[:STOP, :-1] = np.round(scheme.matrix[:STOP, :STOP] @ weights / weights.sum(axis=0))
    return scores


def _window_classes(residues: Codes) -> Codes:
    class_of = bytes(classes_of(PROTEIN.window_classes)).ljust(256, bytes([len(PROTEIN.window_classes)]))
    return np.frombuffer(residues.tobytes().translate(class_of), np.uint8)


def _seed(pattern: str) -> Seed:
    return Seed(pattern, classes_of(PROTEIN.seed_classes))
