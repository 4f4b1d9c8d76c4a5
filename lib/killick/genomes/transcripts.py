"""Transcripts: a protein's coding exons in reading order, and the geometry of those."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple


class Location(NamedTuple):
    """A stretch of a record, 0-based and half-open. The strand is 1, -1, or 0 when it is not known."""

    start: int
    end: int
    strand: int

    @property
    def length(self) -> int:
        return self.end - self.start

    def contains(self, other: "Location") -> bool:
        return self.start <= other.start and other.end <= self.end

    def overlap(self, other: "Location") -> int:
        """Count the bases that both cover, on whichever strand."""
        return max(min(self.end, other.end) - max(self.start, other.start), 0)


class Transcript(NamedTuple):
    """The coding part of one isoform, with its stop codon if the file gives that.

    To translate it, join the `exons` in their order, each on its own strand, and skip `phase` bases. Exons overlap
    where the ribosome slips back. The start (5') or end (3') is partial where the file says that the protein goes on.
    `genetic_code` is None unless the file states it.
    """

    exons: tuple[Location, ...]
    phase: int = 0
    is_start_partial: bool = False
    is_end_partial: bool = False
    genetic_code: int | None = None

    @property
    def length(self) -> int:
        return sum(exon.end - exon.start for exon in self.exons)


def in_strand_order(exons: Iterable[Location]) -> list[Location]:
    """Sort the exons of one strand as they are read on a linear record."""
    ordered = sorted(exons)
    return ordered[::-1] if ordered[0].strand < 0 else ordered


def gap_between(before: Location, after: Location) -> int:
    """The bases from one exon on to the next, along its strand; below 0 if the next starts further back."""
    return before.start - after.end if before.strand < 0 else after.start - before.end


def joined(exons: Iterable[Location]) -> tuple[Location, ...]:
    """Make one exon of those that follow each other with no intron."""
    result: list[Location] = []
    for exon in exons:
        if result and result[-1].strand == exon.strand and gap_between(result[-1], exon) == 0:
            exon = hull([result.pop(), exon])
        result.append(exon)
    return tuple(result)


def hull(locations: Sequence[Location]) -> Location:
    """The stretch from the lowest base to the highest, on the strand of the first location."""
    starts, ends, strands = zip(*locations, strict=True)
    return Location(min(starts), max(ends), strands[0])


def overhangs(exons: Sequence[Location], length: int) -> bool:
    """Whether the exons start on a record of this length and run past its end, for at most one turn."""
    first, last, _ = hull(exons)
    return first < length < last <= first + length


def wrapped(transcript: Transcript, length: int) -> Transcript:
    """Carry what lies past the end of a circle of this length round to its start."""
    exons = []
    for start, end, strand in transcript.exons:
        halves = [Location(start, min(end, length), strand), Location(max(start - length, 0), end - length, strand)]
        if strand < 0:
            halves.reverse()
        exons += [half for half in halves if half.length > 0]
    return transcript._replace(exons=tuple(exons))


def place_of(transcript: Transcript) -> Location:
    """The stretch of the longest run of exons that neither crosses an origin nor is spliced in trans."""
    if len(transcript.exons) == 1:
        return transcript.exons[0]
    runs = [[transcript.exons[0]]]
    for before, exon in pairwise(transcript.exons):
        goes_on = exon.end <= before.end if exon.strand < 0 else exon.start >= before.start
        if exon.strand != before.strand or not goes_on:
            runs.append([])
        runs[-1].append(exon)
    return hull(runs[0] if len(runs) == 1 else max(runs, key=lambda run: sum(exon.length for exon in run)))
