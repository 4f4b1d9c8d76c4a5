"""The two genomes, which some tools take for what a file lacks."""

from killick.core.errors import UsageError
from killick.genomes.genome import Genome
from killick.genomes.reading import GenomeLike, as_genome

Genomes = tuple[Genome, Genome]


def optional_genomes(a: GenomeLike | None, b: GenomeLike | None) -> Genomes | None:
    if a is None and b is None:
        return None
    if a is None or b is None:
        raise UsageError("Only one genome was named; name both A and B, or neither.")
    return as_genome(a), as_genome(b)
