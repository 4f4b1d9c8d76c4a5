"""Options that the anchor finders share."""

from killick.anchors.finder_options import MAX_MEMORY_MB, MAX_MIN_LENGTH, MAX_OCCURRENCES, MIN_MEMORY_MB
from killick.cli.options import Option

MAX_MEMORY = Option(
    "--max-memory",
    "megabytes to aim for, beyond what Python and its libraries take; less means more passes and the same rows "
    "(default: a few bytes for each base)",
    int,
    metavar="MB",
    minimum=MIN_MEMORY_MB,
    maximum=MAX_MEMORY_MB,
)


def min_length_option(dna: int, translated: int) -> Option:
    text = f"the shortest match, in bases, or in residues with --translate (default: {dna}, or {translated} residues)"
    return Option("--min-length", text, int, short="-l", minimum=1, maximum=MAX_MIN_LENGTH)


def max_occurrences_option(default: str) -> Option:
    """Declare --max-occurrences. `default` says in words what the cap is when none is given."""
    text = (
        f"skip seeds with more occurrences than this in a genome, and say how many; 0 skips none (default: {default})"
    )
    return Option("--max-occurrences", text, int, minimum=0, maximum=MAX_OCCURRENCES)
