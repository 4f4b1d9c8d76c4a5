"""What comparing all pairs will cost, so that a run that cannot finish is refused before it starts."""

import os
from collections.abc import Collection

from killick.core.errors import DataError, warn
from killick.genomes.genome import Genome

# Measured on bacteria and viruses: the CPU seconds for each megabase of the two genomes of a pair.
_SECONDS_A_MEGABASE = 0.15
# Each base is held with its share of the proteins and genes. Each gene of a pair has a tie, at most.
_BYTES_A_BASE, _BYTES_A_TIE, _BASES_A_GENE = 4, 110, 1000
_HOURS_TO_WARN, _MOST_HOURS = 2, 7 * 24
_FEWER = "compare one genome of each close group, or each genome with one reference"


def check_cost(genomes: Collection[Genome], threads: int, compares_pairs: bool) -> None:
    sizes = sorted(genome.size for genome in genomes)
    pairs = f"{len(sizes):,} genomes make {len(sizes) * (len(sizes) - 1) // 2:,} pairs"
    ties = sum(size * (len(sizes) - 1 - rank) for rank, size in enumerate(sizes)) / _BASES_A_GENE
    needed, present = _BYTES_A_BASE * sum(sizes) + _BYTES_A_TIE * ties, _machine_bytes()
    if needed > present:
        problem = f"{pairs}, which need about {needed / 1e9:,.0f} GB, and this machine has {present / 1e9:,.0f}"
        raise DataError(f"{problem}; {_FEWER}.")
    hours = _SECONDS_A_MEGABASE * sum(sizes) / 1e6 * (len(sizes) - 1) / 3600 / threads * compares_pairs
    if hours > _MOST_HOURS:
        raise DataError(f"{pairs}, which would take about {hours / 24:,.0f} days; give more --threads, or {_FEWER}.")
    if hours > _HOURS_TO_WARN:
        warn(f"{pairs}, which take about {hours:.0f} hours in all; a run that is stopped goes on where it was.")


def _machine_bytes() -> int:
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
