"""What can be asked of the simulator. Free of NumPy, since the tool's help reads it."""

from typing import NamedTuple

from killick.core.errors import UsageError
from killick.core.limits import require_integer, require_number

# In bases. Up to this length a genome may be all genes, and is also written as GenBank; both are slow and held whole.
MAX_COMPACT_LENGTH = 200_000_000
# In bases. A shorter genome has no room for repeats between its few genes.
_SHORTEST_WITH_REPEATS = 20_000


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
}


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def check(settings: Settings) -> None:
    for name, value in settings._asdict().items():
        lowest, highest = RANGES[name]
        if isinstance(Settings._field_defaults[name], int):
            require_integer(flag_of(name), value, int(lowest), int(highest))
        else:
            require_number(flag_of(name), value, lowest, highest)
    if (settings.repeats or settings.satellites) and settings.length < _SHORTEST_WITH_REPEATS:
        raise UsageError(f"--repeats and --satellites need a --length of at least {_SHORTEST_WITH_REPEATS:,}.")
    if settings.length > MAX_COMPACT_LENGTH * settings.chromosomes:
        fewest = -(-settings.length // MAX_COMPACT_LENGTH)
        raise UsageError(f"A --length of {settings.length:,} needs --chromosomes {fewest} or more.")
