"""Defaults and limits of the tools that score what they find. The command line reads them, so NumPy is not imported."""

from killick.core.limits import require_choice, require_number
from killick.genomes.constants import GENETIC_CODES
from killick.scoring.parameters import EFFORTS

SEARCHES = ("auto", "dna", "translated")
SENSITIVITIES = tuple(EFFORTS)
SEGMENT_EVALUE = 1.0
ALIGNMENT_EVALUE = 0.1
HIGHEST_EVALUE = 10_000


def checked_evalue(max_evalue: float) -> float:
    return require_number("--max-evalue", max_evalue, 0, HIGHEST_EVALUE)


def given_code(genetic_code: int | str) -> int | None:
    """None stands for a code that is to be worked out."""
    require_choice("--genetic-code", genetic_code, ("auto", *GENETIC_CODES))
    return None if genetic_code == "auto" else int(genetic_code)


def effort_of(sensitivity: str) -> float:
    require_choice("--sensitivity", sensitivity, SENSITIVITIES)
    return EFFORTS[sensitivity]
