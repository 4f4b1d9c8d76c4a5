"""Where each gene of A comes to lie in B: rearrangements, then contigs."""

from itertools import pairwise
from typing import NamedTuple

from killick.core.errors import UsageError
from killick.simulate.parameters import Settings
from killick.simulate.randomness import RandomStream

REVERSAL, TRANSPOSITION, REVERSED_TRANSPOSITION = "reversal", "transposition", "reversed transposition"

# Of each equal share of the genome, a block takes at most a third, so that what moved is never in doubt.
_SHARE_PER_BLOCK = 3


class OrientedGene(NamedTuple):
    """A gene of A by its number, and whether it lies on the other strand."""

    gene: int
    is_reversed: bool


class Event(NamedTuple):
    """The `genes` move to before gene `target`."""

    kind: str
    genes: range
    target: int


def plan_events(random: RandomStream, gene_count: int, settings: Settings) -> list[Event]:
    """Draw the rearrangements, in order along A. No two touch, and none lands inside another."""
    moves = [TRANSPOSITION] * settings.transpositions + [REVERSED_TRANSPOSITION] * settings.reversed_transpositions
    kinds = moves + [REVERSAL] * settings.reversals
    site_count = len(kinds) + len(moves)
    if kinds and gene_count < _SHARE_PER_BLOCK * (site_count + 1):
        raise UsageError(
            f"{gene_count:,} genes are too few for so many rearrangements; raise --length or ask for fewer."
        )
    sites = [gene_count * (number + 1) // (site_count + 1) for number in random.order(site_count)]
    largest = gene_count // (site_count + 1) // _SHARE_PER_BLOCK
    events = []
    for number, kind in enumerate(kinds):
        size = random.between((largest + 1) // 2, largest)
        first = sites[number] - size // 2
        events.append(
            Event(kind, range(first, first + size), first if kind == REVERSAL else sites[len(kinds) + number])
        )
    return sorted(events, key=lambda event: event.genes.start)


def rearranged(gene_count: int, events: list[Event]) -> list[OrientedGene]:
    """The order of the genes after the events."""
    arriving = {event.target: event for event in events}
    moved = {gene for event in events for gene in event.genes}
    order = []
    for gene in range(gene_count):
        if event := arriving.get(gene):
            block = [OrientedGene(number, False) for number in event.genes]
            order += block if event.kind == TRANSPOSITION else _reversed(block)
        if gene not in moved:
            order.append(OrientedGene(gene, False))
    return order


def fragmented(random: RandomStream, order: list[OrientedGene], contigs: int) -> list[list[OrientedGene]]:
    """Cut a genome between genes into contigs, in any order and orientation."""
    if contigs == 1:
        return [order]
    if contigs > len(order):
        raise UsageError(f"{len(order):,} genes are too few for {contigs:,} contigs; raise --length or ask for fewer.")
    cuts = sorted(1 + number for number in random.order(len(order) - 1)[: contigs - 1])
    pieces = [order[start:end] for start, end in pairwise([0, *cuts, len(order)])]
    return [_reversed(pieces[number]) if random.chance(0.5) else pieces[number] for number in random.order(contigs)]


def _reversed(order: list[OrientedGene]) -> list[OrientedGene]:
    return [OrientedGene(gene, not is_reversed) for gene, is_reversed in reversed(order)]
