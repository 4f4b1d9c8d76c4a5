"""Guessing a genome's genetic code from its open reading frames."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from killick.coding.open_frames import (
    OpenFrames,
    codon_usage,
    is_stop,
    open_frames,
    six_frames_of_codons,
    unshared_parts,
)
from killick.coding.proteins import proteins_of
from killick.genomes.genome import Codes, Genome
from killick.repeats.sample import unrepetitive_sample

# The codes that read TGA, TAG, or TAA and TAG as a residue.
_RIVAL_CODES = (4, 15, 6)
# Enough for a few hundred genes.
_SAMPLED_BASES = 300_000
# A frame is too long for chance when it would hold this many stops by chance: one random frame in a thousand.
_CHANCE_STOPS = 7
# A rival must beat the standard code by this factor, with this many long frames, which hold this share of the DNA.
# Set by measurement, on the benchmark's viruses, bacteria and mammals and on mitochondria.
_STANDARD_BONUS, _FEWEST_FRAMES, _LEAST_COVERED = 1.12, 4, 0.25
# In bases; vertebrates' have about 17,000.
_LARGEST_MITOCHONDRION = 30_000
# Of so many genes, this share has no stop inside in the right code. In a wrong one, under half.
_SAMPLED_GENES, _LEAST_UNSTOPPED = 50, 0.9


def guess_genetic_code(genome: Genome) -> int:
    """The code that the genes state or show, else the standard one unless another leaves far more long frames."""
    if genome.declared_genetic_code is not None:
        return genome.declared_genetic_code
    if genome.size >= _LARGEST_MITOCHONDRION and (code := _code_of_genes(genome)):
        return code
    codons = _sampled_codons(genome)
    background = codon_usage(codons)
    evidence = {code: _evidence(codons, background, code) for code in (1, *_RIVAL_CODES)}
    evidence[1] *= _STANDARD_BONUS
    best = max(evidence, key=evidence.__getitem__)
    # Vertebrate mitochondria also read TGA, and stop at AGA and AGG instead.
    if best == 4 and genome.size < _LARGEST_MITOCHONDRION and _evidence(codons, background, 2) > evidence[4]:
        return 2
    return best


def long_frame_share(genome: Genome, genetic_code: int) -> float:
    """The share of the DNA in open frames too long for chance: about 0.7 of a bacterium's, and 0.02 of a mammal's."""
    codons = _sampled_codons(genome)
    return _long_frames(codons, codon_usage(codons)[is_stop(genetic_code)].sum(), genetic_code)[1]


def _sampled_codons(genome: Genome) -> Codes:
    return six_frames_of_codons(unrepetitive_sample(genome.unmasked, _SAMPLED_BASES))


def _long_frames(codons: Codes, stop_chance: float, genetic_code: int) -> tuple[OpenFrames, float]:
    """The frames that are too long for chance, and the share of the DNA that they hold."""
    frames = open_frames(codons, genetic_code, math.ceil(_CHANCE_STOPS / stop_chance))
    return frames, float(unshared_parts(codons, frames) @ frames.lengths) / (len(codons) / 6)


def _code_of_genes(genome: Genome) -> int | None:
    """The first code in which nearly all of some of the annotated genes have no stop inside, if there are enough."""
    if genome.genes is None or len(genome.genes) < _SAMPLED_GENES:
        return None
    genes = genome.genes.on(genome.catalog, genome.name)
    sample = replace(genes, genes=genes.genes[:: max(len(genes) // _SAMPLED_GENES, 1)])
    for code in (1, *_RIVAL_CODES):
        proteins = proteins_of(genome, sample, code)
        if np.mean((proteins.inner_stops == 0) & (proteins.lengths > 0)) >= _LEAST_UNSTOPPED:
            return code
    return None


def _evidence(codons: Codes, background: NDArray[np.float64], genetic_code: int) -> float:
    """The stops that long frames lack beyond what chance explains, times the share of the DNA that they hold."""
    stop_chance = background[is_stop(genetic_code)].sum()
    frames, covered = _long_frames(codons, stop_chance, genetic_code)
    if genetic_code != 1 and (len(frames.starts) < _FEWEST_FRAMES or covered < _LEAST_COVERED):
        return 0.0
    return covered * float(frames.size * stop_chance - _CHANCE_STOPS * len(frames.starts))
