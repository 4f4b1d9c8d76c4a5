"""Everything that a picture shows, gathered and laid out."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from killick.core.errors import DataError, quoted
from killick.genes.pairs import ABSENT, DISRUPTED, NOT_SEARCHED, PARTIAL
from killick.genomes.catalog import Catalog
from killick.report.differences import Differences
from killick.report.figures.axes import Axis, arrange
from killick.report.figures.choices import MOST_NOISE
from killick.report.figures.marks import MOST_MARKS, Marks, events_to_mark, placed_marks
from killick.report.figures.zoom import ZoomRange, counterpart, cropped, parse_range
from killick.report.gene_partners import Annotation
from killick.synteny.blocks import min_block_length
from killick.synteny.one_to_one import one_to_one
from killick.synteny.rearrangements.events import NO_EVENTS, Events
from killick.tables.cigar import cut_at_gaps
from killick.tables.columns import PLACE_COLUMNS
from killick.tables.intervals import Intervals
from killick.tables.matches import Column, Matches
from killick.tables.measures import covered, identities, spans
from killick.tables.not_searched import not_searched

# An alignment is drawn as a straight line, so it is cut wherever a gap would pull that line aside.
_VISIBLE_GAP = 50  # bases
# The fates behind the last three columns of `PlacedGenes`.
_MARKED_FATES = (ABSENT,), (DISRUPTED, PARTIAL), (NOT_SEARCHED,)


class PlacedGenes(NamedTuple):
    """The genes that lie on an axis: their numbers in the annotation, and their places on it."""

    number: Column
    start: Column
    end: Column
    leftward: Column
    only_here: Column
    broken: Column
    not_searched: Column


@dataclass(frozen=True, eq=False)
class Scene:
    """What a figure draws.

    `rows` are the kept rows of `table` as straight lines, and `noise` the lines to draw in grey beneath them.
    `differences` is None unless the table is of alignments whose bases are known.
    """

    table: Matches
    rows: Matches
    noise: Matches
    x: Axis
    y: Axis
    name_a: str
    name_b: str
    annotation: Annotation
    differences: Differences | None
    marks_events: bool

    @property
    def drawn(self) -> int:
        """How many of the table's rows are in the picture."""
        return int(np.count_nonzero(np.diff(self.rows["row"], prepend=-1)))

    @cached_property
    def one_to_one(self) -> Matches:
        """The parts of the lines that pair places one to one; `row` is the number of the line."""
        return one_to_one(self.rows)

    @cached_property
    def best(self) -> Column:
        """A mask of the lines of which half, or enough for a synteny block, is one to one."""
        parts = self.one_to_one
        paired = np.bincount(parts["row"], spans(parts, "a"), len(self.rows))
        enough: Column = paired >= np.minimum(spans(self.rows, "a") / 2, min_block_length(parts.a, parts.b))
        return enough

    @cached_property
    def secondary(self) -> Column:
        """A mask of the lines to draw pale: alignments of a stretch of B that has a better one.

        A table from elsewhere may call every row primary, so those that lost their stretch of B are pale too.
        """
        rows = self.rows
        if "cigar" not in self.table or "block" in self.table:
            return np.zeros(len(rows), bool)
        taken = covered(self.one_to_one, "b").overlap(rows["seq_b"], rows["start_b"], rows["end_b"])
        pale: Column = 2 * taken > spans(rows, "b")
        pale |= ~rows["primary"]
        return pale & ~self.best

    @cached_property
    def events(self) -> Events:
        """The rearrangements that the figures may mark."""
        return events_to_mark(self.table, self.differences) if self.marks_events else NO_EVENTS

    @cached_property
    def marks(self) -> Marks:
        return placed_marks(self.events, self.x, self.y, MOST_MARKS)

    @property
    def shows_not_searched(self) -> bool:
        return any(len(stretches) for stretches in self.not_searched.values())

    @cached_property
    def not_searched(self) -> dict[str, Intervals]:
        """For each side, what was not searched, as places on its axis (which is record 0)."""
        placed = {}
        for side in "ab":
            axis, skipped = self.axis(side), not_searched(self.table, side)
            skipped = skipped.take(axis.offsets[skipped.record] >= 0)
            edges = np.sort([axis.place(skipped.record, edge) for edge in (skipped.start, skipped.end)], axis=0)
            placed[side] = Intervals.of(np.zeros(len(skipped)), *edges.clip(axis.start, axis.end))
        return placed

    @property
    def shows_broken_genes(self) -> bool:
        return any(self.placed_genes(side).broken.any() for side in "ab")

    def names(self, side: str) -> tuple[str, str]:
        """The name of the genome on this side, and the other's."""
        return (self.name_a, self.name_b) if side == "a" else (self.name_b, self.name_a)

    def axis(self, side: str) -> Axis:
        return self.x if side == "a" else self.y

    def placed_genes(self, side: str) -> PlacedGenes:
        if side not in self.annotation.genes:
            return PlacedGenes(*np.zeros((3, 0), np.int64), *np.zeros((4, 0), bool))
        axis, places = self.axis(side), self.annotation.genes[side].places
        records = self.annotation.records(side, axis.catalog)
        number = np.flatnonzero(np.append(axis.offsets, -1)[records] >= 0)
        start, end = np.sort([axis.place(records[number], edge[number]) for edge in (places.start, places.end)], axis=0)
        leftward = (places.strand[number] < 0) != axis.flipped[records[number]]
        marks = (self.annotation.have_fate(side, *fates)[number] for fates in _MARKED_FATES)
        visible = (start < axis.end) & (end > axis.start)
        return PlacedGenes(*(column[visible] for column in (number, start, end, leftward, *marks)))


def build_scene(
    table: Matches,
    *,
    background: Matches | None = None,
    annotation: Annotation | None = None,
    differences: Differences | None = None,
    name_a: str | None = None,
    name_b: str | None = None,
    order: str = "auto",
    unmatched: str = "auto",
    no_events: bool = False,
    region_a: str | None = None,
    region_b: str | None = None,
) -> Scene:
    """Lay a table out for drawing. `background` is the table from which it was selected."""
    if background is not None:
        table, background = _on_common_records(table, background)
    else:
        background = table.take(table["noise"] if "noise" in table else slice(0))
    if not (region_a or region_b):
        background = background.thinned(MOST_NOISE)
    rows, noise = _as_lines(table.kept()), _as_lines(background)
    regions = {"a": region_a, "b": region_b}
    ranges = _with_counterpart(rows, {side: parse_range(text, table, side) for side, text in regions.items() if text})
    for side, zoom in ranges.items():
        rows, noise = cropped(rows, side, zoom), cropped(noise, side, zoom)
    x, y = arrange(rows, "file" if ranges else order, unmatched)
    if "a" in ranges:
        x = ranges["a"].axis(table.a)
    if "b" in ranges:
        y = ranges["b"].axis(table.b)
    noise = noise.take((x.offsets[noise["seq_a"]] >= 0) & (y.offsets[noise["seq_b"]] >= 0))
    names = name_a or "Genome A", name_b or "Genome B"
    return Scene(table, rows, noise, x, y, *names, annotation or Annotation(), differences, not no_events)


def _as_lines(matches: Matches) -> Matches:
    """Cut the rows at their long gaps. Each line has its `row`, that row's identity and its share of the weight."""
    found = cut_at_gaps(matches, _VISIBLE_GAP)
    row = found["row"]
    columns = {name: found[name] for name in (*PLACE_COLUMNS, "row")}
    columns |= {name: matches[name][row] for name in ("cluster", "block", "primary") if name in matches}
    share = (found["end_a"] - found["start_a"]) / spans(matches, "a")[row]
    columns["weight"] = np.ceil(matches["weight"][row] * share).astype(np.int64)
    return replace(matches, columns={**columns, "identity": identities(matches)[row]})


def _with_counterpart(rows: Matches, given: dict[str, ZoomRange]) -> dict[str, ZoomRange]:
    """Given a range in one genome only, add the range that matches it in the other."""
    if len(given) != 1:
        return given
    ((side, zoom),) = given.items()
    other = "b" if side == "a" else "a"
    found = counterpart(cropped(rows, side, zoom), other, zoom.end - zoom.start)
    return given if found is None else {**given, other: found}


def _on_common_records(table: Matches, background: Matches) -> tuple[Matches, Matches]:
    """Both tables with the same catalogs; refused if they are about different genomes."""
    for side in "ab":
        try:
            common = _common_catalog(getattr(table, side), getattr(background, side))
        except LookupError as error:
            problem = f"{background.source} and {table.source} differ in record {quoted(error.args[0])}"
            raise DataError(f"{problem} of genome {side.upper()}; give two tables of one comparison.") from None
        table, background = (_renumbered(matches, side, common) for matches in (table, background))
    return table, background


def _common_catalog(first: Catalog, second: Catalog) -> Catalog:
    """The records of both catalogs. Raises `LookupError` with the name of one on which they disagree."""
    if first is second:
        return first
    full, other = sorted((first, second), key=lambda catalog: (not catalog.is_measured, -len(catalog)))
    lengths = dict(zip(full.ids, full.lengths.tolist(), strict=True))
    for number, (name, length) in enumerate(zip(other.ids, other.lengths.tolist(), strict=True)):
        if full.checksums is None:
            lengths[name] = max(length, lengths.get(name, 0))
        elif length > lengths.get(name, -1):
            raise LookupError(name)
        elif other.checksums is not None:
            checksums = {full.checksums[full.numbers[name]], other.checksums[number]} - {""}
            if length != lengths[name] or len(checksums) > 1:
                raise LookupError(name)
    return full if full.is_measured else Catalog(list(lengths), np.array(list(lengths.values()), np.int64), None)


def _renumbered(matches: Matches, side: str, catalog: Catalog) -> Matches:
    numbers = np.array([catalog.numbers[name] for name in getattr(matches, side).ids], np.int32)
    columns = {**matches.columns, f"seq_{side}": numbers[matches[f"seq_{side}"]]}
    a, b = (catalog, matches.b) if side == "a" else (matches.a, catalog)
    skipped = dict(zip("ab", matches.not_searched, strict=True))
    skipped[side] = skipped[side].renumbered(numbers)
    return replace(matches, a=a, b=b, columns=columns, not_searched=(skipped["a"], skipped["b"]))
