"""Variants, rearrangements and measures of similarity in words, for the terminal and the report alike."""

from killick.core.wording import counted
from killick.report.phrases import Facts, percent
from killick.synteny.rearrangements.events import KINDS

MEASURES = {"ani": "ANI", "intergenomic": "intergenomic similarity", "aai": "AAI", "pocp": "POCP"}
_VARIANT_NOUNS = {
    "substitutions": "substitution",
    "insertions": "insertion",
    "deletions": "deletion",
    "complex": "complex change",
}


def precise_percent(share: float) -> str:
    """Write a share with the two decimals that papers give, never rounded to all unless it is."""
    return ">99.99%" if 0.99995 <= share < 1 else f"{100 * share:.2f}%"


def variant_kinds(variants: Facts) -> list[str]:
    return [counted(variants[key], noun) for key, noun in _VARIANT_NOUNS.items() if variants[key]]


def variants_line(variants: Facts) -> str:
    text = ", ".join(variant_kinds(variants)) or "none"
    if variants["filtered"]:
        text += f" ({variants['filtered']:,} more in doubt)"
    if variants["genes_changed"]:
        text += f"; {counted(variants['genes_changed'], 'protein')} changed, {variants['genes_disrupted']:,} disrupted"
    return text


def event_kinds(events: Facts) -> list[str]:
    return [counted(events[f"{kind}s"], kind) for kind in KINDS if events[f"{kind}s"]]


def events_line(events: Facts) -> str:
    return ", ".join(event_kinds(events)) or "none"


def similarity_line(similarity: Facts) -> str:
    """The measures that apply; empty if none does."""
    measures = []
    if similarity["ani"] is not None:
        aligned = f"{percent(similarity['aligned_a'])} of A and {percent(similarity['aligned_b'])} of B"
        measures.append(f"ANI {precise_percent(similarity['ani'])} over {aligned}")
    for key, name in MEASURES.items():
        if key != "ani" and similarity[key] is not None:
            measures.append(f"{name} {percent(similarity[key])}")
    return "; ".join(measures)


def difference_lines(facts: Facts) -> list[tuple[str, str]]:
    """What `Differences` found, as labels and their values."""
    lines = [("Similarity", similarity_line(facts["similarity"]))]
    if facts["variants"]:
        lines.append(("Variants", variants_line(facts["variants"])))
    if facts["similarity"]["ani"] is not None:
        lines.append(("Events", events_line(facts["rearrangements"])))
    return [line for line in lines if line[1]]
