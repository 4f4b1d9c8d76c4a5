"""What find-segments tells its user about how it searched."""

import math

from killick.anchors.segments.known import FILLING_SHARE
from killick.tables.matches import Step


def search_account(step: Step) -> str:
    """One sentence on what was compared as what, and another if the search was fainter than a small pair's."""
    return f"{_what_was_compared(step)} {thinning_note(step)}".rstrip()


def thinning_note(step: Step) -> str:
    sensitivity = step.options["sensitivity"]
    if sensitivity == "fast":
        return "With --sensitivity fast, faint matches may have been missed."
    # Where genes fill the genomes, fewer seeds are enough for the rest.
    if step.findings.get("searched_as_genes", 0) > FILLING_SHARE:
        return ""
    if step.findings.get("translated", {}).get("skipped"):
        return "The little that is left was searched lightly, and only as DNA; --sensitivity high searches it in full."
    if not any(step.findings.get(search, {}).get("thinned") for search in ("dna", "translated")):
        return ""
    advice = "compare the regions of interest alone" if sensitivity == "high" else "--sensitivity high finds more"
    return f"Genomes of this size get fewer seeds, so a faint match far from any other may have been missed; {advice}."


def _what_was_compared(step: Step) -> str:
    # Rounded down, so that 100% means all.
    percent = math.floor(100 * step.findings["close_share"])
    close = f"{percent or 'Under 1'}% of the smaller genome is close enough to compare as DNA alone"
    if "searched_as_genes" in step.findings:
        return f"{close}; the genes' proteins guided the search of the rest."
    if not step.findings["translated"]["seeds"]:
        return f"{close}."
    return f"{close}; in the rest, the reading frames that look like genes were also compared as protein."
