"""A genome's genes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.errors import DataError, quoted, warn
from killick.core.input import examples
from killick.core.wording import counted
from killick.genomes.catalog import Catalog
from killick.genomes.constants import GENETIC_CODES
from killick.genomes.transcripts import Location, Transcript, hull, overhangs, place_of, wrapped

STRAND_SIGNS = {1: "+", -1: "-", 0: "."}
_CODES_BY_NAME = {str(code): code for code in GENETIC_CODES}


class Gene(NamedTuple):
    """A gene: its isoforms' `transcripts`, longest first, and the `exons` that are their union.

    `place` runs from the first exon to the last, but for a gene across an origin, or spliced in trans, it is the
    longest part. A gene that `is_coding` can be translated; one from a file without CDS cannot.
    """

    name: str
    record: str
    place: Location
    exons: tuple[Location, ...]
    line: int = 0
    product: str = ""
    transcripts: tuple[Transcript, ...] = ()
    is_pseudogene: bool = False
    is_coding: bool = True


class Locations(NamedTuple):
    """Many locations, as columns. `gene` and `record` are numbers into `Genes.genes` and `Genes.records`."""

    gene: NDArray[np.int64]
    record: NDArray[np.int64]
    start: NDArray[np.int64]
    end: NDArray[np.int64]
    strand: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Genes:
    """A genome's genes. `source` names their file in messages; `genetic_code` is the one that most declare."""

    source: str
    genes: Sequence[Gene]
    records: list[str]
    genetic_code: int | None = None

    def __len__(self) -> int:
        return len(self.genes)

    def __getitem__(self, number: int) -> Gene:
        return self.genes[number]

    @cached_property
    def places(self) -> Locations:
        """One row a gene, to show where it is."""
        return self._columns((number, gene.place) for number, gene in enumerate(self.genes))

    @cached_property
    def exons(self) -> Locations:
        """One row an exon, to find what overlaps a gene."""
        return self._columns((number, exon) for number, gene in enumerate(self.genes) for exon in gene.exons)

    @cached_property
    def lengths(self) -> NDArray[np.int64]:
        """Each gene's number of bases, without its introns."""
        return np.bincount(self.exons.gene, self.exons.end - self.exons.start, len(self)).astype(np.int64)

    def on(self, catalog: Catalog, genome: str, keep_strays: bool = False) -> "Genes":
        """Give the genes the catalog's record numbers, and check that they fit. `genome` names it in messages.

        Genes on other records are left out, or under `keep_strays` have their records numbered after the catalog's.
        """
        if self.records is catalog.ids:
            return self
        strays = [gene for gene in self.genes if gene.record not in catalog.numbers]
        stray_records = list(dict.fromkeys(gene.record for gene in strays))
        if strays and len(strays) == len(self) and len(catalog):
            raise DataError(
                f"No record id in {self.source} ({examples(stray_records)}) is one of {genome} "
                f"({examples(catalog.ids)}); give that genome's own annotation, or make the ids agree."
            )
        genes = self.genes if keep_strays else [gene for gene in self.genes if gene.record in catalog.numbers]
        records = catalog.ids + stray_records if keep_strays else catalog.ids
        if catalog.is_measured:
            if strays:
                where = f"{counted(len(stray_records), 'record')} that {genome} lacks ({examples(stray_records)})"
                warn(f"{self.source} has {len(strays):,} of its {len(self):,} genes on {where}.")
            genes = self._fitted(genes, dict(zip(catalog.ids, catalog.lengths.tolist(), strict=True)), genome)
        return replace(self, genes=genes, records=records)

    def _fitted(self, genes: Sequence[Gene], lengths: dict[str, int], genome: str) -> list[Gene]:
        """Wrap the genes that pass a record's end round it, and refuse those that lie beyond it."""
        fitted, overhanging = list(genes), []
        for number, gene in enumerate(genes):
            length = lengths.get(gene.record)
            if length is None or all(exon.end <= length for exon in gene.exons):
                continue
            if not overhangs(gene.exons, length):
                problem = f"{quoted(gene.name)} lies beyond the end of {quoted(gene.record)} in {genome}"
                raise DataError(f"{self.source}, line {gene.line}: {problem}; give the annotation of that assembly.")
            fitted[number] = _wrapped_gene(gene, length)
            overhanging.append(gene.name)
        if overhanging:
            count = counted(len(overhanging), "gene")
            warn(f"{self.source} has {count} past a record's end ({examples(overhanging)}), read as round a circle.")
        return fitted

    def _columns(self, exons: Iterable[tuple[int, Location]]) -> Locations:
        records = {name: number for number, name in enumerate(self.records)}
        rows = [(number, records[self.genes[number].record], *exon) for number, exon in exons]
        return Locations(*np.array(rows, np.int64).reshape(-1, len(Locations._fields)).T.copy())


def genes_of(source: str, genes: Sequence[Gene], genetic_code: int | None = None) -> Genes:
    return Genes(source, genes, list(dict.fromkeys(gene.record for gene in genes)), genetic_code)


def stated_code(transl_table: str) -> int | None:
    """The genetic code that a file's transl_table names, if it names one."""
    return _CODES_BY_NAME.get(transl_table)


def gene_of(name: str, record: str, transcripts: Sequence[Transcript]) -> Gene:
    """Make a gene of its isoforms, the longest first. One with no name is called by its place."""
    place = place_of(transcripts[0])
    exons = transcripts[0].exons
    if len(transcripts) > 1:
        others = map(place_of, transcripts[1:])
        place = hull([place, *(other for other in others if other.strand == place.strand and other.overlap(place))])
        exons = tuple({exon for transcript in transcripts for exon in transcript.exons})
    name = name or f"{record}:{place.start + 1}-{place.end}"
    return Gene(name, record, place, _merged(exons), transcripts=tuple(transcripts))


def _wrapped_gene(gene: Gene, length: int) -> Gene:
    shape = gene_of(
        gene.name, gene.record, [wrapped(each, length) for each in gene.transcripts or [Transcript(gene.exons)]]
    )
    return gene._replace(place=shape.place, exons=shape.exons, transcripts=shape.transcripts)


def _merged(exons: tuple[Location, ...]) -> tuple[Location, ...]:
    """The union of the exons, on each strand by itself."""
    if len(exons) == 1:
        return exons
    merged: list[Location] = []
    for exon in sorted(exons, key=lambda exon: (exon.strand, exon.start)):
        if merged and merged[-1].strand == exon.strand and exon.start <= merged[-1].end:
            merged[-1] = merged[-1]._replace(end=max(exon.end, merged[-1].end))
        else:
            merged.append(exon)
    return tuple(merged)
