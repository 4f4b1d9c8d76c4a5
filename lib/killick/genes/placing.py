"""Placing one genome's proteins on another genome, whose genes are not known.

1. The proteins are searched against the other genome's open reading frames. A hit is a seed.
2. What a seed leaves of its protein is aligned to the three frames beside it, and then between the pieces found.
3. Best first, each chain of pieces that is significant as a whole claims its place, and becomes a gene there.

A place on the reverse strand is counted downwards from 0, so that every gene is read towards higher places.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from killick.coding.exons import CodingExons, Numbers, main_transcript
from killick.coding.proteins import Proteins, translated_stretches
from killick.dp.proteins import ProteinAlignments, Reals, align_proteins
from killick.genes.candidates import ranks
from killick.genes.orthology import among_best
from killick.genes.overlap import Flags
from killick.genes.protein_hits import MAX_EVALUE, evalues, pair_evalues, search_proteins
from killick.genomes.genes import Gene, Genes, gene_of, genes_of
from killick.genomes.genome import Genome
from killick.genomes.texts import STOP, Places
from killick.genomes.transcripts import Location, Transcript, gap_between

# One exon need not be significant by itself, so a seed may be as weak as chance gives each protein.
_SEED_EVALUE = 1.0
# A frame seeds its best few proteins, of those that score this share of its best.
_SEEDS_A_FRAME, _LEAST_SHARE = 2, 0.7
# In bases. Introns may be twice as long as 99 in 100 of the annotated genome's, but are allowed at least this much.
_INTRON_QUANTILE, _INTRON_FACTOR, _SHORTEST_REACH = 0.99, 2, 600
# In residues: the least of a protein that is looked for, and the most that is expected beside a chain's end at a time.
_SHORTEST_PIECE, _FARTHEST = 10, 300
# What chance may give a piece in its gap. A false one costs little, since it adds nothing to the chain's score.
_PIECE_EVALUE = 0.02
# Each round doubles the pieces at most.
_ROUNDS = 8
# A chain loses its place if better ones hold this share of it.
_MOST_TAKEN = 0.3


class _Pieces(NamedTuple):
    """Stretches of the chains' proteins, from `first` to `stop`, and where they lie in the genome."""

    chain: Numbers
    first: Numbers
    stop: Numbers
    start: Numbers
    end: Numbers

    def take(self, rows: Numbers | Flags) -> "_Pieces":
        return _Pieces._make(column[rows] for column in self)


class _Chains(NamedTuple):
    """Each chain's protein, and the open reading frame of its seed."""

    gene: Numbers
    record: Numbers
    strand: Numbers
    frame_start: Numbers
    frame_end: Numbers


def placed_genes(
    genes: Genes, proteins: Proteins, genome: Genome, frames: Places, code: int, threads: int = 1
) -> Genes:
    """Find genes in `genome` that are like the `proteins` of another genome's `genes`, and name them by their places.

    `frames` are the open reading frames worth searching. An exon ends where its alignment does, not at a splice site.
    """
    open_frames = CodingExons.of_frames(frames)
    search = search_proteins(proteins, translated_stretches(genome, open_frames, code), threads, _SEEDS_A_FRAME)
    found = search.hits.joined(search.weak)
    evalue, reach = evalues(found, proteins, search.b), _longest_intron(genes)
    rows = _seeds(found, evalue, open_frames, reach)
    seeds = found.take(rows)

    _, record, start, end, strand = (column[seeds.gene_b] for column in open_frames)
    chains = _Chains(seeds.gene_a, record, strand, *_turned(start, end, strand))
    places = chains.frame_start + 3 * seeds.start_b, chains.frame_start + 3 * seeds.end_b
    pieces = _Pieces(np.arange(len(rows)), seeds.start_a, seeds.end_a, *places)
    pieces, gained_bits = _grown(pieces, chains, proteins, genome, code, reach, threads)

    significant = np.flatnonzero(evalue[rows] * np.exp2(-gained_bits) <= MAX_EVALUE)
    best_first = significant[np.argsort(-(seeds.bit_score + gained_bits)[significant], kind="stable")]
    kept = pieces.take(np.isin(pieces.chain, _claims(best_first, chains, pieces, genome)))
    placed = _as_genes(kept, chains, genes, genome, code)
    placed.sort(key=lambda gene: (genome.catalog.numbers[gene.record], gene.place))
    return genes_of(f"the genes placed on {genome.name}", placed, code).on(genome.catalog, genome.name)


def _longest_intron(genes: Genes) -> int:
    gaps = (gap_between(*pair) for gene in genes.genes for pair in pairwise(main_transcript(gene).exons))
    # A step back is across the origin of a circle, or the ribosome's slip.
    introns = [gap for gap in gaps if gap > 0]
    usual = np.quantile(introns, _INTRON_QUANTILE) if introns else 0
    return int(max(_INTRON_FACTOR * usual, _SHORTEST_REACH))


def _seeds(found: ProteinAlignments, evalue: Reals, frames: CodingExons, reach: int) -> Numbers:
    """Choose each frame's best hits, but only the best of those that are exons of one gene."""
    is_seed = evalue <= _SEED_EVALUE
    is_seed &= among_best(found.gene_b, found.bit_score, is_seed, 1 - _LEAST_SHARE)
    is_seed &= ranks(found.gene_b, found.bit_score.astype(np.int64)) < _SEEDS_A_FRAME
    rows = np.flatnonzero(is_seed)
    _, record, start, end, strand = (column[found.gene_b[rows]] for column in frames)
    start, end = _turned(start, end, strand)
    order = np.lexsort((start, strand, record, found.gene_a[rows]))
    rows, record, start, end, strand = (column[order] for column in (rows, record, start, end, strand))
    continues = (np.diff([found.gene_a[rows], record, strand]) == 0).all(axis=0) & (start[1:] - end[:-1] <= reach)
    middle = (found.start_a + found.end_a)[rows] // 2
    continues &= (middle[1:] > found.end_a[rows[:-1]]) & (middle[:-1] < found.start_a[rows[1:]])
    locus = np.append(0, np.cumsum(~continues))[: len(rows)]
    return np.asarray(rows[ranks(locus, found.bit_score[rows].astype(np.int64)) == 0])


def _grown(
    seeds: _Pieces, chains: _Chains, proteins: Proteins, genome: Genome, code: int, reach: int, threads: int
) -> tuple[_Pieces, Reals]:
    """Give the chains' pieces in order, and the bits that each chain has gained beyond chance."""
    parts, gained_bits = [seeds], np.zeros(len(seeds.chain))
    record_length = genome.catalog.lengths[chains.record]
    whole_record = _turned(np.zeros_like(record_length), record_length, chains.strand)
    gaps, newest = _Pieces(seeds.chain, np.zeros_like(seeds.first), proteins.lengths[chains.gene], *whole_record), seeds
    for _ in range(_ROUNDS):
        before = gaps._replace(stop=newest.first, end=newest.start)
        after = gaps._replace(first=newest.stop, start=newest.end)
        near_before = before._replace(start=np.maximum(before.start, before.end - _span(before, reach)))
        near_after = after._replace(end=np.minimum(after.end, after.start + _span(after, reach)))
        gaps, windows = _joined([before, after]), _joined([near_before, near_after])
        is_wide = np.minimum(windows.stop - windows.first, (windows.end - windows.start) // 3) >= _SHORTEST_PIECE
        newest, evalue = _best_pieces(windows.take(is_wide), chains, proteins, genome, code, threads)
        is_found = evalue <= _PIECE_EVALUE
        gaps, newest = gaps.take(is_wide).take(is_found), newest.take(is_found)
        gained_bits += np.bincount(newest.chain, np.log2(_PIECE_EVALUE / evalue[is_found]), len(gained_bits))
        parts.append(newest)
    pieces = _joined(parts)
    return pieces.take(np.lexsort((pieces.first, pieces.chain))), gained_bits


def _span(gaps: _Pieces, reach: int) -> Numbers:
    """How far from a piece the rest of its protein is looked for."""
    return np.asarray(reach + 3 * np.minimum(gaps.stop - gaps.first, _FARTHEST))


def _best_pieces(
    windows: _Pieces, chains: _Chains, proteins: Proteins, genome: Genome, code: int, threads: int
) -> tuple[_Pieces, Reals]:
    """Align each window's stretch of protein to its three frames. Gives the best alignment in each, and its E-value."""
    window = np.repeat(np.arange(len(windows.chain)), 3)
    chain, start = windows.chain[window], windows.start[window] + np.arange(len(window)) % 3
    strand, numbers = chains.strand[chain], np.arange(len(window))
    stretches = CodingExons(numbers, chains.record[chain], *_turned(start, windows.end[window], strand), strand)
    frames = translated_stretches(genome, stretches, code)
    wanted = proteins.parts(chains.gene[windows.chain], windows.first, windows.stop)
    found = align_proteins(wanted, frames, window, numbers, threads)
    best = numbers[::3] + found.bit_score.reshape(-1, 3).argmax(axis=1)
    found, start = found.take(best), start[best]
    in_protein = windows.first + found.start_a, windows.first + found.end_a
    pieces = _Pieces(windows.chain, *in_protein, start + 3 * found.start_b, start + 3 * found.end_b)
    return pieces, np.maximum(3 * pair_evalues(found, wanted, frames), np.finfo(float).tiny)


def _claims(best_first: Numbers, chains: _Chains, pieces: _Pieces, genome: Genome) -> list[int]:
    """Let each chain claim, on its strand, its pieces, what lies between them, and all of its seed's frame."""
    start, end = chains.frame_start.copy(), chains.frame_end.copy()
    np.minimum.at(start, pieces.chain, pieces.start)
    np.maximum.at(end, pieces.chain, pieces.end)
    # In codons, with the reverse strand below the forward one.
    middle = len(genome.codes) // 3 + 1
    start, end = (middle + (chains.strand * genome.starts[chains.record] + edge) // 3 for edge in (start, end))
    is_taken, winners = np.zeros(2 * middle, bool), []
    for chain in best_first.tolist():
        place = is_taken[start[chain] : end[chain]]
        if np.count_nonzero(place) <= _MOST_TAKEN * len(place):
            place[:] = True
            winners.append(chain)
    return winners


def _as_genes(pieces: _Pieces, chains: _Chains, models: Genes, genome: Genome, code: int) -> list[Gene]:
    """Make a gene of each chain. A piece may pass over a short intron, so its stop codons are left out."""
    record, strand = chains.record[pieces.chain], chains.strand[pieces.chain]
    stretches = CodingExons(np.arange(len(record)), record, *_turned(pieces.start, pieces.end, strand), strand)
    translations = translated_stretches(genome, stretches, code)
    exons: dict[int, list[Location]] = {}
    for piece, (chain, start, sign) in enumerate(
        zip(*map(np.ndarray.tolist, (pieces.chain, pieces.start, strand)), strict=True)
    ):
        first = 0
        for run in translations[piece].tobytes().split(bytes([STOP])):
            if run:
                lowest, highest = sorted(sign * (start + 3 * codon) for codon in (first, first + len(run)))
                exons.setdefault(chain, []).append(Location(lowest, highest, sign))
            first += len(run) + 1
    genes = []
    for chain, locations in exons.items():
        transcript = Transcript(tuple(locations), is_start_partial=True, is_end_partial=True, genetic_code=code)
        gene = gene_of("", genome.catalog.ids[chains.record[chain]], [transcript])
        genes.append(gene._replace(product=f"similar to {models[chains.gene[chain]].name}"))
    return genes


def _turned(start: Numbers, end: Numbers, strand: Numbers) -> tuple[Numbers, Numbers]:
    """Turn stretches of the reverse strand from a record's places to those in reading order, or back."""
    return np.where(strand < 0, -end, start), np.where(strand < 0, -start, end)


def _joined(parts: list[_Pieces]) -> _Pieces:
    return _Pieces._make(np.concatenate(columns) for columns in zip(*parts, strict=True))
