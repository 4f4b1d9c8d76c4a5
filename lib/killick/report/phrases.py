"""The headline facts in words, for the terminal and the report alike."""

from collections.abc import Mapping
from typing import Any

from killick.core.wording import bases, counted
from killick.genes.pairs import DISRUPTED, GIVEN, PARTIAL, PLACED, PREDICTED, UNANNOTATED
from killick.synteny.gene_order import verdict

Facts = Mapping[str, Any]

# The least share that shows in a percentage with one decimal.
_LEAST_SHOWN = 0.0005
GENE_NOUNS = {GIVEN: "gene", PREDICTED: "predicted gene", PLACED: "placed gene"}
MOVES = {
    "in_order": "in order",
    "inverted": "inverted",
    "moved": "moved",
    "translocated": "on another record",
}


def percent(share: float) -> str:
    """Write a share as a percentage, never rounded to all or to nothing unless it is."""
    if 0 < share < _LEAST_SHOWN:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= share < 1 else f"{100 * share:.1f}%"


def whole_percent(share: float) -> str:
    """Write a share as `percent` does, but without a decimal."""
    if 0 < share <= 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


def genome_size(facts: Facts) -> str:
    if facts["length"] is None:
        return "size unknown"
    size = f"{bases(facts['length'])} in {counted(facts['records'], 'record')}"
    return f"{size} ({bases(facts['unknown_bases'])} unknown)" if facts["unknown_bases"] else size


def amount(facts: Facts, state: str) -> str:
    """How much of one genome is "conserved" or "not_searched"."""
    share, size = facts[f"{state}_share"], bases(facts[f"{state}_bases"])
    return size if share is None else f"{percent(share)} ({size})"


def unknown_note(facts: Facts) -> str:
    """Say that the shares leave out unknown bases, if there are enough of those to show in one."""
    shares = [
        genome["unknown_bases"] / genome["length"] for genome in (facts["a"], facts["b"]) if genome["unknown_bases"]
    ]
    return ", unknown bases (N) aside" if max(shares, default=0) >= _LEAST_SHOWN else ""


def not_searched(facts: Facts, name_a: str, name_b: str) -> str:
    """How much of each genome was not searched; empty if all was."""
    names = {"a": name_a, "b": name_b}
    sides = [side for side in names if facts[side]["not_searched_bases"]]
    return ", ".join(f"{amount(facts[side], 'not_searched')} of {names[side]}" for side in sides)


def nothing_found(facts: Facts, name_a: str, name_b: str, *, preset: str, masked: bool) -> str:
    """What a comparison without alignments shows, and what to try if that is not that the genomes share nothing."""
    skipped = not_searched(facts, name_a, name_b)
    if preset != "auto":
        found = f"The {preset} preset found no alignment; --preset auto searches harder."
    elif skipped:
        found = "No alignment was found in what was searched."
    else:
        found = "The genomes share nothing that chance would not explain."
    return f"{found}\nNot searched: {skipped}. {remedy(masked)}" if skipped else found


def remedy(masked: bool) -> str:
    """How to search what was not. `masked` says whether --mask-lowercase was given."""
    in_repeats = "'killick find-mems' finds exact matches even in repeats and satellites."
    return f"Leave out --mask-lowercase to search lower-case bases; {in_repeats}" if masked else in_repeats


def block_count(arrangement: Facts) -> str:
    text = f"{counted(arrangement['blocks'], 'block')} of {bases(arrangement['min_block'])} or more"
    return f"{text}, with B read backwards" if arrangement["opposite_strands"] else text


def rearrangements(arrangement: Facts) -> str:
    blocks = block_count(arrangement)
    if not arrangement["blocks"]:
        return blocks
    if arrangement["in_order"] == arrangement["blocks"]:
        return f"{blocks}; no inversion or move"
    return f"{blocks}: " + ", ".join(
        f"{arrangement[key]:,} {words}" for key, words in MOVES.items() if arrangement[key]
    )


def headline_lines(facts: Facts, name_a: str = "A", name_b: str = "B") -> list[tuple[str, str]]:
    """What `conservation` found, as labels and their values."""
    names = {"a": name_a, "b": name_b}
    conserved = ", ".join(f"{amount(facts[side], 'conserved')} of {name}" for side, name in names.items())
    lines = [("Conserved", conserved + unknown_note(facts))]
    if skipped := not_searched(facts, name_a, name_b):
        lines.append(("Not searched", skipped))
    if facts["identity"] is not None:
        lines.append(
            ("Identity", f"{percent(facts['identity'])} of {facts['identity_of']} in the {facts['measured_on']}")
        )
    if facts["regions"]:
        order = facts["arrangement"]
        lines.append(("Order", f"{verdict(order['share_in_order']).lower()}; {rearrangements(order)}"))
    if genes := facts["genes"]:
        counts = [counted(genes["ortholog_pairs"], "ortholog pair")]
        # Genes that were placed by the other genome's say nothing of what only their own genome has.
        sides = [side for side in names if genes[side]["origin"] != PLACED]
        counts += [_unpaired_genes(genes[side], names[side]) for side in sides]
        lines.append(("Genes", "; ".join(counts)))
        changed = [_changed_genes(genes[side]["fates"], names[side]) for side in sides]
        if any(changed):
            lines.append(("Gene fates", "; ".join(filter(None, changed))))
    return lines


def gene_notes(facts: Facts, name_a: str, name_b: str) -> list[str]:
    """Say where `compare` got the genes of a genome that came without any."""
    notes = []
    for side, name, other in (("a", name_a, name_b), ("b", name_b, name_a)):
        genes = facts["genes"][side] if facts["genes"] else {"origin": GIVEN}
        if genes["origin"] != GIVEN:
            how = "predicted with Pyrodigal" if genes["origin"] == PREDICTED else f"placed by the proteins of {other}"
            notes.append(f"{name} came without genes: {genes['genes']:,} {how} are in genes_{side}.gff3.")
    return notes


def _unpaired_genes(genes: Facts, name: str) -> str:
    text = f"{genes['only_here']:,} of {genes['genes']:,} genes only in {name}"
    return f"{text}, and {genes['not_searched']:,} not searched" if genes["not_searched"] else text


def _changed_genes(fates: Facts, name: str) -> str:
    counts = ", ".join(f"{fates[fate]:,} {fate}" for fate in (DISRUPTED, PARTIAL, UNANNOTATED) if fates[fate])
    return f"of the genes of {name}, {counts} in the other" if counts else ""
