"""Variants, rearrangements and measures of similarity in words, for the terminal and the report alike."""

from collections.abc import Mapping

from killick.core.wording import counted
from killick.report.phrases import Facts, percent
from killick.synteny.rearrangements.events import KINDS

Counts = list[tuple[int, str]]

MEASURES = {"ani": "ANI", "intergenomic": "intergenomic similarity", "aai": "AAI", "pocp": "POCP"}
_HEADLINE_EFFECTS = ("synonymous", "missense", "stop_gained", "frameshift")
_VARIANT_NOUNS = {
    "substitutions": "substitution",
    "insertions": "insertion",
    "deletions": "deletion",
    "complex": "complex change",
}


def precise_percent(share: float) -> str:
    """Write a share with the two decimals that papers give, never rounded to all unless it is."""
    return ">99.99%" if 0.99995 <= share < 1 else f"{100 * share:.2f}%"


def variant_kinds(variants: Facts) -> Counts:
    return _with_nouns({noun: variants[key] for key, noun in _VARIANT_NOUNS.items()})


def effect_counts(variants: Facts) -> Counts:
    """The commonest effects on proteins, and the gravest."""
    return [(variants["effects"][effect], effect.replace("_", " ")) for effect in _HEADLINE_EFFECTS]


def variants_line(variants: Facts) -> str:
    text = _listed(variant_kinds(variants))
    if variants["filtered"]:
        text += f" ({variants['filtered']:,} more in doubt)"
    if variants["genes_changed"]:
        text += f"; {counted(variants['genes_changed'], 'protein')} changed"
    return text


def event_kinds(events: Facts) -> Counts:
    return _with_nouns({kind: events[f"{kind}s"] for kind in KINDS})


def events_line(events: Facts) -> str:
    return _listed(event_kinds(events))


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


def _with_nouns(counts: Mapping[str, int]) -> Counts:
    return [(count, noun + "s" * (count > 1)) for noun, count in counts.items() if count]


def _listed(counts: Counts) -> str:
    return ", ".join(f"{count:,} {noun}" for count, noun in counts) or "none"
