"""The stretches of a genome that can match nothing: gaps of N, and lower case that was masked."""

from killick.genomes._scans import runs_of
from killick.genomes.genome import UNKNOWN, Codes, Genome
from killick.tables.intervals import NO_INTERVALS, Intervals

# Assemblers and NCBI mark a gap between contigs with at least this many Ns; a shorter run is a few doubtful bases.
_SHORTEST_GAP = 10


def unknown_letters(genome: Genome) -> Intervals:
    return _unknown_runs(genome, genome.unmasked, 1)


def assembly_gaps(genome: Genome) -> Intervals:
    return _unknown_runs(genome, genome.unmasked, _SHORTEST_GAP)


def lower_case(genome: Genome) -> Intervals:
    """What `--mask-lowercase` has masked."""
    if not genome.is_masked:
        return NO_INTERVALS
    return _unknown_runs(genome, genome.codes, 1) - unknown_letters(genome)


def _unknown_runs(genome: Genome, codes: Codes, shortest: int) -> Intervals:
    starts, ends = runs_of(codes, UNKNOWN, shortest).T
    record, start = genome.locate(starts)
    return Intervals.of(record, start, start + ends - starts)
