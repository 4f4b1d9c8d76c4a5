"""Which linked genes are each other's best."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genes.links import Links
from killick.genes.loci import Loci
from killick.genes.neighbours import OrientedPairs, support
from killick.genes.overlap import Flags, Numbers
from killick.genomes.genes import Genes

Scores = NDArray[np.float64]

# Scores within this share of each other are a tie: where an alignment happens to end changes them by as much.
TIE = 0.02
# An aligner makes unrelated DNA agree a little more often than one time in four.
_CHANCE_IDENTITY = 0.28


class Merits(NamedTuple):
    """What decides between a gene's best pairs, in this order. `likeness` is the shorter gene over the longer."""

    support: Numbers
    score: Scores
    likeness: Scores
    has_one_name: Flags


def classify(links: Links, a: Genes, b: Genes, loci_a: Loci, loci_b: Loci) -> Flags:
    """Whether each pair is one of orthologs, by its aligned bases."""
    score = _log_odds(links)
    likeness, has_one_name = likeness_and_name(a, b, links.gene_a, links.gene_b)

    competes = _own_kind(links, loci_a, loci_b, score * likeness, has_one_name)
    among_best_a = among_best(links.gene_a, score, competes)
    among_best_b = among_best(links.gene_b, score, competes)
    pairs = OrientedPairs(links.gene_a, links.gene_b, links.reverse)
    merits = Merits(
        support(pairs, loci_a, loci_b, competes & among_best_a & among_best_b), score, likeness, has_one_name
    )
    is_ortholog = sole_best(links.gene_a, competes & among_best_a, merits)
    is_ortholog &= sole_best(links.gene_b, competes & among_best_b, merits)
    # Of copies in A that are just as good, only one has the primary row; with A and B swapped, all would.
    is_spare_copy = ~links.is_primary & among_best_a & ~np.isin(links.gene_a, links.gene_a[is_ortholog])
    is_ortholog &= ~_has_equal(links.gene_b, is_ortholog, is_spare_copy, merits)
    return is_ortholog


def likeness_and_name(a: Genes, b: Genes, gene_a: Numbers, gene_b: Numbers) -> tuple[Scores, Flags]:
    """The last two of each pair's merits."""
    length_a, length_b = a.lengths[gene_a], b.lengths[gene_b]
    likeness = np.minimum(length_a, length_b) / np.maximum(length_a, length_b)
    return likeness, np.asarray(_names(a)[gene_a] == _names(b)[gene_b], bool)


def _names(genes: Genes) -> NDArray[np.object_]:
    return np.array([gene.name for gene in genes.genes], object)


def _log_odds(links: Links) -> Scores:
    """The log-odds of so many bases at this identity, which ranks pairs alike in every kind of table."""
    same = np.clip(links.identity, _CHANCE_IDENTITY + 0.01, 1 - 1e-9)
    per_base = same * np.log(same / _CHANCE_IDENTITY) + (1 - same) * np.log((1 - same) / (1 - _CHANCE_IDENTITY))
    return np.asarray(np.round(per_base * links.scored_bases, 6))


def _own_kind(links: Links, loci_a: Loci, loci_b: Loci, fit: Scores, has_one_name: Flags) -> Flags:
    """Choose the primary pairs that may compete.

    One alignment links every gene of a locus to every gene of the other. There the genes pair off, best fit first.
    """
    primary = np.flatnonzero(links.is_primary)
    keys = loci_a.of_gene[links.gene_a[primary]] * len(loci_b.first) + loci_b.of_gene[links.gene_b[primary]]
    _, locus_pair, sizes = np.unique(keys, return_inverse=True, return_counts=True)
    is_nested = sizes[locus_pair] > 1
    nested, locus_pair = primary[is_nested], locus_pair[is_nested]
    order = np.lexsort((~has_one_name[nested], -fit[nested]))
    competes = links.is_primary.copy()
    taken_a: set[tuple[int, int]] = set()
    taken_b: set[tuple[int, int]] = set()
    for link, loci in zip(nested[order].tolist(), locus_pair[order].tolist(), strict=True):
        in_a, in_b = (loci, links.gene_a[link]), (loci, links.gene_b[link])
        competes[link] = in_a not in taken_a and in_b not in taken_b
        if competes[link]:
            taken_a.add(in_a)
            taken_b.add(in_b)
    return competes


def among_best(gene: Numbers, score: Scores, competes: Flags, tie: Scores | float = TIE) -> Flags:
    """Whether each pair at least ties with the best of its gene's pairs that compete."""
    best = np.zeros(gene.max(initial=0) + 1)
    np.maximum.at(best, gene[competes], score[competes])
    return np.asarray(score >= (1 - tie) * best[gene])


def sole_best(gene: Numbers, is_candidate: Flags, merits: Merits) -> Flags:
    """Choose each gene's partner by the merits, and none if they leave a tie."""
    candidates = np.flatnonzero(is_candidate)
    keys = [key[candidates] for key in (*reversed(merits), gene)]
    order = np.lexsort(keys)
    is_last = np.diff(gene[candidates[order]], append=-1) != 0
    is_tied = np.zeros(len(order), bool)
    is_tied[1:] = np.logical_and.reduce([key[order][1:] == key[order][:-1] for key in keys])
    chosen = np.zeros(len(gene), bool)
    chosen[candidates[order]] = is_last & ~is_tied
    return chosen


def _has_equal(gene: Numbers, is_chosen: Flags, is_rival: Flags, merits: Merits) -> Flags:
    """Whether each gene's chosen pair has a rival of just the same merits."""
    chosen_of_gene = np.full(gene.max(initial=0) + 1, -1)
    chosen_of_gene[gene[is_chosen]] = np.flatnonzero(is_chosen)
    rivals = np.flatnonzero(is_rival & (chosen_of_gene[gene] >= 0))
    chosen = chosen_of_gene[gene[rivals]]
    is_equal = np.logical_and.reduce([merit[rivals] == merit[chosen] for merit in merits])
    has_equal = np.zeros(len(gene), bool)
    has_equal[chosen[is_equal]] = True
    return has_equal
