"""Every protein of one genome against every protein of another."""

from typing import NamedTuple

import numpy as np

from killick.coding.proteins import Numbers, Proteins
from killick.dp.proteins import Blocks, ProteinAlignments, Reals, align_with_blocks
from killick.genes.candidates import MOST_CANDIDATES, QUICK, THOROUGH, candidate_pairs
from killick.genes.orthology import among_best

# Chance gives about one protein in a thousand such a hit, at most.
MAX_EVALUE = 1e-3
# Two proteins that are each other's best with so many bits have no better partner that the quick search would miss.
_SETTLING_BITS = 100


class ProteinSearch(NamedTuple):
    """Two genomes' proteins, their significant `hits`, the `blocks` of those, and the `weak` alignments beside."""

    a: Proteins
    b: Proteins
    hits: ProteinAlignments
    blocks: Blocks
    weak: ProteinAlignments


def search_proteins(a: Proteins, b: Proteins, threads: int = 1, most: int = MOST_CANDIDATES) -> ProteinSearch:
    """Search all proteins quickly, and then thoroughly those that this leaves without a clear partner.

    In a large family, each protein has at `most` so many best partners, and those that chose it. The hits are in
    order of A's genes and then of B's.
    """
    quick, thorough = QUICK._replace(most=most), THOROUGH._replace(most=most)
    all_a, all_b = np.arange(len(a)), np.arange(len(b))
    first, first_blocks = align_with_blocks(a, b, *candidate_pairs(a, b, all_a, all_b, quick, threads), threads)
    is_strong = first.bit_score >= _SETTLING_BITS
    is_settled = is_strong & among_best(first.gene_a, first.bit_score, is_strong, 0)
    is_settled &= among_best(first.gene_b, first.bit_score, is_strong, 0)
    open_a, open_b = np.delete(all_a, first.gene_a[is_settled]), np.delete(all_b, first.gene_b[is_settled])
    gene_a, gene_b = candidate_pairs(a, b, open_a, open_b, thorough, threads)
    is_new = ~np.isin(gene_a * len(b) + gene_b, _keys(first, b))
    second, second_blocks = align_with_blocks(a, b, gene_a[is_new], gene_b[is_new], threads)

    found = first.joined(second)
    found = found.take(np.argsort(_keys(found, b)))
    is_hit = evalues(found, a, b) <= MAX_EVALUE
    blocks = Blocks._make(map(np.concatenate, zip(first_blocks, second_blocks, strict=True)))
    is_of_hit = np.isin(_keys(blocks, b), _keys(found, b)[is_hit])
    blocks = Blocks._make(column[is_of_hit] for column in blocks)
    return ProteinSearch(a, b, found.take(is_hit), blocks, found.take(~is_hit))


def protein_hits(a: Proteins, b: Proteins, threads: int = 1) -> ProteinAlignments:
    """Find the significant alignments between two genomes' proteins; see `search_proteins`."""
    return search_proteins(a, b, threads).hits


def evalues(found: ProteinAlignments, a: Proteins, b: Proteins) -> Reals:
    """How many hits as good chance gives one protein in the other genome: the geometric mean of both directions."""
    return evalues_among(found, a, b, float(a.size), float(b.size))


def pair_evalues(found: ProteinAlignments, a: Proteins, b: Proteins) -> Reals:
    """How many alignments as good chance gives just these two proteins."""
    return evalues_among(found, a, b, a.lengths[found.gene_a].astype(float), b.lengths[found.gene_b].astype(float))


def evalues_among(
    found: ProteinAlignments, a: Proteins, b: Proteins, in_a: Reals | float, in_b: Reals | float
) -> Reals:
    """The E-values if each pair's protein of B is tried against `in_a` residues, and that of A against `in_b`."""
    space = np.sqrt(a.lengths[found.gene_a] * in_b * b.lengths[found.gene_b] * in_a)
    return np.where(found.end_a > 0, space * np.exp2(-found.bit_score), np.inf)


def _keys(pairs: ProteinAlignments | Blocks, b: Proteins) -> Numbers:
    return pairs.gene_a * len(b) + pairs.gene_b
