"""The ranges of the options that the anchor finders share. The command line reads them, so nothing here needs NumPy."""

from killick.core.limits import require_integer

MAX_MIN_LENGTH = 1_000_000
MAX_OCCURRENCES = 2_000_000_000
MAX_MISMATCHES = 30
MAX_MIN_EXTENSION = 1_000_000
LEAST_AUTOMATIC_CAP = 200
MIN_MEMORY_MB = 16
MAX_MEMORY_MB = 16_000_000
UNIQUENESS_RULES = ("genome", "mummer")

# Defaults, for DNA and for translations.
MUM_LENGTHS = (20, 7)
MEM_LENGTHS = (20, 20)
GAME_LENGTHS = (9, 4)
XMISMATCH_LENGTHS = (20, 13)
XMISMATCH_MISMATCHES = (1, 5)
XMISMATCH_CAPS = (1000, 300)


def checked_min_length(min_length: int | None, default: int) -> int:
    return default if min_length is None else require_integer("--min-length", min_length, 1, MAX_MIN_LENGTH)


def memory_bytes(max_memory: int | None) -> int | None:
    """`--max-memory`, which is given in MB."""
    if max_memory is None:
        return None
    return require_integer("--max-memory", max_memory, MIN_MEMORY_MB, MAX_MEMORY_MB) * 1_000_000


def checked_max_occurrences(max_occurrences: int | None, default: int) -> int:
    """The cap on a seed's places; 0 stands for none."""
    if max_occurrences is None:
        return default
    return require_integer("--max-occurrences", max_occurrences, 0, MAX_OCCURRENCES)
