"""Which genomes have which families, in the layout of Roary's gene_presence_absence.csv."""

from collections.abc import Iterator, Sequence

from killick.core.cells import guard
from killick.genes.families.listing import Family

_COLUMNS = (
    *("Gene", "Non-unique Gene name", "Annotation", "No. isolates", "No. sequences", "Avg sequences per isolate"),
    *("Genome Fragment", "Order within Fragment", "Accessory Fragment", "Accessory Order with Fragment", "QC"),
    *("Min group size nuc", "Max group size nuc", "Avg group size nuc"),
)


def presence_header(genomes: Sequence[str]) -> list[str]:
    return [*_COLUMNS, *map(guard, genomes)]


def presence_rows(families: Sequence[Family], genomes: Sequence[str]) -> Iterator[list[object]]:
    """Phandango needs a fragment's number, so all families are in one."""
    for number, family in enumerate(families, 1):
        copies, lengths = family.copies, [gene.end - gene.start for gene in family.genes]
        count = sum(map(len, copies.values()))
        counts = len(copies), count, f"{count / len(copies):.3g}"
        sizes = min(lengths), max(lengths), round(sum(lengths) / len(lengths))
        cells = (";".join(copies.get(genome, ())) for genome in genomes)
        yield [family.name, "", family.product, *counts, 1, number, "", "", "", *sizes, *cells]


def presence_csv(families: Sequence[Family], genomes: Sequence[str]) -> Iterator[str]:
    """Every cell is quoted, since Phandango knows the file by the quoted start of its header."""
    header: list[object] = [*_COLUMNS, *genomes]
    for row in (header, *presence_rows(families, genomes)):
        yield ",".join('"' + guard(str(cell)).replace('"', '""') + '"' for cell in row) + "\n"
