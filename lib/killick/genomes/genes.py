"""A genome's genes."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.errors import DataError, quoted, warn
from killick.core.input import examples
from killick.core.wording import counted
from killick.genomes.catalog import Catalog
from killick.genomes.constants import GENETIC_CODES

STRAND_SIGNS = {1: "+", -1: "-", 0: "."}


class Location(NamedTuple):
    """A stretch of a record, 0-based and half-open. The strand is 1, -1, or 0 when it is not known."""

    start: int
    end: int
    strand: int


class Gene(NamedTuple):
    """A gene and its coding exons.

    `place` runs from the first exon to the last, but never the long way round a circular record.
    """

    name: str
    record: str
    place: Location
    exons: tuple[Location, ...]
    line: int = 0
    product: str = ""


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
            if not _overhangs(gene.exons, length):
                problem = f"{quoted(gene.name)} lies beyond the end of {quoted(gene.record)} in {genome}"
                raise DataError(f"{self.source}, line {gene.line}: {problem}; give the annotation of that assembly.")
            fitted[number] = build_gene(gene.name, gene.record, gene.exons, gene.line, gene.product, length)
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


def prevailing_code(declared: Counter[str]) -> int | None:
    """The genetic code that most genes declare, so that a mitochondrion does not speak for the nucleus.

    `declared` counts each gene's transl_table, or "" for none.
    """
    commonest = max(declared, key=declared.__getitem__, default="")
    return next((code for code in GENETIC_CODES if str(code) == commonest), None)


def build_gene(
    name: str, record: str, exons: Sequence[Location], line: int = 0, product: str = "", circle: int = 0
) -> Gene:
    """Make a gene from exons in any order, which may overlap. `circle` is the length of a circular record."""
    if circle and _overhangs(exons, circle):
        exons = [half for exon in exons for half in _wrapped(exon, circle)]
    merged = _merged(exons)
    place = merged[0] if len(merged) == 1 else _place(merged, circle)
    return Gene(name or f"{record}:{place.start + 1}-{place.end}", record, place, tuple(merged), line, product)


def _overhangs(exons: Sequence[Location], length: int) -> bool:
    """Whether the exons start on a record of this length and run past its end, for at most one turn."""
    first, last = min(exon.start for exon in exons), max(exon.end for exon in exons)
    return first < length < last <= first + length


def _wrapped(exon: Location, circle: int) -> list[Location]:
    start, end, strand = exon
    halves = Location(start, min(end, circle), strand), Location(max(start - circle, 0), end - circle, strand)
    return [half for half in halves if half.start < half.end]


def _merged(exons: Sequence[Location]) -> list[Location]:
    merged: list[Location] = []
    for exon in sorted(exons, key=lambda exon: (exon.strand, exon.start)):
        if merged and merged[-1].strand == exon.strand and exon.start <= merged[-1].end:
            merged[-1] = merged[-1]._replace(end=max(exon.end, merged[-1].end))
        else:
            merged.append(exon)
    return merged


def _place(exons: list[Location], circle: int) -> Location:
    """The span of the longest run of exons that changes no strand and does not go the long way round."""
    runs = [[exons[0]]]
    for before, exon in pairwise(exons):
        is_long_way_round = circle > 0 and exon.start - before.end > circle / 2
        if exon.strand != before.strand or is_long_way_round:
            runs.append([])
        runs[-1].append(exon)
    longest = max(runs, key=lambda run: sum(exon.end - exon.start for exon in run))
    return Location(longest[0].start, longest[-1].end, longest[0].strand)
