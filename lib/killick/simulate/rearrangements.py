"""Where each gene of A comes to lie in B: chromosomes, rearrangements within them, then contigs."""

from itertools import accumulate, pairwise
from typing import NamedTuple

from killick.core.errors import UsageError
from killick.simulate.parameters import Settings
from killick.simulate.randomness import RandomStream

REVERSAL, TRANSPOSITION, REVERSED_TRANSPOSITION = "reversal", "transposition", "reversed transposition"

# Of each equal share of the genome, a block takes at most a third, so that what moved is never in doubt.
_SHARE_PER_BLOCK = 3
# The first chromosome is this many times as long as the last, as in the human genome.
_LONGEST_TO_SHORTEST = 5


class OrientedGene(NamedTuple):
    """A gene of A by its number, and whether it lies on the other strand."""

    gene: int
    is_reversed: bool


class Event(NamedTuple):
    """The `genes` move to before gene `target`."""

    kind: str
    genes: range
    target: int


def plan_chromosomes(gene_count: int, count: int) -> list[range]:
    """The genes of each chromosome, from the longest to the shortest."""
    if count > gene_count:
        raise UsageError(
            f"{gene_count:,} genes are too few for {count:,} chromosomes; raise --length or ask for fewer."
        )
    weights = [count + (_LONGEST_TO_SHORTEST - 1) * (count - 1 - number) for number in range(count)]
    ends = accumulate(1 + share for share in divided(gene_count - count, weights))
    return [range(start, end) for start, end in pairwise([0, *ends])]


def plan_genome_b(
    random: RandomStream, chromosomes: list[range], settings: Settings
) -> tuple[list[Event], list[list[OrientedGene]]]:
    """Draw the rearrangements and B's records. Each chromosome gets its share of the events and of the contigs."""
    sizes = [len(genes) for genes in chromosomes]
    kinds = {
        TRANSPOSITION: divided(settings.transpositions, sizes),
        REVERSED_TRANSPOSITION: divided(settings.reversed_transpositions, sizes),
        REVERSAL: divided(settings.reversals, sizes),
    }
    breaks = divided(max(settings.contigs - len(chromosomes), 0), sizes)
    events, records = [], []
    for number, genes in enumerate(chromosomes):
        own = _events(random, genes, [kind for kind, counts in kinds.items() for _ in range(counts[number])])
        events += own
        records += _fragmented(random, _rearranged(genes, own), 1 + breaks[number])
    return events, records


def divided(total: int, weights: list[int]) -> list[int]:
    """Whole shares of `total`, in proportion to the weights."""
    whole = sum(weights)
    ends = [(total * reach + whole // 2) // whole for reach in accumulate(weights)]
    return [end - start for start, end in pairwise([0, *ends])]


def _events(random: RandomStream, genes: range, kinds: list[str]) -> list[Event]:
    """Draw events of these kinds, the reversals last. They come in order along A, and none touches another."""
    gene_count = len(genes)
    # A move needs a second site, to land on.
    site_count = 2 * len(kinds) - kinds.count(REVERSAL)
    if kinds and gene_count < _SHARE_PER_BLOCK * (site_count + 1):
        raise UsageError(
            f"{gene_count:,} genes are too few for so many rearrangements; raise --length or ask for fewer."
        )
    sites = [genes.start + gene_count * (number + 1) // (site_count + 1) for number in random.order(site_count)]
    largest = gene_count // (site_count + 1) // _SHARE_PER_BLOCK
    events = []
    for number, kind in enumerate(kinds):
        size = random.between((largest + 1) // 2, largest)
        first = sites[number] - size // 2
        events.append(
            Event(kind, range(first, first + size), first if kind == REVERSAL else sites[len(kinds) + number])
        )
    return sorted(events, key=lambda event: event.genes.start)


def _rearranged(genes: range, events: list[Event]) -> list[OrientedGene]:
    """The order of the genes after the events."""
    arriving = {event.target: event for event in events}
    moved = {gene for event in events for gene in event.genes}
    order = []
    for gene in genes:
        if event := arriving.get(gene):
            block = [OrientedGene(number, False) for number in event.genes]
            order += block if event.kind == TRANSPOSITION else _reversed(block)
        if gene not in moved:
            order.append(OrientedGene(gene, False))
    return order


def _fragmented(random: RandomStream, order: list[OrientedGene], contigs: int) -> list[list[OrientedGene]]:
    """Cut a chromosome between genes into contigs, in any order and orientation."""
    if contigs == 1:
        return [order]
    if contigs > len(order):
        raise UsageError(f"{len(order):,} genes are too few for {contigs:,} contigs; raise --length or ask for fewer.")
    cuts = sorted(1 + number for number in random.order(len(order) - 1)[: contigs - 1])
    pieces = [order[start:end] for start, end in pairwise([0, *cuts, len(order)])]
    return [_reversed(pieces[number]) if random.chance(0.5) else pieces[number] for number in random.order(contigs)]


def _reversed(order: list[OrientedGene]) -> list[OrientedGene]:
    return [OrientedGene(gene, not is_reversed) for gene, is_reversed in reversed(order)]
