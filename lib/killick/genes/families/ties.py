"""Ties: the pairs of genes, one from each of two genomes, that may be put into one family."""

from typing import NamedTuple

import numpy as np

from killick.coding.proteins import Proteins
from killick.dp.proteins import ProteinAlignments, Reals, align_proteins
from killick.genes.candidates import QUICK, candidate_pairs
from killick.genes.co_orthologs import pieces_in_b
from killick.genes.links import Links
from killick.genes.loci import Loci
from killick.genes.neighbours import OrientedPairs, support
from killick.genes.orthology import among_best
from killick.genes.overlap import Flags, Numbers, strands_agree
from killick.genes.protein_hits import MAX_EVALUE, evalues
from killick.genomes.genes import Genes

# What a tie says: that the two are orthologs, or that the one of A, or of B, is a further piece of a split gene.
ORTHOLOGS, PIECE_IN_A, PIECE_IN_B = range(3)
# Two genes in line with a pair of orthologs are tied if they score this share of the best of either.
_SHARE_IN_LINE = 0.5
# Less of the shorter protein than this share is a domain in common, unless the neighbours agree.
LEAST_ALIGNED = 0.5
# Genes whose bases are this alike, over half of each, are related whatever their translations say.
_SURE_IDENTITY = 0.8


class Ties(NamedTuple):
    """`support` counts the neighbours in line. A tie by bases alone has a `bit_score` and an `evalue` of 0."""

    gene_a: Numbers
    gene_b: Numbers
    kind: Numbers
    bit_score: Reals
    evalue: Reals
    identity: Reals
    support: Numbers

    def take(self, rows: Numbers | Flags | slice) -> "Ties":
        return Ties._make(column[rows] for column in self)

    def narrowed(self) -> "Ties":
        """The ties in the small types in which they are kept and stored."""
        return Ties._make(column.astype(dtype, copy=False) for column, dtype in zip(self, _DTYPES, strict=True))


_DTYPES = (np.int32, np.int32, np.int8, np.float32, np.float32, np.float32, np.int8)
NO_TIES = Ties._make(np.zeros(0, dtype) for dtype in _DTYPES)


def all_ties(parts: list[Ties]) -> Ties:
    return Ties._make(map(np.concatenate, zip(*parts, strict=True)))


def quick_hits(a: Proteins, b: Proteins) -> ProteinAlignments:
    """The significant alignments of the quick search. The faint ones are left to the families' profiles."""
    found = align_proteins(a, b, *candidate_pairs(a, b, np.arange(len(a)), np.arange(len(b)), QUICK))
    return found.take(evalues(found, a, b) <= MAX_EVALUE)


def protein_ties(
    hits: ProteinAlignments, proteins: tuple[Proteins, Proteins], genes: tuple[Genes, Genes], loci: tuple[Loci, Loci]
) -> Ties:
    """Tie the genes that are each other's best, those in line with them that are nearly so, and pieces of genes."""
    every = np.ones(len(hits.gene_a), bool)
    is_best = among_best(hits.gene_a, hits.bit_score, every) & among_best(hits.gene_b, hits.bit_score, every)
    is_reverse = genes[0].places.strand[hits.gene_a] != genes[1].places.strand[hits.gene_b]
    in_line = support(OrientedPairs(hits.gene_a, hits.gene_b, is_reverse), *loci, is_best)
    is_runner_up = in_line > 0
    for gene in (hits.gene_a, hits.gene_b):
        is_runner_up &= among_best(gene, hits.bit_score, every, 1 - _SHARE_IN_LINE)
    is_ortholog = is_best & (np.maximum(hits.aligned_a, hits.aligned_b) >= LEAST_ALIGNED) | is_runner_up

    kind = np.where(is_ortholog, ORTHOLOGS, -1)
    kind[pieces_in_b(hits, every, is_best) & ~is_best] = PIECE_IN_B
    kind[pieces_in_b(hits.swapped(), every, is_best) & ~is_best] = PIECE_IN_A
    ties = Ties(hits.gene_a, hits.gene_b, kind, hits.bit_score, evalues(hits, *proteins), hits.identity, in_line)
    return ties.take(kind >= 0)


def base_ties(links: Links, known: Ties, a: Genes, b: Genes) -> Ties:
    """Tie the genes that are left, and whose bases are much alike: RNA genes, and very short or plain proteins."""
    is_sure = (2 * links.bases_a >= a.lengths[links.gene_a]) & (2 * links.bases_b >= b.lengths[links.gene_b])
    is_sure &= links.identity >= _SURE_IDENTITY
    is_sure &= strands_agree(a.places.strand[links.gene_a], b.places.strand[links.gene_b], links.reverse)
    links = links.take(is_sure & ~np.isin(links.gene_a, known.gene_a) & ~np.isin(links.gene_b, known.gene_b))
    zeros, count = np.zeros(len(links.gene_a)), len(links.gene_a)
    return Ties(links.gene_a, links.gene_b, np.full(count, ORTHOLOGS), zeros, zeros, links.identity, zeros.astype(int))
