"""Laying the loci and their spacers end to end as a genome's records."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from killick.genomes.genes import Gene, Genes, genes_of
from killick.genomes.transcripts import Location
from killick.simulate.bulk import letters, reverse_complement
from killick.simulate.loci import Locus
from killick.simulate.rearrangements import OrientedGene
from killick.simulate.spacers import Spacers


class Placed(NamedTuple):
    """Where a gene lies, and the stretches of its record that its locus and its spacer take."""

    gene: Gene
    locus: Location
    spacer: Location


class Sequences(Mapping[str, str]):
    """Each record's letters, made when they are asked for. Only the latest record is held."""

    def __init__(
        self, side: str, records: dict[str, list[OrientedGene]], loci: list[Locus], spacers: Spacers | None
    ) -> None:
        self._side, self._records, self._loci, self._spacers = side, records, loci, spacers
        self._latest: dict[str, str] = {}

    def __len__(self) -> int:
        return len(self._records)

    def __iter__(self) -> Iterator[str]:
        return iter(self._records)

    def __getitem__(self, record: str) -> str:
        if record not in self._latest:
            self._latest = {record: "".join(self.pieces(record))}
        return self._latest[record]

    def pieces(self, record: str) -> Iterator[str]:
        """The record's letters, a gene and its spacer at a time."""
        for gene, is_reversed in self._records[record]:
            locus = self._loci[gene]
            bases = locus.bases().astype(np.uint8)
            bases = bases if locus.strand > 0 else reverse_complement(bases)
            if self._spacers:
                bases = np.concatenate([self._spacers.bases(gene, self._side), bases])
            yield letters(reverse_complement(bases) if is_reversed else bases)


class SimulatedGenome(NamedTuple):
    """`placed` is by the genes' numbers in A, but in this genome's own order."""

    sequences: Sequences
    genes: Genes
    lengths: dict[str, int]
    placed: dict[int, Placed]


def assembled(
    side: str, records: dict[str, list[OrientedGene]], loci: list[Locus], spacers: Spacers | None, genetic_code: int
) -> SimulatedGenome:
    """Work out where everything lies in genome `side`, without making its bases."""
    lengths, placed = {}, dict[int, Placed]()
    for record, order in records.items():
        start = 0
        for number, is_reversed in order:
            locus, direction = loci[number], -1 if is_reversed else 1
            spacer_length = spacers.length(number, side) if spacers else 0
            spacer_start, locus_start = (start + locus.size, start) if is_reversed else (start, start + spacer_length)
            spacer = Location(spacer_start, spacer_start + spacer_length, direction)
            whole = Location(locus_start, locus_start + locus.size, direction * locus.strand)
            head, tail = (len(locus.before), len(locus.after))[:: whole.strand]
            place = Location(whole.start + head, whole.end - tail, whole.strand)
            name = f"{side.upper()}_{len(placed) + 1:04}"
            gene = Gene(name, record, place, _exons(locus, place), product="hypothetical protein")
            placed[number] = Placed(gene, whole, spacer)
            start += spacer_length + locus.size
        lengths[record] = start
    genes = genes_of(f"genome {side.upper()}", [entry.gene for entry in placed.values()], genetic_code)
    return SimulatedGenome(Sequences(side, records, loci, spacers), genes, lengths, placed)


def _exons(locus: Locus, place: Location) -> tuple[Location, ...]:
    """A gene's exons, in order along its record."""
    if place.strand > 0:
        return tuple(Location(place.start + start, place.start + end, 1) for start, end in locus.exons)
    return tuple(Location(place.end - end, place.end - start, -1) for start, end in reversed(locus.exons))
