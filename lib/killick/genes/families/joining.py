"""The first families: the copies within each genome, then the pairs' orthologs, closest first, then split genes."""

from collections import defaultdict

import numpy as np

from killick.core.parallel import ordered_map
from killick.genes.families.groups import Groups
from killick.genes.families.pool import GenePool
from killick.genes.families.ties import LEAST_ALIGNED, ORTHOLOGS, PIECE_IN_A, Ties, quick_hits
from killick.genes.protein_hits import MAX_EVALUE

# Two genes of one genome are copies if they are this alike, over this share of the shorter, as in an inverted repeat.
_COPY_IDENTITY, _COPY_ALIGNED = 0.9, 0.8
# Each neighbour in line makes a tie stronger by this share, so that of two paralogs the one in its old place wins.
_GAIN_A_NEIGHBOUR = 0.01
# Ties are taken so many at a time, to pass over those whose genes are together already.
_BATCH = 200_000


def join_copies(groups: Groups, pool: GenePool, ties: Ties, threads: int) -> None:
    """Join the genes of one genome that are nearly the same, or closer to each other than to any other genome's."""
    best = np.zeros(len(pool))
    for gene in (ties.gene_a, ties.gene_b):
        np.maximum.at(best, gene, ties.bit_score)
    searches = ordered_map(lambda member: quick_hits(member.proteins, member.proteins), pool.members, threads)
    for first, member, hits in zip(pool.firsts.tolist(), pool.members, searches, strict=False):
        gene, other = first + hits.gene_a, first + hits.gene_b
        is_copy = (hits.identity >= _COPY_IDENTITY) & (np.maximum(hits.aligned_a, hits.aligned_b) >= _COPY_ALIGNED)
        elsewhere = np.maximum(best[gene], best[other])
        is_whole = np.minimum(hits.aligned_a, hits.aligned_b) >= LEAST_ALIGNED
        is_copy |= is_whole & (elsewhere > 0) & (hits.bit_score >= elsewhere)
        for pair in zip(gene[is_copy].tolist(), other[is_copy].tolist(), strict=True):
            groups.join(*pair)
        # A very short or plain protein does not even hit itself.
        seen: dict[bytes, int] = {}
        for number in np.flatnonzero(member.proteins.lengths).tolist():
            groups.join(first + number, seen.setdefault(member.proteins[number].tobytes(), first + number))


def join_orthologs(groups: Groups, pool: GenePool, ties: Ties) -> None:
    """A tie's strength is its score for each base of the longer gene, so whole and close genes are joined first."""
    # A gene has been tried against every other genome, and one chance hit would join two families.
    is_sure = (ties.support > 0) | (ties.evalue <= MAX_EVALUE / len(pool.members))
    rows = np.flatnonzero(is_sure & (ties.kind == ORTHOLOGS))
    longer = np.maximum(pool.lengths[ties.gene_a[rows]], pool.lengths[ties.gene_b[rows]])
    strength = ties.bit_score[rows] / longer * (1 + _GAIN_A_NEIGHBOUR * ties.support[rows])
    rows = rows[np.lexsort((-ties.identity[rows], -strength))]
    for start in range(0, len(rows), _BATCH):
        batch, group_of = rows[start : start + _BATCH], groups.of_all()
        batch = batch[group_of[ties.gene_a[batch]] != group_of[ties.gene_b[batch]]]
        for pair in zip(ties.gene_a[batch].tolist(), ties.gene_b[batch].tolist(), strict=True):
            groups.join_unless_paralogs(*pair)


def join_pieces(groups: Groups, ties: Ties) -> None:
    """Join a group of pieces to that of the whole gene, unless the whole is the rarer form, and so a fusion."""
    ties, group_of = ties.take(ties.kind != ORTHOLOGS), groups.of_all()
    pieces = np.where(ties.kind == PIECE_IN_A, ties.gene_a, ties.gene_b)
    wholes = ties.gene_a + ties.gene_b - pieces
    witnesses: dict[int, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    for group, whole in zip(group_of[pieces].tolist(), wholes.tolist(), strict=True):
        witnesses[group][int(group_of[whole])].add(whole)
    joins = []
    for group, by_host in witnesses.items():
        host = max(sorted(by_host), key=lambda host: len(by_host[host]))
        if 2 * len(by_host[host]) > groups.genomes[group].bit_count():
            joins.append((group, host))
    for pair in joins:
        groups.join(*pair)
