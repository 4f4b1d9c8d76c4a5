"""The defaults and ranges of the exact finders' options. The command line reads them, so nothing here needs NumPy."""

from killick.core.limits import require_integer
from killick.genomes.alphabets import ByAlphabet

MAX_MIN_LENGTH = 1_000_000
MAX_OCCURRENCES = 2_000_000_000
# The search counts a site's mismatches in five bits.
MAX_MISMATCHES = 30
MAX_MIN_EXTENSION = 1_000_000
MIN_MEMORY_MB = 16
MAX_MEMORY_MB = 16_000_000
UNIQUENESS_RULES = ("genome", "mummer")

# The defaults of -l, in bases and in residues. 20 bases is MUMmer's, and 7 residues take as many.
MUM_LENGTHS = ByAlphabet(dna=20, protein=7)
MEM_LENGTHS = ByAlphabet(dna=20, protein=20)
# The GAME paper's seeds: 9 bases, or 12 when translated.
GAME_LENGTHS = ByAlphabet(dna=9, protein=4)
# Five mismatches in 13 residues is the x-mismatch paper's setting for viruses.
XMISMATCH_LENGTHS = ByAlphabet(dna=20, protein=13)
XMISMATCH_MISMATCHES = ByAlphabet(dna=1, protein=5)


def checked_min_length(min_length: int | None, default: int) -> int:
    return default if min_length is None else require_integer("--min-length", min_length, 1, MAX_MIN_LENGTH)


def memory_bytes(max_memory: int | None) -> int | None:
    """Check `--max-memory`, and turn its megabytes into bytes."""
    if max_memory is None:
        return None
    return require_integer("--max-memory", max_memory, MIN_MEMORY_MB, MAX_MEMORY_MB) * 1_000_000


def checked_max_occurrences(max_occurrences: int | None, default: int) -> int:
    """Check the cap on a seed's occurrences, in which 0 stands for none."""
    if max_occurrences is None:
        return default
    return require_integer("--max-occurrences", max_occurrences, 0, MAX_OCCURRENCES)
