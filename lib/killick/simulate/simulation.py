"""Genome A at random, and genome B descended from it."""

import math
from itertools import groupby
from typing import NamedTuple

from killick.genes.pairs import HOMOLOG, ORTHOLOG, GenePairs
from killick.genomes.genes import genes_of
from killick.simulate.assembly import Placed, SimulatedGenome, assembled
from killick.simulate.evolution import Evolution
from killick.simulate.loci import Locus, ancestral_loci, descendant, with_young_copies
from killick.simulate.parameters import MAX_COMPACT_LENGTH, Settings, check
from killick.simulate.randomness import RandomStream
from killick.simulate.rearrangements import Event, OrientedGene, plan_chromosomes, plan_genome_b
from killick.simulate.spacers import Spacers

# In bases: about what a gene takes with its flanks, and the least that it takes with its spacer too.
_LOCUS_LENGTH, _LEAST_GENE_SPACING = 1000, 4000
# Genes with long introns take at most this share of what the repeats leave, so that some unique DNA lies between.
_MOST_IN_LOCI = 0.85


class Rearrangement(NamedTuple):
    """One row for each contig of B that holds part of the event."""

    event: int
    kind: str
    seq_a: str
    start_a: int
    end_a: int
    seq_b: str
    start_b: int
    end_b: int
    strand: str


class Simulation(NamedTuple):
    """Two genomes and the truth about them. `loci_b` and `spacers` know the true alignment."""

    a: SimulatedGenome
    b: SimulatedGenome
    pairs: GenePairs
    rearrangements: list[Rearrangement]
    loci_b: list[Locus]
    spacers: Spacers | None


def simulate(settings: Settings) -> Simulation:
    """Make two genomes and the truth about them. The same settings always give the same genomes."""
    check(settings)
    random = RandomStream(settings.seed)
    evolution = Evolution(random, settings.gc, settings.divergence, settings.indels, settings.genetic_code)
    in_loci = _bases_in_loci(settings)
    loci_a = ancestral_loci(random, evolution, settings, in_loci)
    chromosomes = plan_chromosomes(len(loci_a), settings.chromosomes)
    events, records_b = plan_genome_b(random, chromosomes, settings)
    moved = {gene for event in events for gene in event.genes}
    loci_b = [
        descendant(evolution, locus, is_replaced=number not in moved and random.chance(settings.unshared))
        for number, locus in enumerate(loci_a)
    ]
    loci_b = with_young_copies(random, settings, loci_b, moved)
    spacers = Spacers(settings, chromosomes, settings.length - in_loci) if in_loci < settings.length else None
    records_a = [[OrientedGene(gene, False) for gene in genes] for genes in chromosomes]
    a = assembled("a", _named(records_a, "chrA"), loci_a, spacers, settings.genetic_code)
    stem_b = "contig" if len(records_b) > len(records_a) else "chrB"
    b = assembled("b", _named(records_b, stem_b), loci_b, spacers, settings.genetic_code)
    pairs = _true_pairs(loci_a, loci_b, a.placed, b.placed)
    return Simulation(a, b, pairs, _rearrangements(events, a.placed, b.placed), loci_b, spacers)


def _bases_in_loci(settings: Settings) -> int:
    """The bases of A in genes and their flanks: all of a compact genome, and less the larger any other is."""
    if not (settings.repeats or settings.satellites or settings.length > MAX_COMPACT_LENGTH):
        return settings.length
    # This gives 100 Mb a gene for each 20 kb, and 3 Gb one for each 110 kb: 27,000, much as in a mammal.
    gene_spacing = max(2 * math.sqrt(settings.length), _LEAST_GENE_SPACING)
    locus_length = _LOCUS_LENGTH + settings.introns * settings.intron_length
    wanted = settings.length * locus_length / (gene_spacing + locus_length - _LOCUS_LENGTH)
    return int(min(wanted, _MOST_IN_LOCI * settings.length * (1 - settings.repeats - settings.satellites)))


def _named(records: list[list[OrientedGene]], stem: str) -> dict[str, list[OrientedGene]]:
    if len(records) == 1:
        return {stem: records[0]}
    return {f"{stem}{number}": record for number, record in enumerate(records, 1)}


def _true_pairs(
    loci_a: list[Locus], loci_b: list[Locus], placed_a: dict[int, Placed], placed_b: dict[int, Placed]
) -> GenePairs:
    members: dict[int, list[int]] = {}
    for number, locus in enumerate(loci_b):
        members.setdefault(locus.family, []).append(number)
    pairs = [(a, b) for a, locus in enumerate(loci_a) for b in members.get(locus.family, ())]
    return GenePairs(
        genes_of("the true pairs", [placed_a[a].gene for a, _ in pairs]),
        genes_of("the true pairs", [placed_b[b].gene for _, b in pairs]),
        [ORTHOLOG if a == b and not loci_b[b].is_copy else HOMOLOG for a, b in pairs],
    )


def _rearrangements(
    events: list[Event], placed_a: dict[int, Placed], placed_b: dict[int, Placed]
) -> list[Rearrangement]:
    rows = []
    for number, event in enumerate(events, 1):
        for _, group in groupby(event.genes, lambda gene: placed_b[gene].gene.record):
            genes = list(group)
            a, b = [placed_a[gene] for gene in genes], [placed_b[gene] for gene in genes]
            strand = "+" if a[0].gene.place.strand == b[0].gene.place.strand else "-"
            rows.append(Rearrangement(number, event.kind, *_span(a), *_span(b), strand))
    return rows


def _span(genes: list[Placed]) -> tuple[str, int, int]:
    """The stretch of a record that these genes take, with their flanks and spacers."""
    stretches = [stretch for placed in genes for stretch in (placed.locus, placed.spacer)]
    return genes[0].gene.record, min(stretch.start for stretch in stretches), max(stretch.end for stretch in stretches)
