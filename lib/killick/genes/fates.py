"""What became of every gene in the other genome."""

from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from killick.genes.counterparts import Counterpart, Projection, projections
from killick.genes.overlap import Flags
from killick.genes.pairs import (
    ABSENT,
    DISRUPTED,
    HOMOLOG,
    NOT_SEARCHED,
    ORTHOLOG,
    PARTIAL,
    UNANNOTATED,
    Fate,
    GenePair,
    gene_cells,
)
from killick.genomes.genes import STRAND_SIGNS, Gene, Genes
from killick.genomes.genome import Genome
from killick.tables.matches import Matches
from killick.tables.not_searched import not_searched

# Less of a gene than this share is where its neighbour's alignment runs on.
LEAST_PART = 0.15
# An ortholog that is shorter than this share of a gene may be what a frameshift or a stop has left of it.
# That is looked into only if so many of their bases are the same, since distant orthologs often differ in length.
_CUT_SHORT, _CLOSE = 0.8, 0.8
# Introns are expected where this share of either genome's genes has any. In bacteria, a ribosome slips in a few.
_LEAST_SPLICED = 0.02
# Without proteins to tell co-orthologs, a homolog with this share of its bases the same is taken for one.
_COPY_IDENTITY = 0.95
_DECIMALS = 4
_CELLS_OF_A, _CELLS_OF_B = itemgetter(*range(5)), itemgetter(*range(5, 10))


class _Partner(NamedTuple):
    """A pair, as one of its genes sees it."""

    is_ortholog: bool
    bit_score: float
    aligned: float
    identity: float
    is_close: bool
    number: int


def gene_fates(
    matches: Matches,
    genes: tuple[Genes, Genes],
    pairs: Sequence[GenePair],
    genomes: tuple[Genome, Genome] | None,
    genetic_codes: tuple[int, int],
    is_stopped: tuple[Flags, Flags] | None = None,
) -> list[Fate]:
    """Tell the fate of each gene of A, and then of B, in their own order.

    The genes must be `on` the table, and the table bound to the genomes. `is_stopped` marks the genes with a stop
    inside. Anchors, or a table without the genomes, cannot show a gene's state, and tell only if it has a partner.
    """
    kept = matches.kept()
    is_spliced = any(map(has_introns, genes))
    onto_other = projections(kept, genomes, genetic_codes, is_spliced) if genomes and "cigar" in kept else (None, None)
    fates: list[Fate] = []
    for own, other, side in ((0, 1, "a"), (1, 0, "b")):
        is_broken = np.array([gene.is_pseudogene for gene in genes[other].genes], bool)
        if is_stopped is not None:
            is_broken |= is_stopped[other]
        partners = _partners(pairs, side, genes[own], genes[other])
        is_skipped = _mostly_not_searched(genes[own], kept, side)
        fates += _fates(side, genes[own], genes[other], partners, onto_other[own], is_broken, is_skipped)
    return fates


def has_introns(genes: Genes) -> bool:
    return len(genes.exons.gene) > (1 + _LEAST_SPLICED) * len(genes)


def _mostly_not_searched(genes: Genes, matches: Matches, side: str) -> Flags:
    """Whether most of each gene could start no match, and was not reached by one from outside either."""
    exons = genes.exons
    skipped = not_searched(matches, side).overlap(exons.record, exons.start, exons.end)
    return np.asarray(2 * np.bincount(exons.gene, skipped, len(genes)) > genes.lengths)


def _fates(
    side: str,
    genes: Genes,
    others: Genes,
    partners: list[list[_Partner]],
    projection: Projection | None,
    is_broken: Flags,
    is_skipped: Flags,
) -> Iterator[Fate]:
    is_aligned = projection.aligned_shares(genes) >= LEAST_PART if projection else np.zeros(len(genes), bool)
    lengths, other_lengths = genes.lengths.tolist(), others.lengths.tolist()
    for number, gene in enumerate(genes.genes):
        best = max(partners[number], default=None)
        if best and best.is_ortholog:
            is_cut_short = best.identity >= _CLOSE and other_lengths[best.number] < _CUT_SHORT * lengths[number]
            is_doubtful = is_cut_short or is_broken[best.number]
            found = projection.counterpart(gene) if projection and is_doubtful else None
            damage = found.damage if found and _is_at(others[best.number], found, others) else ""
            fate = DISRUPTED if damage and is_broken[best.number] else ORTHOLOG
            yield _paired(side, gene, fate, best, others, damage)
            continue
        found = projection.counterpart(gene) if projection and is_aligned[number] else None
        if found and found.aligned >= LEAST_PART:
            there = max((each for each in partners[number] if _is_at(others[each.number], found, others)), default=None)
            if there and not (found.damage and found.is_whole):
                yield _paired(side, gene, HOMOLOG, there, others)
            else:
                yield _placed(side, gene, found, others, there)
        elif best and not _is_deleted(gene, partners[number], projection):
            yield _paired(side, gene, HOMOLOG, best, others)
        else:
            fate = NOT_SEARCHED if is_skipped[number] else ABSENT
            yield Fate(side, *gene_cells(gene), fate, None, None, None, None, None, None, None, None, gene.product)


def _is_deleted(gene: Gene, partners: list[_Partner], projection: Projection | None) -> bool:
    """Whether a gene is gone from its site, and its homologs are only the orthologs of its old paralogs."""
    return projection is not None and not any(each.is_close for each in partners) and projection.is_site_empty(gene)


def _paired(side: str, gene: Gene, fate: str, partner: _Partner, others: Genes, damage: str = "") -> Fate:
    name, *place = gene_cells(others[partner.number])
    return Fate._make(
        (side, *gene_cells(gene), fate, *place, name, partner.aligned, partner.identity, damage or None, gene.product)
    )


def _placed(side: str, gene: Gene, found: Counterpart, others: Genes, partner: _Partner | None) -> Fate:
    fate = PARTIAL if not found.is_whole else DISRUPTED if found.damage else UNANNOTATED
    place = others.records[found.record], found.place.start, found.place.end, STRAND_SIGNS[found.place.strand]
    name = others[partner.number].name if partner else None
    shares = round(found.aligned, _DECIMALS), round(found.identity, _DECIMALS)
    return Fate(side, *gene_cells(gene), fate, *place, name, *shares, found.damage or None, gene.product)


def _is_at(gene: Gene, found: Counterpart, genes: Genes) -> bool:
    return gene.record == genes.records[found.record] and gene.place.overlap(found.place) > 0


def _partners(pairs: Sequence[GenePair], side: str, genes: Genes, others: Genes) -> list[list[_Partner]]:
    """Each gene's partners. One `is_close` if it is a co-ortholog, or has no ortholog of its own."""
    numbers, other_numbers = _numbers_by_cells(genes), _numbers_by_cells(others)
    own, other = (_CELLS_OF_A, _CELLS_OF_B) if side == "a" else (_CELLS_OF_B, _CELLS_OF_A)
    taken = {other(pair) for pair in pairs if pair.relation == ORTHOLOG}
    partners: list[list[_Partner]] = [[] for _ in genes.genes]
    for pair in pairs:
        aligned = pair.aligned_a if side == "a" else pair.aligned_b
        is_copy = pair.identity >= _COPY_IDENTITY if pair.co_ortholog is None else pair.co_ortholog
        is_close = is_copy or other(pair) not in taken
        merits = pair.relation == ORTHOLOG, pair.bit_score or 0.0, aligned, pair.identity
        partners[numbers[own(pair)]].append(_Partner(*merits, is_close, other_numbers[other(pair)]))
    return partners


def _numbers_by_cells(genes: Genes) -> dict[tuple[object, ...], int]:
    return {gene_cells(gene): number for number, gene in enumerate(genes.genes)}
