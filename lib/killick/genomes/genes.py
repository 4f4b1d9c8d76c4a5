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


class Piece(NamedTuple):
    """0-based and half-open. The strand is 1, -1, or 0 when it is not known."""

    start: int
    end: int
    strand: int


class Gene(NamedTuple):
    """`place` runs from the first to the last piece, but never the long way round a circular record."""

    name: str
    record: str
    place: Piece
    pieces: tuple[Piece, ...]
    line: int = 0
    product: str = ""


class Spans(NamedTuple):
    """Stretches as columns. `gene` and `record` are numbers into `Genes.genes` and `Genes.records`."""

    gene: NDArray[np.int64]
    record: NDArray[np.int64]
    start: NDArray[np.int64]
    end: NDArray[np.int64]
    strand: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Genes:
    """`source` names the file in messages. `genetic_code` is the one that most of the genes declare."""

    source: str
    genes: Sequence[Gene]
    records: list[str]
    genetic_code: int | None = None

    def __len__(self) -> int:
        return len(self.genes)

    def __getitem__(self, number: int) -> Gene:
        return self.genes[number]

    @cached_property
    def places(self) -> Spans:
        """One row a gene, to show where it is."""
        return self._spans((number, gene.place) for number, gene in enumerate(self.genes))

    @cached_property
    def pieces(self) -> Spans:
        """One row an exon, to find what overlaps a gene."""
        return self._spans((number, piece) for number, gene in enumerate(self.genes) for piece in gene.pieces)

    @cached_property
    def lengths(self) -> NDArray[np.int64]:
        """Without introns."""
        return np.bincount(self.pieces.gene, self.pieces.end - self.pieces.start, len(self)).astype(np.int64)

    def on(self, catalog: Catalog, genome: str, keep_strays: bool = False) -> "Genes":
        """With the catalog's record numbers. `genome` names the catalog in messages.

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
        if catalog.is_measured:
            if strays:
                where = f"{counted(len(stray_records), 'record')} that {genome} lacks ({examples(stray_records)})"
                warn(f"{self.source} has {len(strays):,} of its {len(self):,} genes on {where}.")
            genes = self._fitted(genes, dict(zip(catalog.ids, catalog.lengths.tolist(), strict=True)), genome)
        return replace(self, genes=genes, records=catalog.ids + stray_records if keep_strays else catalog.ids)

    def _fitted(self, genes: Sequence[Gene], lengths: dict[str, int], genome: str) -> list[Gene]:
        fitted, overhanging = list(genes), []
        for number, gene in enumerate(genes):
            length = lengths.get(gene.record)
            if length is None or all(piece.end <= length for piece in gene.pieces):
                continue
            if not _overhangs(gene.pieces, length):
                problem = f"{quoted(gene.name)} lies beyond the end of {quoted(gene.record)} in {genome}"
                raise DataError(f"{self.source}, line {gene.line}: {problem}; give the annotation of that assembly.")
            fitted[number] = build_gene(gene.name, gene.record, gene.pieces, gene.line, gene.product, length)
            overhanging.append(gene.name)
        if overhanging:
            count = counted(len(overhanging), "gene")
            warn(f"{self.source} has {count} past a record's end ({examples(overhanging)}), read as round a circle.")
        return fitted

    def _spans(self, pieces: Iterable[tuple[int, Piece]]) -> Spans:
        records = {name: number for number, name in enumerate(self.records)}
        rows = [(number, records[self.genes[number].record], *piece) for number, piece in pieces]
        return Spans(*np.array(rows, np.int64).reshape(-1, len(Spans._fields)).T.copy())


def genes_of(source: str, genes: Sequence[Gene], genetic_code: int | None = None) -> Genes:
    return Genes(source, genes, list(dict.fromkeys(gene.record for gene in genes)), genetic_code)


def prevailing_code(declared: Counter[str]) -> int | None:
    """From each gene's transl_table, or "" for none, so that a mitochondrion does not speak for the nucleus."""
    commonest = max(declared, key=declared.__getitem__, default="")
    return next((code for code in GENETIC_CODES if str(code) == commonest), None)


def build_gene(
    name: str, record: str, pieces: Sequence[Piece], line: int = 0, product: str = "", circle: int = 0
) -> Gene:
    """From pieces in any order, which may overlap. `circle` is the length of a record that is circular."""
    if circle and _overhangs(pieces, circle):
        pieces = [half for piece in pieces for half in _wrapped(piece, circle)]
    merged = _merged(pieces)
    place = merged[0] if len(merged) == 1 else _place(merged, circle)
    return Gene(name or f"{record}:{place.start + 1}-{place.end}", record, place, tuple(merged), line, product)


def _overhangs(pieces: Sequence[Piece], length: int) -> bool:
    first, last = min(piece.start for piece in pieces), max(piece.end for piece in pieces)
    return first < length < last <= first + length


def _wrapped(piece: Piece, circle: int) -> list[Piece]:
    start, end, strand = piece
    halves = Piece(start, min(end, circle), strand), Piece(max(start - circle, 0), end - circle, strand)
    return [half for half in halves if half.start < half.end]


def _merged(pieces: Sequence[Piece]) -> list[Piece]:
    merged: list[Piece] = []
    for piece in sorted(pieces, key=lambda piece: (piece.strand, piece.start)):
        if merged and merged[-1].strand == piece.strand and piece.start <= merged[-1].end:
            merged[-1] = merged[-1]._replace(end=max(piece.end, merged[-1].end))
        else:
            merged.append(piece)
    return merged


def _place(pieces: list[Piece], circle: int) -> Piece:
    """The span of the longest run of pieces that changes no strand and does not go the long way round."""
    runs = [[pieces[0]]]
    for before, piece in pairwise(pieces):
        if piece.strand != before.strand or 0 < circle < 2 * (piece.start - before.end):
            runs.append([])
        runs[-1].append(piece)
    longest = max(runs, key=lambda run: sum(piece.end - piece.start for piece in run))
    return Piece(longest[0].start, longest[-1].end, longest[0].strand)
