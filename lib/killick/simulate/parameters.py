"""What can be asked of the simulator. Free of NumPy, since the tool's help reads it."""

from typing import NamedTuple

from killick.core.limits import require_integer, require_number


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


RANGES: dict[str, tuple[float, float]] = {
    "length": (2_000, 200_000_000),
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
