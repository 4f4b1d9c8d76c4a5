"""How hard to search: the most sensitive seeds and cut-offs that work in proportion to the genomes' size allows."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from killick.genomes.constants import RESIDUES
from killick.genomes.genome import Genome
from killick.scoring.parameters import DNA, PROTEIN, Parameters
from killick.scoring.schemes import UNGAPPED_K, Frequencies, Scheme
from killick.tables.intervals import Intervals

# However small the search, a segment must be the best of this many to get a trial.
_FEWEST_RIVALS = 1000
# The identity at which plans are compared: about the least that a DNA search can find.
_DISTANT_IDENTITY = 0.72
# Streaming a base of the target past a small query is about this share of the work of a hit or an entry.
_TARGET_WORK = 0.1
# Mostly close genomes get at least this share of the usual protein search, and small ones at most this multiple.
_LEAST_EFFORT, _MOST_EFFORT = 0.1, 2.5
_LIGHTEST_SPARSE_SEED, _HEAVIEST_SPARSE_SEED = 14, 22
# A pattern of the least weight has letters enough to choose one seed in this many.
_SPARSEST = 64
# One seed in this many still finds a gene at 75% identity.
_SAMPLING_FOR_LITTLE = 4
# Against a query of under one part in this many of the target, most of a whole index would never be looked at.
_SMALL_QUERY_PARTS = 8


class Plan(NamedTuple):
    """One seed in `sampling` is used. A segment must score `least_score` to be extended with gaps.

    Chance gives `chance_hits` for each spaced DNA pattern and base of the query. A plan `is_thinned` if the genomes'
    size has made it fainter than that of a small pair.
    """

    patterns: tuple[str, ...]
    sampling: int
    least_score: int
    chance_hits: float
    is_thinned: bool = False

    @property
    def weight(self) -> int:
        return self.patterns[0].count("1")


def sparse_plan(scheme: Scheme, target: int, query: int, effort: float) -> Plan:
    """Long seeds, of which few are taken. They leave out every third base, where genes differ most."""
    bits = math.log2(2 * target) + DNA.sparse_spare_bits
    weight = min(max(2 * math.ceil(bits / 4), _LIGHTEST_SPARSE_SEED), _HEAVIEST_SPARSE_SEED)
    pattern = "110" * (weight // 2 - 1) + "11"
    sampling = round(DNA.sparse_sampling / min(math.sqrt(effort), 1))
    least_score = _least_score(scheme, DNA, 2 * target * query, effort * query)
    return Plan((pattern,), sampling, least_score, 0.0)


def dense_plan(scheme: Scheme, target: int, query: int, effort: float) -> Plan:
    """The spaced seeds that find most within the work and the memory allowed."""
    work = effort * _work(DNA, max(query + _TARGET_WORK * target, DNA.fewest_letters))
    least_score = _least_score(scheme, DNA, 2 * target * query, work)
    same = float(scheme.background_a @ scheme.background_b)
    most_entries = DNA.index_entries + target / DNA.bases_an_entry
    best, best_sensitivity = None, 0.0
    for weight, patterns in DNA.patterns.items():
        hits = 2 * target * same**weight
        entries = target * indexed_share(target, query, same**weight)
        for count in range(1, len(patterns) + 1):
            cost = count * (hits * query + query + entries + _TARGET_WORK * target)
            excess = max(count * entries / most_entries, cost / (DNA.hits_a_letter * work), 1)
            sampling = min(2 ** math.ceil(math.log2(excess)), _SPARSEST)
            sensitivity = count * _DISTANT_IDENTITY**weight / max(sampling, excess**2 / _SPARSEST)
            if sensitivity > best_sensitivity:
                best, best_sensitivity = Plan(patterns[:count], sampling, least_score, hits / sampling), sensitivity
    assert best is not None
    return best._replace(is_thinned=best.sampling > 1)


def hits_extended(bases: int, effort: float) -> int:
    """How many of a window's hits are extended, in genomes of this size."""
    share = min(math.sqrt(effort * DNA.bases_of_full_windows / max(bases, 1)), 1)
    return max(round(share * DNA.hits_a_window), DNA.fewest_hits_a_window)


def is_nearly_all(parts: Iterable[Intervals], genomes: Iterable[Genome], effort: float) -> bool:
    """Whether so little of two large genomes lies outside these parts that reading all of them again would not pay."""
    return effort <= 1 and all(
        genome.size >= DNA.fewest_letters and part.size >= DNA.nearly_all * genome.size
        for part, genome in zip(parts, genomes, strict=True)
    )


def for_little(plan: Plan) -> Plan:
    """A cheaper plan for the little that is left when nearly all is aligned."""
    sampling = max(plan.sampling, _SAMPLING_FOR_LITTLE)
    return Plan(plan.patterns[:1], sampling, plan.least_score, plan.chance_hits * plan.sampling / sampling, True)


def is_small_query(target: int, query: int) -> bool:
    """Whether it pays to index only those seeds of the target that the query has."""
    return _SMALL_QUERY_PARTS * query < target


def indexed_share(target: int, query: int, seed_chance: float) -> float:
    # The filter lets one stray seed in sixteen through.
    return min(2 * query * seed_chance + 1 / 16, 1) if is_small_query(target, query) else 1


def protein_plan(scheme: Scheme, residues_a: int, residues_b: int, close_share: float, effort: float) -> Plan:
    """Plan for the residues still to be searched. The more is close, the less there is to find in the rest."""
    pairs = residues_a * residues_b
    letters = (residues_a + residues_b) * max((1 - close_share) ** 2, _LEAST_EFFORT)
    work = effort * _work(PROTEIN, max(letters, min(PROTEIN.fewest_letters, _MOST_EFFORT * letters)))
    same = float(class_shares(scheme.background_a) @ class_shares(scheme.background_b))
    affordable = {weight: PROTEIN.hits_a_letter * work / (pairs * same**weight) for weight in PROTEIN.patterns}
    weight = next((weight for weight, count in affordable.items() if count >= PROTEIN.fewest_patterns), max(affordable))
    indexes = PROTEIN.hits_a_letter * work / (PROTEIN.hits_an_entry * (residues_a + residues_b))
    count = max(int(min(affordable[weight], max(indexes, PROTEIN.fewest_indexes))), 1)
    is_large = letters > PROTEIN.many_letters * effort
    if letters > PROTEIN.letters_of_many_patterns * effort:
        count = min(count, PROTEIN.fewest_patterns)
    least_score = _least_score(scheme, PROTEIN, pairs, work)
    sampling = math.ceil(1 / affordable[weight])
    return Plan(PROTEIN.patterns[weight][:count], sampling, least_score, 0.0, is_large or sampling > 1)


def classes_of(groups: tuple[str, ...]) -> list[int]:
    """Each residue's class."""
    return [next(number for number, group in enumerate(groups) if residue in group) for residue in RESIDUES]


def class_shares(composition: Frequencies) -> Frequencies:
    return np.bincount(classes_of(PROTEIN.seed_classes), composition).astype(np.float64)


def _work(parameters: Parameters, letters: float) -> float:
    return min(letters, math.sqrt(letters * parameters.many_letters))


def _least_score(scheme: Scheme, parameters: Parameters, pairs: float, work: float) -> int:
    """The score without gaps that chance reaches as often as there may be trials."""
    rivals = UNGAPPED_K * pairs / (parameters.trials_a_letter * work)
    return math.ceil(math.log(max(rivals, _FEWEST_RIVALS)) / scheme.ungapped_lambda)
