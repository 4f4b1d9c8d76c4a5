"""Genome A at random, and genome B descended from it."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from killick.genes.pairs import HOMOLOG, ORTHOLOG, GenePairs
from killick.genomes.genes import Gene, Genes, Location, genes_of
from killick.simulate.dice import Dice
from killick.simulate.evolution import GENE_KINDS, GENETIC_CODE, Evolution, Letters, gene_bases
from killick.simulate.layout import Event, Slot, fragmented, plan_events, rearranged
from killick.simulate.settings import Settings, check

_FEWEST_CODONS, _MEAN_EXTRA_CODONS = 60, 220
_SHORTEST_FLANK, _MEAN_EXTRA_FLANK = 10, 55
_STRAND_CHANGE = 0.3
_PARALOG_DIVERGENCE = 1.5
_NO_FAMILY = -1
_LETTERS = np.frombuffer(b"ACGT", np.uint8)
_COMPLEMENT = str.maketrans("ACGT", "TGCA")


class SimulatedGenome(NamedTuple):
    sequences: dict[str, str]
    genes: Genes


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
    a: SimulatedGenome
    b: SimulatedGenome
    pairs: GenePairs
    rearrangements: list[Rearrangement]


class _Locus(NamedTuple):
    """A gene with the DNA on either side. Paralogs share a family."""

    before: Letters
    codons: Letters
    after: Letters
    strand: int
    kind: int
    family: int

    @property
    def size(self) -> int:
        return len(self.before) + 3 * (len(self.codons) + 2) + len(self.after)


class _Placed(NamedTuple):
    gene: Gene
    start: int
    end: int


def simulate(settings: Settings) -> Simulation:
    """The same settings always give the same genomes."""
    check(settings)
    dice = Dice(settings.seed)
    evolution = Evolution(dice, settings.gc, settings.divergence, settings.indels)
    loci_a = _ancestral_loci(dice, evolution, settings)
    events = plan_events(dice, len(loci_a), settings)
    contigs = fragmented(dice, rearranged(len(loci_a), events), settings.contigs)
    moved = {gene for event in events for gene in event.genes}
    loci_b = [
        _descendant(evolution, locus, is_replaced=number not in moved and dice.chance(settings.unshared))
        for number, locus in enumerate(loci_a)
    ]
    a, placed_a = _assembled("A", loci_a, [rearranged(len(loci_a), [])])
    b, placed_b = _assembled("B", loci_b, contigs)
    pairs = _true_pairs(loci_a, loci_b, placed_a, placed_b)
    return Simulation(a, b, pairs, _rearrangements(events, placed_a, placed_b))


def _ancestral_loci(dice: Dice, evolution: Evolution, settings: Settings) -> list[_Locus]:
    duplication = Evolution(dice, settings.gc, _PARALOG_DIVERGENCE, settings.indels)
    loci: list[_Locus] = []
    room, strand = settings.length, 1
    while True:
        strand = -strand if dice.chance(_STRAND_CHANGE) else strand
        before, after = (evolution.bases(_SHORTEST_FLANK + dice.waiting_time(_MEAN_EXTRA_FLANK)) for _ in range(2))
        if loci and dice.chance(settings.paralogs):
            parent = loci[dice.between(0, len(loci) - 1)]
            codons, kind, family = duplication.changed_codons(parent.codons, parent.kind), parent.kind, parent.family
        else:
            extra = dice.waiting_time(_MEAN_EXTRA_CODONS / 2) + dice.waiting_time(_MEAN_EXTRA_CODONS / 2)
            codons, kind, family = evolution.codons(_FEWEST_CODONS + extra), dice.between(0, GENE_KINDS - 1), len(loci)
        locus = _Locus(before, codons, after, strand, kind, family)
        if locus.size <= room:
            loci.append(locus)
            room -= locus.size
        elif loci:
            return [*loci[:-1], loci[-1]._replace(after=np.concatenate([loci[-1].after, evolution.bases(room)]))]


def _descendant(evolution: Evolution, locus: _Locus, is_replaced: bool) -> _Locus:
    locus = locus._replace(before=evolution.changed_bases(locus.before), after=evolution.changed_bases(locus.after))
    if is_replaced:
        return locus._replace(codons=evolution.codons(len(locus.codons)), family=_NO_FAMILY)
    return locus._replace(codons=evolution.changed_codons(locus.codons, locus.kind))


def _assembled(name: str, loci: list[_Locus], records: list[list[Slot]]) -> tuple[SimulatedGenome, dict[int, _Placed]]:
    sequences, placed = {}, dict[int, _Placed]()
    for number, slots in enumerate(records, 1):
        record = f"chr{name}" if len(records) == 1 else f"contig{number}"
        parts, start = [], 0
        for slot in slots:
            locus = loci[slot.gene]
            strand = -locus.strand if slot.turned else locus.strand
            first = start + len(locus.before if strand > 0 else locus.after)
            place = Location(first, first + locus.size - len(locus.before) - len(locus.after), strand)
            gene = Gene(f"{name}_{len(placed) + 1:04}", record, place, (place,), product="hypothetical protein")
            placed[slot.gene] = _Placed(gene, start, start + locus.size)
            parts.append(_spelled(locus, strand))
            start += locus.size
        sequences[record] = "".join(parts)
    genes = genes_of(f"genome {name}", [locus.gene for locus in placed.values()], GENETIC_CODE)
    return SimulatedGenome(sequences, genes), placed


def _spelled(locus: _Locus, strand: int) -> str:
    bases = np.concatenate([locus.before, gene_bases(locus.codons, stop=locus.kind), locus.after])
    letters: str = _LETTERS[bases].tobytes().decode()
    return letters if strand > 0 else letters.translate(_COMPLEMENT)[::-1]


def _true_pairs(
    loci_a: list[_Locus], loci_b: list[_Locus], placed_a: dict[int, _Placed], placed_b: dict[int, _Placed]
) -> GenePairs:
    members: dict[int, list[int]] = {}
    for number, locus in enumerate(loci_b):
        members.setdefault(locus.family, []).append(number)
    pairs = [(a, b) for a, locus in enumerate(loci_a) for b in members.get(locus.family, ())]
    return GenePairs(
        genes_of("the true pairs", [placed_a[a].gene for a, _ in pairs]),
        genes_of("the true pairs", [placed_b[b].gene for _, b in pairs]),
        [ORTHOLOG if a == b else HOMOLOG for a, b in pairs],
    )


def _rearrangements(
    events: list[Event], placed_a: dict[int, _Placed], placed_b: dict[int, _Placed]
) -> list[Rearrangement]:
    rows = []
    for number, event in enumerate(events, 1):
        for _, group in groupby(event.genes, lambda gene: placed_b[gene].gene.record):
            genes = list(group)
            a, b = [placed_a[gene] for gene in genes], [placed_b[gene] for gene in genes]
            strand = "+" if a[0].gene.place.strand == b[0].gene.place.strand else "-"
            rows.append(Rearrangement(number, event.kind, *_span(a), *_span(b), strand))
    return rows


def _span(loci: list[_Placed]) -> tuple[str, int, int]:
    return loci[0].gene.record, min(locus.start for locus in loci), max(locus.end for locus in loci)
