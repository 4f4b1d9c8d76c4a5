"""Gene-pair files: the true pairs that `evaluate` reads, the pairs that `call-genes` writes, and genes' fates."""

from collections.abc import Sequence

from killick.core.cells import coordinate, strand_sign
from killick.core.input import TextInput, open_text
from killick.core.output import write_text
from killick.core.paths import StrPath
from killick.formats.spreadsheet import Sheet, tsv_lines
from killick.genes.pairs import HOMOLOG, ORTHOLOG, Fate, GenePair, GenePairs
from killick.genomes.genes import Gene, genes_of
from killick.genomes.transcripts import Location

_GENE_COLUMNS = ("gene", "seq", "start", "end", "strand")
PAIR_COLUMNS = (*(f"{name}_{side}" for side in "ab" for name in _GENE_COLUMNS), "relation")

_SPELLINGS = {"orthologue": ORTHOLOG, "orthologs": ORTHOLOG, "orthologous": ORTHOLOG, "homologue": HOMOLOG}


def read_gene_pairs(path: StrPath) -> GenePairs:
    """Read a file of gene pairs. Without a `relation` column, all are orthologs. A repeated row counts once."""
    pairs: dict[tuple[object, ...], tuple[Gene, Gene, str]] = {}
    with open_text(path) as text:
        sheet = Sheet(text, [name for name in PAIR_COLUMNS[:-1] if not name.startswith("gene")])
        for line, row in sheet.rows():
            a, b = _gene(text, line, row, "a"), _gene(text, line, row, "b")
            relation = row.get("relation", ORTHOLOG).lower()
            relation = _SPELLINGS.get(relation, relation)
            pairs.setdefault((a[:3], b[:3], relation), (a, b, relation))
    genes_a = genes_of(text.name, [a for a, _, _ in pairs.values()])
    genes_b = genes_of(text.name, [b for _, b, _ in pairs.values()])
    return GenePairs(genes_a, genes_b, [relation for _, _, relation in pairs.values()])


def write_gene_pairs(pairs: Sequence[Sequence[object]], path: StrPath) -> None:
    write_text(path, tsv_lines(GenePair._fields, pairs))


def write_fates(fates: Sequence[Sequence[object]], path: StrPath) -> None:
    write_text(path, tsv_lines(Fate._fields, fates))


def _gene(text: TextInput, line: int, row: dict[str, str], side: str) -> Gene:
    start, end = (coordinate(text, line, column, row[column]) for column in (f"start_{side}", f"end_{side}"))
    if start >= end:
        raise text.error(line, f"start_{side} is not below end_{side}; swap them, and set strand_{side} to '-'")
    if not row[f"seq_{side}"]:
        raise text.error(line, f"seq_{side} is empty; fill it in")
    place = Location(start, end, strand_sign(text, line, f"strand_{side}", row[f"strand_{side}"]))
    return Gene(row.get(f"gene_{side}", ""), row[f"seq_{side}"], place, (place,), line)
