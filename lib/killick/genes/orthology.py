"""Which linked genes are each other's best, and which lie in conserved order."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from killick.genes.links import Links
from killick.genes.overlap import Numbers
from killick.genomes.genes import Genes

Flags = NDArray[np.bool_]
Scores = NDArray[np.float64]

# A neighbour is at most this many genes away in both genomes.
NEIGHBOURHOOD = 3
# Scores within this share of each other are a tie: where an alignment happens to end changes them by as much.
TIE = 0.02
# An aligner makes unrelated DNA agree a little more often than one time in four.
_CHANCE_IDENTITY = 0.28


def classify(links: Links, a: Genes, b: Genes) -> tuple[Flags, Flags]:
    """Whether each pair is one of orthologs, and whether it has one of those for a neighbour."""
    score = _log_odds(links)
    among_best_a, among_best_b = (_among_best(gene, score) for gene in (links.gene_a, links.gene_b))
    rank_a, rank_b = _ranks(a)[links.gene_a], _ranks(b)[links.gene_b]
    support = _support(rank_a, rank_b, links.reverse, among_best_a & among_best_b)
    is_ortholog = _sole_best(links.gene_a, among_best_a, support, score)
    is_ortholog &= _sole_best(links.gene_b, among_best_b, support, score)
    return is_ortholog, _support(rank_a, rank_b, links.reverse, is_ortholog) > 0


def _log_odds(links: Links) -> Scores:
    """The log-odds of so many bases at this identity, which ranks pairs alike in every kind of table."""
    same = np.clip(links.identity, _CHANCE_IDENTITY + 0.01, 1 - 1e-9)
    per_base = same * np.log(same / _CHANCE_IDENTITY) + (1 - same) * np.log((1 - same) / (1 - _CHANCE_IDENTITY))
    return np.asarray(np.round(per_base * np.minimum(links.bases_a, links.bases_b), 6))


def _among_best(gene: Numbers, score: Scores) -> Flags:
    """Whether each pair ties with its gene's best."""
    best = np.zeros(gene.max(initial=0) + 1)
    np.maximum.at(best, gene, score)
    return np.asarray(score >= (1 - TIE) * best[gene])


def _sole_best(gene: Numbers, among_best: Flags, support: Numbers, score: Scores) -> Flags:
    """Choose each gene's partner: by neighbours, then by score, and none if both leave a tie."""
    keys = (score, support, among_best, gene)
    order = np.lexsort(keys)
    is_last = np.diff(gene[order], append=-1) != 0
    is_tied = np.logical_and.reduce([key[order][1:] == key[order][:-1] for key in keys])
    chosen = np.zeros(len(gene), bool)
    chosen[order] = is_last & ~np.append(False, is_tied)
    return chosen


def _ranks(genes: Genes) -> Numbers:
    """The genes' order along the records, with room enough between two records that they share no neighbours."""
    places = genes.places
    ranks = np.empty(len(genes), np.int64)
    ranks[np.lexsort((places.end, places.start, places.record))] = np.arange(len(genes))
    return ranks + NEIGHBOURHOOD * (places.record + 1)


def _support(rank_a: Numbers, rank_b: Numbers, reverse: Flags, is_neighbour: Flags) -> Numbers:
    """Count the pairs of `is_neighbour` that continue each pair's line; those in perfect step count double."""
    width = rank_b.max(initial=0) + NEIGHBOURHOOD + 1
    keys = (rank_a * width + rank_b) * 2 + reverse
    neighbours = np.append(np.sort(keys[is_neighbour]), np.iinfo(np.int64).max)
    support, direction_b = np.zeros(len(keys), np.int64), np.where(reverse, -1, 1)
    steps = range(1, NEIGHBOURHOOD + 1)
    for direction, step_a, step_b in product((-1, 1), steps, steps):
        wanted = keys + 2 * direction * (step_a * width + step_b * direction_b)
        is_found = neighbours[np.searchsorted(neighbours, wanted)] == wanted
        support += is_found * (2 if step_a == step_b else 1)
    return support
