"""What can be asked of the simulator. Free of NumPy, since the tool's help reads it."""

from typing import NamedTuple

from killick.core.errors import UsageError
from killick.core.limits import require_choice, require_integer, require_number

# In bases. Up to this length a genome may be all genes, and is also written as GenBank; both are slow and held whole.
MAX_COMPACT_LENGTH = 200_000_000
# In bases. A shorter genome has no room for repeats between its few genes.
_SHORTEST_WITH_REPEATS = 20_000
# In bases: about the least in fungi.
SHORTEST_INTRON = 30
# A genome is at least so many times as long as the introns of a usual gene, so that some gene fits.
_LEAST_GENES = 4


class Settings(NamedTuple):
    length: int = 100_000
    divergence: float = 0.2
    indels: float = 0.05
    reversals: int = 2
    transpositions: int = 1
    reversed_transpositions: int = 0
    unshared: float = 0.1
    paralogs: float = 0.05
    contigs: int = 1
    gc: float = 0.45
    seed: int = 1
    chromosomes: int = 1
    repeats: float = 0.0
    satellites: float = 0.0
    introns: float = 0.0
    intron_length: int = 100
    families: int = 0
    copies: float = 0.0
    genetic_code: int = 11


# The codes that `compare` can guess: of bacteria, vertebrate mitochondria, Mycoplasma, ciliates and some phages.
CODES = (11, 2, 4, 6, 15)
RANGES: dict[str, tuple[float, float]] = {
    "length": (2_000, 10_000_000_000),
    "divergence": (0, 20),
    "indels": (0, 1),
    "reversals": (0, 10_000),
    "transpositions": (0, 10_000),
    "reversed_transpositions": (0, 10_000),
    "unshared": (0, 1),
    "paralogs": (0, 0.5),
    "contigs": (1, 200_000),
    "gc": (0.1, 0.9),
    "seed": (0, 2**32 - 1),
    "chromosomes": (1, 1000),
    "repeats": (0, 0.5),
    "satellites": (0, 0.2),
    "introns": (0, 30),
    "intron_length": (SHORTEST_INTRON, 10_000),
    "families": (0, 10_000),
    "copies": (0, 0.5),
}


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def check(settings: Settings) -> None:
    require_choice("--genetic-code", settings.genetic_code, CODES)
    for name, (lowest, highest) in RANGES.items():
        value = getattr(settings, name)
        if isinstance(Settings._field_defaults[name], int):
            require_integer(flag_of(name), value, int(lowest), int(highest))
        else:
            require_number(flag_of(name), value, lowest, highest)
    if (settings.repeats or settings.satellites) and settings.length < _SHORTEST_WITH_REPEATS:
        raise UsageError(f"--repeats and --satellites need a --length of at least {_SHORTEST_WITH_REPEATS:,}.")
    if settings.length < (shortest := round(_LEAST_GENES * settings.introns * settings.intron_length)):
        raise UsageError(f"So many introns of that length need a --length of at least {shortest:,}.")
    if settings.length > MAX_COMPACT_LENGTH * settings.chromosomes:
        fewest = -(-settings.length // MAX_COMPACT_LENGTH)
        raise UsageError(f"A --length of {settings.length:,} needs --chromosomes {fewest} or more.")
