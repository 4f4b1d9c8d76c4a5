"""The two genomes, which `export` and `import` take for what a file lacks."""

from killick.core.errors import UsageError
from killick.core.paths import StrPath
from killick.genomes.genome import Genome
from killick.genomes.reading import read_genome

Genomes = tuple[Genome, Genome]


def optional_genomes(a: StrPath | None, b: StrPath | None) -> Genomes | None:
    if a is None and b is None:
        return None
    if a is None or b is None:
        raise UsageError("Only one genome was named; name both A and B, or neither.")
    return read_genome(a), read_genome(b)
