"""A genome's proteins: each gene's longest transcript, spliced and translated."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from killick.coding import _proteins
from killick.genomes.genes import Gene, Genes
from killick.genomes.genome import Codes, Genome
from killick.genomes.texts import STOP, UNKNOWN_RESIDUE, residues_of_codons
from killick.genomes.transcripts import Transcript

Numbers = NDArray[np.int64]

UNKNOWN_CODON = 64
# Unknown residues on both sides of every protein, so that kernels may read whole windows and bands there.
PADDING = 64
# A window of so many residues with at most so many bits a residue is of low complexity, as in SEG (Wootton and
# Federhen 1993). Such stretches match each other whether or not they are related.
_WINDOW, _MOST_BITS = 10, 1.8


@dataclass(frozen=True, eq=False)
class Proteins:
    """Protein n is that of gene n: `lengths[n]` letters from `starts[n]`, none if the gene codes for nothing.

    The last stop is left out. `codons` are numbered from AAA to TTT, and `residues` as in RESIDUES. A protein's first
    codon begins `phases[n]` bases into its transcript.
    """

    codons: Codes
    residues: Codes
    starts: Numbers
    lengths: Numbers
    phases: Numbers

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, number: int) -> Codes:
        return self.residues[self.starts[number] : self.starts[number] + self.lengths[number]]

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

    BED cannot say that a gene is cut short at its start. So one that has stops, but none at its end, is read in a
    frame without any, if there is one.
    """
    transcripts = [main_transcript(gene) for gene in genes.genes]
    exons = [
        (genome.catalog.numbers[gene.record], *exon)
        for gene, transcript in zip(genes.genes, transcripts, strict=True)
        for exon in transcript.exons
    ]
    record, start, end, strand = np.array(exons, np.int64).reshape(-1, 4).T.copy()
    bases = np.empty(int((end - start).sum()), np.uint8)
    _proteins.splice(genome.unmasked, genome.starts[record] + start, genome.starts[record] + end, strand, bases)

    rows = [(each.length, each.phase, each.genetic_code or genetic_code) for each in transcripts]
    sizes, phases, codes = np.array(rows, np.int64).reshape(-1, 3).T.copy()
    sources = np.cumsum(sizes) - sizes
    proteins = _translated(bases, sources, sizes, phases, codes)
    lacks_last_stop = proteins.lengths == (sizes - phases) // 3
    stopped = np.flatnonzero((proteins.inner_stops > 0) & lacks_last_stop)
    if not len(stopped):
        return proteins
    for phase in range(3):
        other = _translated(bases, sources[stopped], sizes[stopped], np.full(len(stopped), phase), codes[stopped])
        phases[stopped[other.inner_stops == 0]] = phase
        stopped = stopped[other.inner_stops > 0]
    return _translated(bases, sources, sizes, phases, codes)


def main_transcript(gene: Gene) -> Transcript:
    """The longest transcript; one with no exons if the gene is not coding, or its strand is not known."""
    if not gene.is_coding or not gene.place.strand:
        return Transcript(())
    return gene.transcripts[0] if gene.transcripts else Transcript(gene.exons[:: gene.place.strand])


def _translated(bases: Codes, sources: Numbers, sizes: Numbers, phases: Numbers, codes: Numbers) -> Proteins:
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
    return Proteins(codons, residues, starts, lengths - ends_in_stop, phases.copy())


def _meanings(genetic_code: int) -> Codes:
    return np.array([*residues_of_codons(genetic_code), UNKNOWN_RESIDUE], np.uint8)
