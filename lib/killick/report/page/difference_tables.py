"""The report's tables of rearrangements and of the genes that variants hit."""

from collections.abc import Iterable

import numpy as np

from killick.formats.rearrangements import rearrangement_columns
from killick.report.differences import Differences
from killick.report.figures.scene import Scene
from killick.report.page.listing import Heading, Table, count_texts, place_text, table_of
from killick.variants.counts import DISRUPTING, PROTEIN_CHANGING, VariantCounts
from killick.variants.effects import EFFECTS

# Genes named in one cell.
_MOST_NAMES = 4


def difference_tables(scene: Scene, differences: Differences, most_rows: int) -> list[Table]:
    hit = [_genes_hit(differences.variants, most_rows)] if differences.variants and differences.variants.genes else []
    return [*hit, _events(scene, differences, most_rows)]


def _events(scene: Scene, differences: Differences, most_rows: int) -> Table:
    every, table = differences.events, differences.alignments
    events = every.take(np.argsort(-every.lengths, kind="stable")[:most_rows])
    cells = {name: cell.tolist() for name, cell in rearrangement_columns(events, table, scene.annotation.genes).items()}
    columns: dict[Heading, Iterable[str]] = {Heading("Event"): cells["kind"]}
    for side in "ab":
        places = (cells[f"{name}_{side}"] for name in ("seq", "start", "end"))
        columns[Heading(f"Place in {side.upper()}", side)] = map(_stretch_or_point, *places)
    columns[Heading("Length", "number")] = count_texts(cells["length"])
    for side in scene.annotation.genes:
        columns[Heading(f"Genes of {side.upper()}", "prose")] = map(_some_names, cells[f"genes_{side}"])
    caption = f"What {scene.name_b} has done to {scene.name_a}, longest first."
    has_unknown = any(
        catalog.unknown_bases is not None and catalog.unknown_bases.any() for catalog in (table.a, table.b)
    )
    if has_unknown and not differences.are_whole:
        caption += " This page was made without the genomes, so a gap of N may pass for an event."
    rest = "'killick call-rearrangements' writes them all."
    return table_of("events", "Rearrangements", caption, columns, len(every.kind), rest)


def _genes_hit(counts: VariantCounts, most_rows: int) -> Table:
    disrupting, changing = counts.by_gene_with(DISRUPTING), counts.by_gene_with(PROTEIN_CHANGING)
    every = np.flatnonzero(counts.by_gene.any(axis=1))
    numbers = every[np.lexsort((changing[every] == 0, disrupting[every] == 0))][:most_rows]
    genes = [counts.genes[number] for number in numbers.tolist()] if counts.genes else []
    gravest = (counts.by_gene[numbers] > 0).argmax(axis=1)
    columns: dict[Heading, Iterable[str]] = {
        Heading("Gene"): (gene.name for gene in genes),
        Heading("Place in A", "a"): (place_text(gene.record, *gene.place[:2]) for gene in genes),
        Heading("Gravest effect"): (EFFECTS[effect].replace("_", " ") for effect in gravest.tolist()),
        Heading("Variants", "number"): count_texts(counts.by_gene[numbers].sum(axis=1).tolist()),
        Heading("Changing the protein", "number"): count_texts(changing[numbers].tolist()),
    }
    if any(gene.product for gene in genes):
        columns[Heading("Product", "prose")] = (gene.product for gene in genes)
    caption = "The genes of A with a substitution or an indel: first the disrupted, then the changed."
    return table_of("hit", "Genes hit", caption, columns, len(every), "'killick call-variants' writes every variant.")


def _stretch_or_point(record: str, start: int, end: int) -> str:
    """Where one genome has nothing, the two bases on either side."""
    return place_text(record, start, end) if start < end else place_text(record, max(start - 1, 0), end + 1)


def _some_names(cell: str) -> str:
    names = cell.split(",")
    return ", ".join(names) if len(names) <= _MOST_NAMES else f"{names[0]} to {names[-1]} ({len(names):,})"
