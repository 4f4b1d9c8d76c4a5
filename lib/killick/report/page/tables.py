"""The report's tables of regions and genes."""

from collections.abc import Iterable, Sequence

import numpy as np

from killick.formats.regions import region_rows
from killick.genes.pairs import ABSENT, DISRUPTED, NOT_SEARCHED, ORTHOLOG, PARTIAL, PLACED, UNANNOTATED, Fate, GenePair
from killick.report.figures.scene import Scene
from killick.report.page.listing import Heading, Table, count_texts, place_text, table_of
from killick.report.phrases import percent, whole_percent
from killick.tables.matches import Matches
from killick.tables.measures import knows_identity

_UNPAIRED_REST = "All are in compare's fates.tsv; 'killick call-fates' writes that too."


def page_tables(scene: Scene, most_rows: int) -> list[Table]:
    """Build the tables of regions and, if genes were paired, of genes."""
    tables = [_regions(scene, most_rows)]
    if scene.annotation.pairs is not None:
        tables.append(_pairs(scene.annotation.pairs, most_rows))
        sides = [side for side in "ab" if scene.annotation.origins.get(side) != PLACED]
        tables += [_genes_only_in(scene, side, most_rows // 2) for side in sides]
        others = (
            build(scene, side, most_rows // 2) for build in (_genes_changed, _genes_not_searched) for side in sides
        )
        tables += [table for table in others if table.total]
    return tables


def _regions(scene: Scene, most_rows: int) -> Table:
    every = region_rows(scene.table)
    rows = every.take(np.sort(np.argsort(-every["weight"], kind="stable")[:most_rows]))
    columns: dict[Heading, Iterable[str]] = {
        Heading("Region", "number"): map(str, rows["region"].tolist()),
        Heading("Place in A", "a"): _places(rows, "a"),
        Heading("Place in B", "b"): _places(rows, "b"),
        Heading("Strand"): ("-" if reverse else "+" for reverse in rows["strand"].tolist()),
        Heading("Length in A", "number"): count_texts((rows["end_a"] - rows["start_a"]).tolist()),
    }
    if knows_identity(scene.table):
        columns[Heading("Identity", "number")] = map(percent, rows["identity"].tolist())
    if "evalue" in rows and rows["evalue"].any():
        columns[Heading("E-value", "number")] = (f"{evalue:.1g}" for evalue in rows["evalue"].tolist())
    if "cluster" in scene.table:
        columns[Heading(f"{scene.table.noun.title()}s", "number")] = count_texts(rows["anchors"].tolist())
    kept = scene.table.kept()
    if "cluster" not in kept and not kept["primary"].all():
        primary = kept["primary"][rows["region"]].tolist()
        columns[Heading("Kind")] = ("primary" if is_primary else "secondary" for is_primary in primary)
    if "block" in rows:
        columns[Heading("Block", "number")] = map(str, rows["block"].tolist())
    caption = f"One row for each {'cluster' if 'cluster' in scene.table else scene.table.noun}."
    rest = "These are the heaviest; 'killick export --to tsv --regions' writes them all."
    return table_of("regions", "Conserved regions", caption, columns, len(every), rest)


def _pairs(every: Sequence[GenePair], most_rows: int) -> Table:
    pairs = sorted(every, key=lambda pair: pair.relation != ORTHOLOG)[:most_rows]
    columns: dict[Heading, Iterable[str]] = {
        Heading("Gene in A"): (pair.gene_a for pair in pairs),
        Heading("Gene in B"): (pair.gene_b for pair in pairs),
        Heading("Relation"): map(_relation, pairs),
        Heading("Identity", "number"): (percent(pair.identity) for pair in pairs),
        Heading("Of A", "number"): (whole_percent(pair.aligned_a) for pair in pairs),
        Heading("Of B", "number"): (whole_percent(pair.aligned_b) for pair in pairs),
        Heading("In order"): ("yes" if pair.conserved_order else "no" for pair in pairs),
        Heading("Place in A", "a"): (place_text(pair.seq_a, pair.start_a, pair.end_a) for pair in pairs),
        Heading("Place in B", "b"): (place_text(pair.seq_b, pair.start_b, pair.end_b) for pair in pairs),
    }
    if any(pair.bit_score is not None for pair in pairs):
        identities = (pair.protein_identity for pair in pairs)
        columns[Heading("Protein identity", "number")] = (
            "" if share is None else percent(share) for share in identities
        )
        columns[Heading("Bits", "number")] = (f"{pair.bit_score:,.0f}" if pair.bit_score else "" for pair in pairs)
    if any(pair.product_a or pair.product_b for pair in pairs):
        columns[Heading("Product", "prose")] = (pair.product_a or pair.product_b for pair in pairs)
    caption = (
        "Orthologs are each other's best partner; any other pair is a homolog. Of A and Of B give the share of each "
        "gene that is aligned."
    )
    rest = "Orthologs come first; 'killick call-genes' writes them all."
    return table_of("pairs", "Gene pairs", caption, columns, len(every), rest)


def _relation(pair: GenePair) -> str:
    notes = ["co-ortholog"] * bool(pair.co_ortholog) + ["split"] * bool(pair.split_in)
    return ", ".join([pair.relation, *notes])


def _genes_only_in(scene: Scene, side: str, most_rows: int) -> Table:
    rows, (name, other) = _with_fate(scene, side, ABSENT), scene.names(side)
    caption = f"These have no counterpart in {other}. They are absent there, or have diverged too far to be found"
    caption += ", or lie in what was not searched." if len(scene.not_searched["b" if side == "a" else "a"]) else "."
    columns = _gene_columns(rows[:most_rows], side)
    return table_of(f"only-{side}", f"Genes only in {name}", caption, columns, len(rows), _UNPAIRED_REST)


def _genes_changed(scene: Scene, side: str, most_rows: int) -> Table:
    every, (name, other) = _with_fate(scene, side, DISRUPTED, PARTIAL, UNANNOTATED), scene.names(side)
    rows, other_side = every[:most_rows], "b" if side == "a" else "a"
    places = (place_text(row.other_seq or "", row.other_start or 0, row.other_end or 0) for row in rows)
    further: dict[Heading, Iterable[str]] = {
        Heading("Fate"): (f"{row.fate} ({row.damage})" if row.fate == DISRUPTED else row.fate for row in rows),
        Heading(f"Place in {other_side.upper()}", other_side): places,
        Heading("Aligned", "number"): (whole_percent(row.aligned or 0) for row in rows),
    }
    caption = f"These genes of {name} align to {other}, but there they are broken, cut short or not annotated."
    title = f"Genes of {name}, changed"
    return table_of(f"changed-{side}", title, caption, _gene_columns(rows, side, further), len(every), _UNPAIRED_REST)


def _genes_not_searched(scene: Scene, side: str, most_rows: int) -> Table:
    rows, (name, other) = _with_fate(scene, side, NOT_SEARCHED), scene.names(side)
    caption = f"These have no partner, but lie mostly in what was not searched, so {other} may have them."
    columns = _gene_columns(rows[:most_rows], side)
    return table_of(
        f"not-searched-{side}", f"Genes not searched in {name}", caption, columns, len(rows), _UNPAIRED_REST
    )


def _with_fate(scene: Scene, side: str, *fates: str) -> list[Fate]:
    return [row for row in scene.annotation.fates_of(side) if row.fate in fates]


def _gene_columns(
    rows: list[Fate], side: str, further: dict[Heading, Iterable[str]] | None = None
) -> dict[Heading, Iterable[str]]:
    columns: dict[Heading, Iterable[str]] = {
        Heading("Gene"): (row.gene for row in rows),
        Heading(f"Place in {side.upper()}", side): (place_text(row.seq, row.start, row.end) for row in rows),
        Heading("Strand"): (row.strand for row in rows),
        Heading("Length", "number"): count_texts(row.end - row.start for row in rows),
        **(further or {}),
    }
    if any(row.product for row in rows):
        columns[Heading("Product", "prose")] = (row.product for row in rows)
    return columns


def _places(rows: Matches, side: str) -> Iterable[str]:
    ids = getattr(rows, side).ids
    records = (ids[number] for number in rows[f"seq_{side}"].tolist())
    return map(place_text, records, rows[f"start_{side}"].tolist(), rows[f"end_{side}"].tolist())
