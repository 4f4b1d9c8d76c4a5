"""Where a gene of A lies in B, by the alignments that pair places one to one, and whether it can still be read there.

A place on the reverse strand is counted downwards from 0, so that every gene is read towards higher places.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.coding.exons import exons_as_read, main_transcript
from killick.genes.overlap import Numbers
from killick.genomes.genes import Gene, Genes
from killick.genomes.genome import UNKNOWN, Codes, Genome
from killick.genomes.texts import STOP, UNKNOWN_RESIDUE, residues_of_codons
from killick.genomes.transcripts import Location
from killick.synteny.one_to_one import one_to_one
from killick.tables.cigar import cut_at_gaps
from killick.tables.clipping import clipped
from killick.tables.matches import Matches, build_matches
from killick.tables.measures import covered
from killick.tables.order import COORDINATE_BITS, place_key

FRAMESHIFT, EARLY_STOP, INSERTION = "frameshift", "stop", "insertion"

# In bases. The parts of one gene lie at most so much further apart in B than in A: a prophage may be in between.
_LONGEST_INSERTION = 50_000
# In bases. A longer insertion breaks a gene whatever its frame, unless it may be an intron; hardly any is shorter.
_LONGEST_HARMLESS, _SHORTEST_INTRON = 600, 18
# The share of a gene that may be missing or out of frame: as much as its bases differ, since alignments end and slip
# the more, the further apart two genes are; but within these bounds.
_LEAST_SLACK, _MOST_SLACK = 0.03, 0.3
# An alignment may pass over a gene that was replaced. That leaves less than these shares of bases and residues alike.
_RELATED_BASES, _RELATED_RESIDUES = 0.6, 0.25
# In codons: an alignment's end or a misplaced gap can put so many out of frame.
_STRAY_CODONS = 4
_COMPLEMENTS = np.array([3, 2, 1, 0, UNKNOWN], np.uint8)


class Counterpart(NamedTuple):
    """A gene's place in B, the share of its bases that are `aligned` there, and any `damage` to its frame."""

    record: int
    place: Location
    aligned: float
    identity: float
    damage: str

    @property
    def is_whole(self) -> bool:
        return self.aligned >= 1 - _slack(self.identity)


class _Run(NamedTuple):
    """A gap-free stretch of a gene's exon: its `offset` in the spliced gene, and its first base in A and in B."""

    exon: int
    offset: int
    length: int
    first_a: int
    first_b: int
    record_b: int
    strand_b: int


@dataclass(frozen=True, eq=False)
class Projection:
    """`blocks` are gap-free, hardly overlap in A, and are in order along it. An unknown base is no damage."""

    blocks: Matches
    a: Genome
    b: Genome
    genetic_codes: tuple[int, int]
    may_have_introns: bool

    def counterpart(self, gene: Gene) -> Counterpart | None:
        """Give the place to which most of a gene is aligned, if any of it is aligned better than by chance."""
        record, transcript = self.a.catalog.numbers[gene.record], main_transcript(gene)
        exons = exons_as_read(gene)
        runs = _at_one_place(list(self._runs(record, exons)))
        if not runs:
            return None
        record_b, strand_b = runs[0].record_b, runs[0].strand_b
        in_a = [_bases(self.a, record, run.first_a, run.length, exons[run.exon].strand or 1) for run in runs]
        in_b = [_bases(self.b, record_b, run.first_b, run.length, strand_b) for run in runs]
        own, other = np.concatenate(in_a), np.concatenate(in_b)
        is_known = (own < UNKNOWN) & (other < UNKNOWN)
        identity = float(np.mean(own[is_known] == other[is_known])) if is_known.any() else 1.0
        if identity < _RELATED_BASES and self._same_residues(runs, own, other, transcript.phase) < _RELATED_RESIDUES:
            return None
        start, end = sorted(strand_b * edge for edge in (runs[0].first_b, runs[-1].first_b + runs[-1].length))
        damage = ""
        # The exons of a placed gene, which is partial at both ends, may run on into introns.
        is_doubtful = gene.is_pseudogene or (transcript.is_start_partial and transcript.is_end_partial)
        if transcript.exons and not is_doubtful and not self._has_stops(record, exons, transcript.phase):
            last_codon = transcript.length - 3
            damages = (self._damage(part, transcript.phase, last_codon, identity) for part in self._parts(runs))
            damage = next(filter(None, damages), "")
        aligned = min(len(own) / sum(exon.length for exon in exons), 1)
        return Counterpart(record_b, Location(start, end, strand_b), aligned, identity, damage)

    def is_site_empty(self, gene: Gene) -> bool:
        """Whether what lies on either side of a gene is joined in B, with no room for the gene in between."""
        blocks, middle = self.blocks, (gene.place.start + gene.place.end) // 2
        after = int(self._starts.searchsorted(self._key(self.a.catalog.numbers[gene.record], middle)))
        before = after - 1
        if before < 0 or after == len(blocks) or blocks["end_a"][before] > middle:
            return False
        if any(blocks[name][before] != blocks[name][after] for name in ("seq_a", "seq_b", "strand")):
            return False
        lower, higher = (after, before) if blocks["strand"][before] else (before, after)
        return bool(abs(blocks["start_b"][higher] - blocks["end_b"][lower]) < gene.place.length / 2)

    def aligned_shares(self, genes: Genes) -> NDArray[np.float64]:
        """The share of each gene that lies in any block."""
        exons = genes.exons
        bases = covered(self.blocks, "a").overlap(exons.record, exons.start, exons.end)
        return np.asarray(np.bincount(exons.gene, bases, len(genes)) / genes.lengths)

    @cached_property
    def _starts(self) -> Numbers:
        return place_key(self.blocks["seq_a"], self.blocks["start_a"])

    @cached_property
    def _ends(self) -> Numbers:
        return np.maximum.accumulate(place_key(self.blocks["seq_a"], self.blocks["end_a"]))

    @cached_property
    def _residues(self) -> Codes:
        """For either genome, the residue of each three bases as a number in base 5."""
        tables = np.full((2, 5, 5, 5), UNKNOWN_RESIDUE, np.uint8)
        for table, code in zip(tables, self.genetic_codes, strict=True):
            table[:UNKNOWN, :UNKNOWN, :UNKNOWN] = np.reshape(residues_of_codons(code), (4, 4, 4))
        return tables.reshape(2, -1)

    @staticmethod
    def _key(record: int, coordinate: int) -> int:
        return record << COORDINATE_BITS | coordinate

    def _runs(self, record: int, exons: tuple[Location, ...]) -> Iterator[_Run]:
        """The aligned stretches of a gene, in reading order."""
        offset = 0
        for number, exon in enumerate(exons):
            first = self._ends.searchsorted(self._key(record, exon.start), "right")
            rows = slice(first, self._starts.searchsorted(self._key(record, exon.end)))
            names = "start_a", "end_a", "seq_b", "start_b", "end_b", "strand"
            strand = exon.strand or 1
            blocks = list(zip(*(self.blocks[name][rows].tolist() for name in names), strict=True))
            for start_a, end_a, record_b, start_b, end_b, is_reverse in blocks[::strand]:
                start, end = max(start_a, exon.start), min(end_a, exon.end)
                if start >= end:
                    continue
                strand_b = -strand if is_reverse else strand
                block_a, block_b = start_a if strand > 0 else -end_a, start_b if strand_b > 0 else -end_b
                exon_a, first_a = (exon.start, start) if strand > 0 else (-exon.end, -end)
                first_b = block_b + first_a - block_a
                yield _Run(number, offset + first_a - exon_a, end - start, first_a, first_b, record_b, strand_b)
            offset += exon.length

    def _parts(self, runs: list[_Run]) -> list[list[_Run]]:
        """Divide runs into those that one reading frame should hold: at A's introns, and at what may be B's."""
        parts = [[runs[0]]]
        for before, run in pairwise(runs):
            if run.exon != before.exon or (self.may_have_introns and _inserted(before, run) >= _SHORTEST_INTRON):
                parts.append([])
            parts[-1].append(run)
        return parts

    def _same_residues(self, runs: list[_Run], own: Codes, other: Codes, phase: int) -> float:
        """The share of a gene's aligned codons that face one of the same residue, given both sides' aligned bases."""
        offsets = np.concatenate([np.arange(run.offset, run.offset + run.length) for run in runs])
        is_same = self._residues[0][_codons(own)] == self._residues[1][_codons(other)]
        return float(is_same[offsets[:-2] % 3 == phase].sum() * 3 / len(own))

    def _has_stops(self, record: int, exons: tuple[Location, ...], phase: int) -> bool:
        """Whether a gene is stopped in its own genome, as where RNA is edited or a stop is read through."""
        bases = bases_of(self.a, record, exons)
        return STOP in self._residues[0][_codons(bases[phase:-3])[::3]]

    def _damage(self, runs: list[_Run], phase: int, last_codon: int, identity: float) -> str:
        """Say what keeps B's best open reading frame from holding nearly all of the aligned codons."""
        if any(_inserted(before, run) > _LONGEST_HARMLESS for before, run in pairwise(runs)):
            return INSERTION
        first, stop = runs[0].first_b, runs[-1].first_b + runs[-1].length
        offsets = [np.arange((phase - run.offset) % 3, min(run.length - 2, last_codon - run.offset), 3) for run in runs]
        codons = np.concatenate([run.first_b - first + at for run, at in zip(runs, offsets, strict=True)])
        if not len(codons):
            return ""
        bases = _bases(self.b, runs[0].record_b, first, stop - first, runs[0].strand_b)
        is_stop = self._residues[1][_codons(bases)] == STOP
        stops_before = np.zeros(len(is_stop), np.int64)
        for frame in range(3):
            stops_before[frame::3] = np.cumsum(is_stop[frame::3])
        allowed = max(_slack(identity) * len(codons), _STRAY_CODONS)
        if len(codons) - np.bincount(codons % 3).max() > allowed:
            return FRAMESHIFT
        return EARLY_STOP if len(codons) - np.bincount(3 * stops_before[codons] + codons % 3).max() > allowed else ""


def projections(
    alignments: Matches, genomes: tuple[Genome, Genome], genetic_codes: tuple[int, int], may_have_introns: bool
) -> tuple[Projection, Projection]:
    """Give the projection of A onto B, and that of B onto A."""
    parts = one_to_one(alignments)
    blocks = cut_at_gaps(clipped(alignments, parts["row"], parts["start_a"], parts["end_a"]))
    del blocks["row"]
    swapped = {"strand": blocks["strand"]}
    for name in ("seq", "start", "end"):
        swapped |= {f"{name}_a": blocks[f"{name}_b"], f"{name}_b": blocks[f"{name}_a"]}
    (a, b), (code_a, code_b) = genomes, genetic_codes
    return (
        Projection(build_matches("anchors", a.catalog, b.catalog, blocks), a, b, (code_a, code_b), may_have_introns),
        Projection(build_matches("anchors", b.catalog, a.catalog, swapped), b, a, (code_b, code_a), may_have_introns),
    )


def _slack(identity: float) -> float:
    return min(max(1 - identity, _LEAST_SLACK), _MOST_SLACK)


def _inserted(before: _Run, after: _Run) -> int:
    """How many more bases lie between two runs in B than in A."""
    return (after.first_b - before.first_b) - (after.first_a - before.first_a)


def _at_one_place(runs: list[_Run]) -> list[_Run]:
    """Chain the runs that follow each other in B, and give the chain with the most bases."""
    chains: list[list[_Run]] = []
    for run in runs:
        for chain in chains:
            last = chain[-1]
            is_same_strand = (last.record_b, last.strand_b) == (run.record_b, run.strand_b)
            if (
                is_same_strand
                and run.first_b >= last.first_b + last.length
                and _inserted(last, run) <= _LONGEST_INSERTION
            ):
                chain.append(run)
                break
        else:
            chains.append([run])
    return max(chains, key=lambda chain: sum(run.length for run in chain), default=[])


def bases_of(genome: Genome, record: int, exons: tuple[Location, ...]) -> Codes:
    """The exons' bases as they are read. One of unknown strand is read forwards."""
    firsts = (-exon.end if exon.strand < 0 else exon.start for exon in exons)
    parts = zip(firsts, exons, strict=True)
    return np.concatenate([_bases(genome, record, first, exon.length, exon.strand or 1) for first, exon in parts])


def _bases(genome: Genome, record: int, first: int, length: int, strand: int) -> Codes:
    lowest = genome.starts[record] + (first if strand > 0 else -first - length)
    bases = genome.unmasked[lowest : lowest + length]
    return bases if strand > 0 else _COMPLEMENTS[bases[::-1]]


def _codons(bases: Codes) -> Codes:
    """The three bases from each base on, as a number in base 5."""
    return np.asarray(25 * bases[:-2] + 5 * bases[1:-1] + bases[2:], np.uint8)
