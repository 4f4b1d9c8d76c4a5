"""Where each gene of A comes to lie in B: rearrangements, then contigs."""

from itertools import pairwise
from typing import NamedTuple

from killick.core.errors import UsageError
from killick.simulate.dice import Dice
from killick.simulate.settings import Settings

REVERSAL, TRANSPOSITION, REVERSED_TRANSPOSITION = "reversal", "transposition", "reversed transposition"

# Of each equal share of the genome, a block takes at most a third, so that what moved is never in doubt.
_SHARE_PER_BLOCK = 3


class Slot(NamedTuple):
    """A gene of A by its number, and whether it has been turned round."""

    gene: int
    turned: bool


class Event(NamedTuple):
    """The `genes` move to before gene `target`."""

    kind: str
    genes: range
    target: int


def plan_events(dice: Dice, gene_count: int, settings: Settings) -> list[Event]:
    """In order along A. No two touch, and none lands inside another."""
    moves = [TRANSPOSITION] * settings.transpositions + [REVERSED_TRANSPOSITION] * settings.reversed_transpositions
    kinds = moves + [REVERSAL] * settings.reversals
    site_count = len(kinds) + len(moves)
    if kinds and gene_count < _SHARE_PER_BLOCK * (site_count + 1):
        raise UsageError(
            f"{gene_count:,} genes are too few for so many rearrangements; raise --length or ask for fewer."
        )
    sites = [gene_count * (number + 1) // (site_count + 1) for number in dice.order(site_count)]
    largest = gene_count // (site_count + 1) // _SHARE_PER_BLOCK
    events = []
    for number, kind in enumerate(kinds):
        size = dice.between((largest + 1) // 2, largest)
        first = sites[number] - size // 2
        events.append(
            Event(kind, range(first, first + size), first if kind == REVERSAL else sites[len(kinds) + number])
        )
    return sorted(events, key=lambda event: event.genes.start)


def rearranged(gene_count: int, events: list[Event]) -> list[Slot]:
    arriving = {event.target: event for event in events}
    moved = {gene for event in events for gene in event.genes}
    slots = []
    for gene in range(gene_count):
        if event := arriving.get(gene):
            block = [Slot(number, False) for number in event.genes]
            slots += block if event.kind == TRANSPOSITION else _turned(block)
        if gene not in moved:
            slots.append(Slot(gene, False))
    return slots


def fragmented(dice: Dice, slots: list[Slot], contigs: int) -> list[list[Slot]]:
    """Cut between genes, in any order and orientation."""
    if contigs == 1:
        return [slots]
    if contigs > len(slots):
        raise UsageError(f"{len(slots):,} genes are too few for {contigs:,} contigs; raise --length or ask for fewer.")
    cuts = sorted(1 + number for number in dice.order(len(slots) - 1)[: contigs - 1])
    pieces = [slots[start:end] for start, end in pairwise([0, *cuts, len(slots)])]
    return [_turned(pieces[number]) if dice.chance(0.5) else pieces[number] for number in dice.order(contigs)]


def _turned(slots: list[Slot]) -> list[Slot]:
    return [Slot(gene, not turned) for gene, turned in reversed(slots)]
