"""A genome's proteins: each gene's longest transcript, spliced and translated."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from killick.coding import _proteins
from killick.coding.exons import CodingExons, coding_exons, main_transcript
from killick.coding.exons import Numbers as Numbers
from killick.genomes.genes import Genes
from killick.genomes.genome import Codes, Genome
from killick.genomes.texts import STOP, UNKNOWN_RESIDUE, residues_of_codons

UNKNOWN_CODON = 64
# Unknown residues on both sides of every protein, so that kernels may read whole windows and bands there.
PADDING = 64
# A window of so many residues with at most so many bits a residue is of low complexity, as in SEG (Wootton and
# Federhen 1993). Such stretches match each other whether or not they are related.
_WINDOW, _MOST_BITS = 10, 1.8
# A gene in its right frame may have a stop or two, which are edited, read through or have killed it; seldom this many.
_MANY_STOPS = 3
# So many stops in its best frame are 2 kb or more of introns, which only their bases can pair.
NO_PROTEIN_STOPS = 30


@dataclass(frozen=True, eq=False)
class Proteins:
    """Protein n is that of gene n: `lengths[n]` letters from `starts[n]`, none if the gene shows no protein.

    The last stop is left out. `codons` are numbered from AAA to TTT, and `residues` as in RESIDUES. A protein's first
    codon begins `phases[n]` bases into its transcript, which has the `exons` of its number.
    """

    codons: Codes
    residues: Codes
    starts: Numbers
    lengths: Numbers
    phases: Numbers
    exons: CodingExons

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, number: int) -> Codes:
        return self.residues[self.starts[number] : self.starts[number] + self.lengths[number]]

    def parts(self, numbers: Numbers, first: Numbers, stop: Numbers) -> "Proteins":
        """Stretches of these proteins as proteins of their own, only for aligning. They share the letters."""
        parts = replace(self, starts=self.starts[numbers] + first, lengths=stop - first)
        vars(parts)["masked"] = self.masked
        return parts

    @property
    def size(self) -> int:
        return int(self.lengths.sum())

    @cached_property
    def masked(self) -> Codes:
        """The residues, with stops and stretches of low complexity unknown."""
        masked = np.where(self.residues == STOP, np.uint8(UNKNOWN_RESIDUE), self.residues)
        _proteins.mask_low_complexity(self.residues, STOP, _WINDOW, _MOST_BITS, UNKNOWN_RESIDUE, masked)
        return masked

    @cached_property
    def inner_stops(self) -> Numbers:
        owners = np.searchsorted(self.starts, np.flatnonzero(self.residues == STOP), side="right") - 1
        return np.bincount(owners, minlength=len(self))


def proteins_of(genome: Genome, genes: Genes, genetic_code: int) -> Proteins:
    """Translate the genes, which must be `on` the genome's catalog. A gene that states a genetic code is read in it.

    BED cannot say that a gene is cut short at its start, and may leave out its introns. So one that has stops but none
    at its end, or has many, is read in the frame with the fewest. Masked bases are unknown.
    """
    transcripts = [main_transcript(gene) for gene in genes.genes]
    exons = coding_exons(genes)
    bases = _spliced(genome, exons)
    rows = [(each.length, each.phase, each.genetic_code or genetic_code) for each in transcripts]
    sizes, phases, codes = np.array(rows, np.int64).reshape(-1, 3).T.copy()
    sources = np.cumsum(sizes) - sizes
    proteins = _translated(exons, bases, sources, sizes, phases, codes)
    lacks_last_stop = proteins.lengths == (sizes - phases) // 3
    stopped = np.flatnonzero(proteins.inner_stops >= np.where(lacks_last_stop, 1, _MANY_STOPS))
    if not len(stopped):
        return proteins
    fewest = proteins.inner_stops[stopped]
    for phase in range(3):
        other = _translated(
            exons, bases, sources[stopped], sizes[stopped], np.full(len(stopped), phase), codes[stopped]
        )
        phases[stopped[other.inner_stops < fewest]] = phase
        fewest = np.minimum(fewest, other.inner_stops)
    proteins = _translated(exons, bases, sources, sizes, phases, codes)
    proteins.lengths[stopped[fewest >= NO_PROTEIN_STOPS]] = 0
    return proteins


def translated_stretches(genome: Genome, stretches: CodingExons, genetic_code: int) -> Proteins:
    """Translate each stretch from its first base, as a protein of its own."""
    bounds, count = stretches.bounds, len(stretches.start)
    phases, codes = np.zeros(count, np.int64), np.full(count, genetic_code)
    return _translated(stretches, _spliced(genome, stretches), bounds[:-1], np.diff(bounds), phases, codes)


def _spliced(genome: Genome, exons: CodingExons) -> Codes:
    bases, origins = np.empty(exons.bounds[-1], np.uint8), genome.starts[exons.record]
    _proteins.splice(genome.codes, origins + exons.start, origins + exons.end, exons.strand, bases)
    return bases


def _translated(
    exons: CodingExons, bases: Codes, sources: Numbers, sizes: Numbers, phases: Numbers, codes: Numbers
) -> Proteins:
    lengths = np.maximum(sizes - phases, 0) // 3
    starts = np.cumsum(lengths + PADDING) - lengths
    codons = np.full(int(lengths.sum()) + PADDING * (len(lengths) + 1), UNKNOWN_CODON, np.uint8)
    _proteins.read_codons(bases, sources + phases, starts, lengths, codons)

    usual_code = int(np.bincount(codes).argmax()) if len(codes) else 1
    residues = _meanings(usual_code)[codons]
    for number in np.flatnonzero(codes != usual_code):
        protein = slice(starts[number], starts[number] + lengths[number])
        residues[protein] = _meanings(int(codes[number]))[codons[protein]]

    last = starts + lengths - 1
    ends_in_stop = residues[last] == STOP
    codons[last[ends_in_stop]], residues[last[ends_in_stop]] = UNKNOWN_CODON, UNKNOWN_RESIDUE
    return Proteins(codons, residues, starts, lengths - ends_in_stop, phases.copy(), exons)


def _meanings(genetic_code: int) -> Codes:
    return np.array([*residues_of_codons(genetic_code), UNKNOWN_RESIDUE], np.uint8)
