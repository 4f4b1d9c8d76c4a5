"""The pairs of proteins that are worth aligning: spaced seeds, a gap-free window around each, then a band."""

import math
from itertools import product
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from killick.coding.proteins import Numbers, Proteins
from killick.core.backend import use_vectors
from killick.core.parallel import ordered_map
from killick.dp.proteins import BACKGROUND, SCHEME
from killick.genes._candidates import UNKNOWN_CLASS, search
from killick.genomes.constants import RESIDUES
from killick.genomes.genome import Codes
from killick.genomes.texts import STOP

# The filters score 16 classes of residues, and seeds match on coarser ones, each a union of those.
_CLASSES = ("A", "C", "D", "E", "FY", "G", "H", "IV", "KR", "LM", "N", "P", "Q", "S", "T", "W")
_SEED_CLASSES = ("AST", "C", "DN", "EQ", "FYW", "G", "H", "IVLM", "KR", "P")
# In a small genome, a seed that occurs so many times in all is rare enough.
_MOST_IN_ALL = 100
# In residues. Smaller genomes are searched no harder than one of this size.
_SMALLEST_SIZE = 10_000
# In a band, the cost of changing diagonal, and of each four residues skipped: about what a gap of the usual size costs.
_JUMP, _DRIFT = 24, 1
# Aligning two proteins of the usual length takes so many cells. A band must score more for each factor beyond that.
_USUAL_CELLS = 300 * 300
# Each protein is aligned to at most so many others of its own choosing, which bounds the work on large families.
MOST_CANDIDATES = 8
# A job indexes at most so many residues of either side, in twelve bytes each.
_RESIDUES_A_JOB = 8_000_000


class Depth(NamedTuple):
    """How hard to search.

    A seed may read the offsets of one of the `shapes`. It reads on until it occurs at most `rare` times in a million
    residues, so a seed of common residues is longer; one that still occurs more than `common` times is left out.
    A window and a band need the scores given when each side has a million residues. They rise with the sides, so that
    chance brings each protein the same work. Each protein then chooses at `most` so many others, and none that scores
    less than `least_share` of its best.
    """

    shapes: tuple[tuple[int, ...], ...]
    rare: float
    common: float
    least_window: int
    least_band: int
    most: int = MOST_CANDIDATES
    least_share: float = 0.6


# This finds nearly every pair of 100 bits, and next to nothing by chance.
QUICK = Depth(((0, 1, 3, 6, 8),), rare=30, common=100, least_window=48, least_band=75)
# Chance brings each protein some dozens of bands and about one alignment.
THOROUGH = Depth(
    ((0, 1, 2, 4, 7), (0, 3, 4, 6, 11), (0, 1, 5, 8, 10)), rare=200, common=1e6, least_window=42, least_band=59
)


class _Candidates(NamedTuple):
    gene_a: Numbers
    gene_b: Numbers
    score: Numbers


def candidate_pairs(
    a: Proteins, b: Proteins, genes_a: Numbers, genes_b: Numbers, depth: Depth, threads: int = 1
) -> tuple[Numbers, Numbers]:
    """Choose each of these proteins' likeliest relatives on the other side. Swapping A and B gives the same pairs."""
    size_a, size_b = int(a.lengths[genes_a].sum()), int(b.lengths[genes_b].sum())
    if not size_a or not size_b:
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    # The larger side fills the vectors' lanes better.
    if size_a > size_b or (size_a == size_b and _checksum(a, genes_a) > _checksum(b, genes_b)):
        return candidate_pairs(b, a, genes_b, genes_a, depth, threads)[::-1]
    size = max(math.sqrt(size_a * size_b), _SMALLEST_SIZE)
    rare, common = (max(count / 1e6, _MOST_IN_ALL / size) for count in (depth.rare, depth.common))
    seeds = np.array(depth.shapes, np.intc), *_seed_keys(len(depth.shapes[0]), rare, common)
    scale = math.log(size / 1e6)
    least_window = depth.least_window + round(scale / SCHEME.ungapped_lambda)
    least_band = depth.least_band + round(scale / SCHEME.gapped_lambda)
    letters_a, letters_b, scores, vectors = _in_classes(a), _in_classes(b), _class_scores(), use_vectors()

    def work(job: tuple[Numbers, Numbers]) -> _Candidates:
        in_a, in_b = job
        sides = (letters_a, a.starts[in_a], a.lengths[in_a]), (letters_b, b.starts[in_b], b.lengths[in_b])
        rows = search(*sides, scores, *seeds, least_window, least_band, _JUMP, _DRIFT, vectors)
        found = _Candidates(in_a[rows[:, 0]], in_b[rows[:, 1]], rows[:, 2])
        cells = a.lengths[found.gene_a] * b.lengths[found.gene_b]
        is_worthy = found.score >= least_band + np.log(cells / _USUAL_CELLS) / SCHEME.gapped_lambda
        return _best(_Candidates._make(column[is_worthy] for column in found), depth)

    parts_a = np.array_split(genes_a, min(max(math.ceil(size_a / _RESIDUES_A_JOB), threads), len(genes_a)))
    parts_b = np.array_split(genes_b, min(math.ceil(size_b / _RESIDUES_A_JOB), len(genes_b)))
    jobs = list(product(parts_a, parts_b))
    found = ordered_map(work, jobs, threads, "Searching proteins")
    best = _best(_Candidates._make(map(np.concatenate, zip(*found, strict=True))), depth)
    return best.gene_a, best.gene_b


def _checksum(proteins: Proteins, genes: Numbers) -> int:
    """What orders two sides of one size, however their genes are listed."""
    return sum(crc32(proteins[number].data) for number in genes.tolist())


def _best(found: _Candidates, depth: Depth) -> _Candidates:
    """Keep the pairs that are among the best of either protein, in order of A's genes and then of B's."""
    order = np.argsort(found.gene_a << 32 | found.gene_b)
    found = _Candidates._make(column[order] for column in found)
    is_kept = _is_chosen(found.gene_a, found.score, depth) | _is_chosen(found.gene_b, found.score, depth)
    return _Candidates._make(column[is_kept] for column in found)


def _is_chosen(gene: Numbers, score: Numbers, depth: Depth) -> NDArray[np.bool_]:
    best = np.zeros(gene.max(initial=0) + 1, np.int64)
    np.maximum.at(best, gene, score)
    return (ranks(gene, score) < depth.most) & (score >= depth.least_share * best[gene])


def ranks(gene: Numbers, score: Numbers) -> Numbers:
    """Each row's place among those of its gene, from 0 for the highest score."""
    order = np.argsort(gene * (score.max(initial=0) + 1) - score, kind="stable")
    place = np.empty(len(gene), np.int64)
    place[order] = np.arange(len(gene)) - np.searchsorted(gene[order], gene[order])
    return place


def _class_of(letter: str, classes: tuple[str, ...]) -> int:
    return next(number for number, members in enumerate(classes) if letter in members)


def _in_classes(proteins: Proteins) -> Codes:
    classes = bytes(_class_of(letter, _CLASSES) for letter in RESIDUES).ljust(256, bytes([UNKNOWN_CLASS]))
    return np.frombuffer(proteins.masked.tobytes().translate(classes), np.uint8)


def _class_scores() -> NDArray[np.int8]:
    """The log of the mean odds of two classes' residues."""
    weights = np.array([[letter in members for letter in RESIDUES] for members in _CLASSES]) * BACKGROUND
    weights /= weights.sum(axis=1, keepdims=True)
    odds = weights @ np.exp(SCHEME.ungapped_lambda * SCHEME.matrix[:STOP, :STOP]) @ weights.T
    return np.asarray(np.round(np.log(odds) / SCHEME.ungapped_lambda), np.int8)


def _seed_keys(weight: int, rare: float, common: float) -> tuple[NDArray[np.intc], NDArray[np.intc]]:
    """What each class adds to a seed's word at each of its offsets, and each word's key.

    A word's key stands for its shortest beginning with a chance of at most `rare`, or else for the whole word. It is
    -1 if that holds an unknown, or has a chance above `common`.
    """
    base = len(_SEED_CLASSES) + 1
    digit_of_class = np.full(256, base - 1)
    digit_of_class[: len(_CLASSES)] = [_class_of(members[0], _SEED_CLASSES) for members in _CLASSES]
    chance_of_digit = np.bincount([_class_of(letter, _SEED_CLASSES) for letter in RESIDUES], BACKGROUND, base)
    keys, chances, count = np.full(1, -1), np.ones(1), 0
    for length in range(1, weight + 1):
        is_open = np.repeat(chances > rare, base)
        keys, chances = np.repeat(keys, base), np.outer(chances, chance_of_digit).ravel()
        ends = np.flatnonzero(is_open & (chances > 0) & (chances <= (common if length == weight else rare)))
        keys[ends] = count + np.arange(len(ends))
        count += len(ends)
    return np.outer(base ** np.arange(weight)[::-1], digit_of_class).astype(np.intc), keys.astype(np.intc)
