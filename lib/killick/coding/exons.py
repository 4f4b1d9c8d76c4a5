"""The coding exons of a genome's genes, laid end to end as they are read."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genomes.genes import Gene, Genes
from killick.genomes.texts import Places
from killick.genomes.transcripts import Location, Transcript

Numbers = NDArray[np.int64]


class CodingExons(NamedTuple):
    """One row an exon. Laid end to end, exon n takes the bases from `bounds[n]` to `bounds[n + 1]`."""

    gene: Numbers
    record: Numbers
    start: Numbers
    end: Numbers
    strand: Numbers

    @classmethod
    def of_frames(cls, frames: Places) -> "CodingExons":
        """Each reading frame as a gene of one exon."""
        strand = np.where(frames.reverse, -1, 1)
        return cls(np.arange(len(strand)), frames.record.astype(np.int64), frames.start, frames.end, strand)

    @property
    def bounds(self) -> Numbers:
        return np.append(0, np.cumsum(self.end - self.start))

    def first_bases(self, genes: Numbers) -> Numbers:
        """Where these genes begin among the exons laid end to end."""
        return self.bounds[np.searchsorted(self.gene, genes)]

    def in_genome(self, first: Numbers, length: Numbers) -> tuple[Numbers, Numbers]:
        """The exon, and the lowest base on its record, of stretches of the laid exons that lie within one each."""
        bounds = self.bounds
        exon = np.searchsorted(bounds, first, "right") - 1
        offset = first - bounds[exon]
        return exon, np.where(self.strand[exon] < 0, self.end[exon] - offset - length, self.start[exon] + offset)


def coding_exons(genes: Genes) -> CodingExons:
    """List the exons of each gene's `main_transcript`."""
    records = {name: number for number, name in enumerate(genes.records)}
    rows = [
        (number, records[gene.record], *exon)
        for number, gene in enumerate(genes.genes)
        for exon in main_transcript(gene).exons
    ]
    return CodingExons(*np.array(rows, np.int64).reshape(-1, len(CodingExons._fields)).T.copy())


def main_transcript(gene: Gene) -> Transcript:
    """The longest transcript; one with no exons if the gene is not coding, or its strand is not known."""
    if not gene.is_coding or not gene.place.strand:
        return Transcript(())
    return gene.transcripts[0] if gene.transcripts else Transcript(gene.exons[:: gene.place.strand])


def exons_as_read(gene: Gene) -> tuple[Location, ...]:
    """The coding exons in the order in which they are read, or all the exons of a gene that has none."""
    return main_transcript(gene).exons or gene.exons[:: gene.place.strand or 1]
