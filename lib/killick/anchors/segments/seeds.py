"""The seeds and cut-offs of a segment search: as sensitive as work in proportion to the genomes' size allows."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genomes.constants import RESIDUES
from killick.genomes.texts import RESIDUE_BOUNDARY, STOP
from killick.scoring.schemes import Frequencies, Scheme
from killick.scoring.space import Space

# Murphy, Wallqvist and Levy's (2000) ten classes seed; fifteen, and one for the rest, score a window.
SEED_CLASSES = ("A", "KR", "EDNQ", "C", "G", "H", "ILVM", "FYW", "P", "ST")
WINDOW_CLASSES = ("A", "KR", "N", "D", "C", "QE", "G", "H", "IV", "LM", "FY", "P", "S", "T", "W")

# By weight. The patterns of one weight overlap each other, and their own shifts, as little as may be.
_PROTEIN_PATTERNS = {
    3: ("1101", "10011", "100101", "111"),
    4: ("11011", "1100101", "10110001", "101011", "110001001", "1001101"),
    5: ("110111", "11010011", "1100100101", "10110001001", "101010011", "11000101001"),
    6: ("11101011", "1101001101", "110010100011", "1011000100101", "11001101001", "10101000110001"),
    7: ("111011011", "110100110101", "11001010001101", "101100100010101", "1110001010011", "1101000100100011"),
}
_DNA_PATTERNS = {
    8: ("1110100100111", "110101000110011"),
    9: ("111010010100111", "1101100010101011"),
    10: ("1101100011010111", "111010100100110011"),
    11: ("111010010100110111", "11011010100011001011"),
    12: ("1110100110010101111", "11101101010001100111"),
    13: ("111011001011010100111", "1101110010100110001111"),
}


class _Effort(NamedTuple):
    """The work allowed for each letter: `windows` scored and `trials` of gapped extension.

    Small genomes get more, up to the work of `fewest_letters`. Beyond `many_letters` only the fewest
    patterns are used, since each needs an index, and the work grows as the size to the power of `growth`.
    """

    patterns: Mapping[int, tuple[str, ...]]
    fewest_patterns: int
    windows: float
    trials: float
    fewest_letters: float
    many_letters: float
    growth: float


_EFFORTS = {
    False: _Effort(_DNA_PATTERNS, 1, windows=4, trials=0.002, fewest_letters=1e6, many_letters=8e6, growth=1),
    True: _Effort(_PROTEIN_PATTERNS, 3, windows=600, trials=0.035, fewest_letters=2e5, many_letters=4e6, growth=0.5),
}
_LEAST_EFFORT, _MOST_EFFORT = 0.1, 2.5
_FEWEST_TRIES = 1000
_UNGAPPED_K = 0.13
_WINDOW_SHORTFALL = 5
_DNA_DEVIATIONS = 3.2


class Plan(NamedTuple):
    """Only every `step`-th position of A seeds. A segment must score `least_score` to be extended with gaps."""

    patterns: tuple[str, ...]
    step: int
    least_score: int


def plan_search(space: Space, letters_a: int, letters_b: int, close_share: float = 0.0) -> Plan:
    """For the letters still to be searched. The more of the genomes is close, the less there is to find in the rest."""
    scheme, pairs, effort = space.scheme, max(letters_a * letters_b, 1), _EFFORTS[space.translated]
    shares_a, shares_b = scheme.background_a, scheme.background_b
    if space.translated:
        shares_a, shares_b = class_shares(shares_a), class_shares(shares_b)
    letters = max(letters_a + letters_b, 1) * max((1 - close_share) ** 2, _LEAST_EFFORT)
    work = max(letters, min(effort.fewest_letters, _MOST_EFFORT * letters))
    work *= max(letters / effort.many_letters, 1) ** (effort.growth - 1)
    affordable = {w: effort.windows * work / (pairs * float(shares_a @ shares_b) ** w) for w in effort.patterns}
    weight = next((w for w in affordable if affordable[w] >= effort.fewest_patterns), max(affordable))
    count = max(int(min(affordable[weight], effort.fewest_patterns if letters > effort.many_letters else math.inf)), 1)
    least_score = math.log(max(_UNGAPPED_K * pairs / (effort.trials * work), _FEWEST_TRIES)) / scheme.ungapped_lambda
    return Plan(effort.patterns[weight][:count], math.ceil(1 / affordable[weight]), math.ceil(least_score))


def classes_of(groups: tuple[str, ...]) -> list[int]:
    """Each residue's class."""
    return [next(number for number, group in enumerate(groups) if residue in group) for residue in RESIDUES]


def class_shares(composition: Frequencies) -> Frequencies:
    return np.bincount(classes_of(SEED_CLASSES), composition).astype(np.float64)


def key_chances(shares: Frequencies, weight: int) -> Frequencies:
    return np.outer(key_chances(shares, weight - 1), shares).ravel() if weight else np.ones(1)


def window_scores(scheme: Scheme) -> NDArray[np.int8]:
    """Each letter's mean score against each window class."""
    weights = np.eye(len(WINDOW_CLASSES))[classes_of(WINDOW_CLASSES)] * scheme.background_b[:, None]
    scores = np.full((RESIDUE_BOUNDARY + 1, 16), -4, np.int8)
    scores[:STOP, :-1] = np.round(scheme.matrix[:STOP, :STOP] @ weights / weights.sum(axis=0))
    return scores


def window_threshold(plan: Plan) -> int:
    """A segment may be longer than the window, so the window may fall a little short of the segment's score."""
    return plan.least_score - _WINDOW_SHORTFALL


def agreement_threshold(scheme: Scheme, pattern: str, window: int) -> int:
    """In thirds of a base: what the seed gives, plus more than chance gives the rest of the window."""
    same = float(scheme.background_a @ scheme.background_b)
    transition = float(scheme.background_a @ scheme.background_b[[2, 3, 0, 1]])
    mean, square = 3 * same + transition, 9 * same + transition
    free = window - pattern.count("1")
    return math.ceil(3 * pattern.count("1") + free * mean + _DNA_DEVIATIONS * math.sqrt(free * (square - mean**2)))
