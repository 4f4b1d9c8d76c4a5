"""The headline facts in words, for the terminal and the report alike."""

from collections.abc import Mapping
from typing import Any

from killick.core.wording import bases, counted
from killick.synteny.gene_order import verdict

Facts = Mapping[str, Any]

MOVES = {
    "in_order": "in order",
    "inverted": "inverted",
    "moved": "moved",
    "translocated": "on another record",
}


def percent(share: float) -> str:
    """Write a share as a percentage, never rounded to all or to nothing unless it is."""
    if 0 < share < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= share < 1 else f"{100 * share:.1f}%"


def genome_size(facts: Facts) -> str:
    if facts["length"] is None:
        return "size unknown"
    return f"{bases(facts['length'])} in {counted(facts['records'], 'record')}"


def conserved(facts: Facts) -> str:
    share, size = facts["conserved_share"], bases(facts["conserved_bases"])
    return size if share is None else f"{percent(share)} ({size})"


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
    lines = [("Conserved", f"{conserved(facts['a'])} of {name_a}, {conserved(facts['b'])} of {name_b}")]
    if facts["identity"] is not None:
        lines.append(
            ("Identity", f"{percent(facts['identity'])} of {facts['identity_of']} in the {facts['measured_on']}")
        )
    if facts["regions"]:
        order = facts["arrangement"]
        lines.append(("Order", f"{verdict(order['share_in_order']).lower()}; {rearrangements(order)}"))
    if genes := facts["genes"]:
        alone = (
            f"{genes[side]['unpaired']:,} of {genes[side]['genes']:,} genes only in {name}"
            for side, name in (("a", name_a), ("b", name_b))
            if side in genes
        )
        lines.append(("Genes", "; ".join((counted(genes["ortholog_pairs"], "ortholog pair"), *alone))))
    return lines
