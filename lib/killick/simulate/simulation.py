"""Genome A at random, and genome B descended from it."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from killick.genes.pairs import HOMOLOG, ORTHOLOG, GenePairs
from killick.genomes.genes import Gene, Genes, genes_of
from killick.genomes.transcripts import Location
from killick.simulate.evolution import CONSERVATION_LEVELS, GENETIC_CODE, Codes, Evolution, gene_bases
from killick.simulate.parameters import Settings, check
from killick.simulate.randomness import RandomStream
from killick.simulate.rearrangements import Event, OrientedGene, fragmented, plan_events, rearranged

# A gene averages 280 codons and a flank 65 bases, which gives a gene for each 1,000 bases, as in bacteria.
_FEWEST_CODONS, _MEAN_EXTRA_CODONS = 60, 220
_SHORTEST_FLANK, _MEAN_EXTRA_FLANK = 10, 55
# The chance that a gene lies on the other strand from the last, so that genes come in runs like operons.
_STRAND_CHANGE = 0.3
# Substitutions at a free site between paralogs: old enough that the ortholog is usually the closer.
_PARALOG_DIVERGENCE = 1.5
_NO_FAMILY = -1
_BASES = np.frombuffer(b"ACGT", np.uint8)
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

    before: Codes
    codons: Codes
    after: Codes
    strand: int
    level: int
    family: int

    @property
    def size(self) -> int:
        return len(self.before) + 3 * (len(self.codons) + 2) + len(self.after)


class _Placed(NamedTuple):
    gene: Gene
    start: int
    end: int


def simulate(settings: Settings) -> Simulation:
    """Make two genomes and the truth about them. The same settings always give the same genomes."""
    check(settings)
    random = RandomStream(settings.seed)
    evolution = Evolution(random, settings.gc, settings.divergence, settings.indels)
    loci_a = _ancestral_loci(random, evolution, settings)
    events = plan_events(random, len(loci_a), settings)
    contigs = fragmented(random, rearranged(len(loci_a), events), settings.contigs)
    moved = {gene for event in events for gene in event.genes}
    loci_b = [
        _descendant(evolution, locus, is_replaced=number not in moved and random.chance(settings.unshared))
        for number, locus in enumerate(loci_a)
    ]
    a, placed_a = _assembled("A", loci_a, [rearranged(len(loci_a), [])])
    b, placed_b = _assembled("B", loci_b, contigs)
    pairs = _true_pairs(loci_a, loci_b, placed_a, placed_b)
    return Simulation(a, b, pairs, _rearrangements(events, placed_a, placed_b))


def _ancestral_loci(random: RandomStream, evolution: Evolution, settings: Settings) -> list[_Locus]:
    duplication = Evolution(random, settings.gc, _PARALOG_DIVERGENCE, settings.indels)
    loci: list[_Locus] = []
    room, strand = settings.length, 1
    while True:
        strand = -strand if random.chance(_STRAND_CHANGE) else strand
        before, after = (evolution.bases(_SHORTEST_FLANK + random.waiting_time(_MEAN_EXTRA_FLANK)) for _ in range(2))
        if loci and random.chance(settings.paralogs):
            parent = loci[random.between(0, len(loci) - 1)]
            codons = duplication.changed_codons(parent.codons, parent.level)
            level, family = parent.level, parent.family
        else:
            extra = random.waiting_time(_MEAN_EXTRA_CODONS / 2) + random.waiting_time(_MEAN_EXTRA_CODONS / 2)
            codons = evolution.codons(_FEWEST_CODONS + extra)
            level, family = random.between(0, CONSERVATION_LEVELS - 1), len(loci)
        locus = _Locus(before, codons, after, strand, level, family)
        if locus.size <= room:
            loci.append(locus)
            room -= locus.size
        elif loci:
            return [*loci[:-1], loci[-1]._replace(after=np.concatenate([loci[-1].after, evolution.bases(room)]))]


def _descendant(evolution: Evolution, locus: _Locus, is_replaced: bool) -> _Locus:
    locus = locus._replace(before=evolution.changed_bases(locus.before), after=evolution.changed_bases(locus.after))
    if is_replaced:
        return locus._replace(codons=evolution.codons(len(locus.codons)), family=_NO_FAMILY)
    return locus._replace(codons=evolution.changed_codons(locus.codons, locus.level))


def _assembled(
    name: str, loci: list[_Locus], records: list[list[OrientedGene]]
) -> tuple[SimulatedGenome, dict[int, _Placed]]:
    sequences, placed = {}, dict[int, _Placed]()
    for number, order in enumerate(records, 1):
        record = f"chr{name}" if len(records) == 1 else f"contig{number}"
        parts, start = [], 0
        for oriented in order:
            locus = loci[oriented.gene]
            strand = -locus.strand if oriented.is_reversed else locus.strand
            first = start + len(locus.before if strand > 0 else locus.after)
            place = Location(first, first + locus.size - len(locus.before) - len(locus.after), strand)
            gene = Gene(f"{name}_{len(placed) + 1:04}", record, place, (place,), product="hypothetical protein")
            placed[oriented.gene] = _Placed(gene, start, start + locus.size)
            parts.append(_bases_of(locus, strand))
            start += locus.size
        sequences[record] = "".join(parts)
    genes = genes_of(f"genome {name}", [locus.gene for locus in placed.values()], GENETIC_CODE)
    return SimulatedGenome(sequences, genes), placed


def _bases_of(locus: _Locus, strand: int) -> str:
    bases = np.concatenate([locus.before, gene_bases(locus.codons, stop=locus.level), locus.after])
    letters: str = _BASES[bases].tobytes().decode()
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
