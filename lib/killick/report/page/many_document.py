"""The report on many genomes: one HTML page that needs nothing else."""

import warnings
from base64 import b64encode
from collections import Counter

from killick.core.errors import KillickWarning
from killick.core.version import VERSION
from killick.core.wording import bases
from killick.genes.families.listing import UNIQUE, Family
from killick.genes.pairs import UNANNOTATED
from killick.relatedness.matrices import MATRICES
from killick.report.conventions import CONVENTIONS
from killick.report.figures.heat_map import draw_heat_map, heat_map_of
from killick.report.figures.rendering import render
from killick.report.figures.stack import Stack, draw_stack
from killick.report.many import ManyGenomes
from killick.report.page.frame import fitted, frame_parts, page_template
from killick.report.page.listing import Heading, Table
from killick.report.phrases import percent

# Enough for the width of the page on a dense screen.
_STACK_DPI, _HEAT_MAP_DPI = 190, 120
_SCRIPTS = ("tables.js", "start_many.js")


def many_page(many: ManyGenomes, stack: Stack) -> bytes:
    """Render the page, with as many rows in its tables as fit."""
    # Whatever is amiss with a name has been said for the figures' own files.
    with warnings.catch_warnings(action="ignore", category=KillickWarning):
        heat_maps = {name: heat_map_of(name, many.matrices[name], many.names, many.joins) for name in many.measures}
        images = {name: render(draw_heat_map, each, "png", _HEAT_MAP_DPI) for name, each in heat_maps.items()}
        images["stack"] = render(draw_stack, stack, "png", _STACK_DPI)
    fixed = {"many": many, "titles": MATRICES, "conventions": CONVENTIONS, "version": VERSION, **frame_parts(_SCRIPTS)}
    fixed["images"] = {name: b64encode(image).decode() for name, image in images.items()}
    template = page_template("many.html")

    def with_rows(most: int) -> str:
        return template.render(**fixed, tables=[_families(many, most), _genomes(many), _pairs(many, most // 4)])

    return fitted(with_rows)


def _families(many: ManyGenomes, most_rows: int) -> Table:
    headings = [Heading("Family"), Heading("Kind"), Heading("Product", "prose"), Heading("Genomes", "number")]
    headings += [Heading("Not whole, or not annotated", "folded"), Heading("Genes", "folded")]
    rows = [_family_row(family) for family in many.families[:most_rows]]
    caption = "Search for a gene, a product or a genome. In genomes that a row leaves out, nothing was found."
    return Table("families", "Families", caption, headings, rows, len(many.families), "All are in families.tsv.")


def _family_row(family: Family) -> tuple[str, ...]:
    fates = "; ".join(f"{fate.genome}: {fate.fate.replace('_', ' ')}" for fate in family.fates)
    genes = "; ".join(f"{gene.genome}: {gene.gene}" for gene in family.genes)
    return family.name, family.genes[0].kind, family.product, str(len(family.copies)), fates, genes


def _genomes(many: ManyGenomes) -> Table:
    sizes: Counter[str] = Counter()
    for record in many.records:
        sizes[record.genome] += record.length
    counts = (
        Counter(record.genome for record in many.records),
        Counter(gene.genome for gene in many.genes),
        Counter(gene.genome for gene in many.genes if gene.kind == UNIQUE),
        Counter(fate.genome for fate in many.fates if fate.fate == UNANNOTATED),
    )
    rows = [
        (name, origin or "none", f"{sizes[name]:,}", *(f"{count[name]:,}" for count in counts))
        for name, origin in many.origins.items()
    ]
    numbers = ("Bases", "Records", "Genes", "Unique genes", "Found unannotated")
    headings = [Heading("Genome"), Heading("Its genes are"), *(Heading(title, "number") for title in numbers)]
    return Table("genomes", "Genomes", f"{bases(sizes.total())} in all.", headings, rows, len(rows), "")


def _pairs(many: ManyGenomes, most_rows: int) -> Table:
    rows = []
    for pair in sorted(many.pairs, key=lambda pair: pair.distance)[:most_rows]:
        shares = (getattr(pair, measure) for measure in MATRICES if measure != "shared_genes")
        cells = ("" if share is None else percent(share) for share in shares)
        rows.append((pair.genome_a, pair.genome_b, *cells, f"{pair.shared_genes:,}"))
    headings = [Heading("Genome A"), Heading("Genome B"), *(Heading(title, "number") for title in MATRICES.values())]
    caption = "The closest first. A measure that does not apply is left empty."
    return Table("pairs", "Pairs", caption, headings, rows, len(many.pairs), "All are in pairs.tsv.")
