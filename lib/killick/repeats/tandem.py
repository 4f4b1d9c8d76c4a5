"""Masking tandem repeats, in DNA and in protein, for `compare` and its three steps.

A masked letter starts no match and adds nothing to a score, but an alignment may pass through it.
"""

import math

import numpy as np
from numpy.typing import NDArray

from killick.core.backend import use_vectors
from killick.core.parallel import ordered_map, split_range
from killick.genomes.genome import BOUNDARY, MARGIN, Genome
from killick.genomes.texts import RESIDUE_BOUNDARY, UNKNOWN_RESIDUE, codon_tables, layout, residues_of_codons
from killick.repeats._masking import MaskedFrames, MaskedStrands, TandemFinder
from killick.tables.intervals import Intervals

# The scan's scores are bytes; this is their resolution.
_UNITS_PER_NAT = 8
_LETTERS_A_JOB = 1 << 21
# In bases. A shorter repeat hides no gene, and the drifted copies in a satellite leave holes of about this size.
_SHORTEST_SATELLITE, _SATELLITE_HOLE = 100, 30


def tandem_finder(unknown: int, composition: NDArray[np.float64], identity: float, nats: float) -> TandemFinder:
    """A finder of repeats whose neighbouring copies agree by `identity`, once the evidence reaches `nats`."""
    chance = min(float(composition @ composition), identity / 2)
    reward = round(_UNITS_PER_NAT * math.log(identity / chance))
    penalty = round(_UNITS_PER_NAT * math.log((1 - chance) / (1 - identity)))
    return TandemFinder(unknown, reward, penalty, round(_UNITS_PER_NAT * nats), use_vectors())


def tandem_repeats(genome: Genome, finder: TandemFinder, threads: int) -> Intervals:
    """The tandem repeats of a genome's DNA."""
    jobs = split_range(len(genome.codes), _LETTERS_A_JOB)
    starts, ends = np.concatenate(list(ordered_map(lambda job: finder.repeats(genome.codes, *job), jobs, threads))).T
    record, start = genome.locate(starts)
    return Intervals.of(record, start, start + ends - starts)


def satellites(tandems: Intervals, genome: Genome) -> Intervals:
    """The tandem repeats that are long enough to be reported as not searched."""
    holes = Intervals.whole(genome.catalog.lengths) - tandems
    return (tandems | holes.take(holes.lengths <= _SATELLITE_HOLE)).at_least(_SHORTEST_SATELLITE)


def masked_strands(genome: Genome, tandems: Intervals) -> MaskedStrands:
    reader = MaskedStrands(genome.codes, genome.unmasked, len(genome.codes), 0, BOUNDARY)
    origin = genome.starts[tandems.record]
    reader.mask_intervals(origin + tandems.start, origin + tandems.end)
    return reader


def masked_frames(genome: Genome, genetic_code: int, finder: TandemFinder) -> MaskedFrames:
    codons = codon_tables(tuple(residues_of_codons(genetic_code)), UNKNOWN_RESIDUE)
    reader = MaskedFrames(genome.codes, genome.unmasked, layout(genome, True).stride, MARGIN, RESIDUE_BOUNDARY, codons)
    reader.finder = finder
    return reader
