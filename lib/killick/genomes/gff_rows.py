"""One row of GFF3, GTF or an older GFF."""

import re
from typing import NamedTuple
from urllib.parse import unquote

from killick.core.cells import coordinate, strand_sign
from killick.core.input import TextInput
from killick.genomes.transcripts import Location

Attributes = dict[str, str]

# The place of a row that is missing, or whose place cannot be read.
NOWHERE = Location(0, 0, 0)

_KEPT_KEYS = (
    *("ID", "Parent", "Derives_from", "Name", "name", "locus_tag", "gene", "gene_id", "protein_id", "transcript_id"),
    *("product", "description", "transl_table", "Is_circular", "part", "exception", "partial"),
    *("start_range", "end_range", "pseudo", "pseudogene", "biotype", "codon_start"),
)
# Other programs' words for the same things.
_KEYS = {key: key for key in _KEPT_KEYS} | {
    **dict.fromkeys(("geneID", "gene_ID"), "gene_id"),
    **dict.fromkeys(("gene_biotype", "gene_type"), "biotype"),
    **dict.fromkeys(("Transcript", "mRNA", "CDS", "GenePrediction"), "transcript_id"),
    **{"parent": "Parent", "is_circular": "Is_circular", "Product": "product", "gene_name": "gene"},
}
_GFF3_ATTRIBUTE = re.compile(rf"; *({'|'.join(_KEYS)}) *=([^;]*)")
_GTF_ATTRIBUTE = re.compile(r'(\w+) +("[^"]*"|[^;]*)[; ]*')
_GTF_START = re.compile(r"\w+ +[^= ]")
_BARE_NAME = re.compile(r'"?([^\s=;"]+)"?(?:;|$)')
# GENCODE's and Ensembl's tags for an end that was not found.
_PARTIAL_TAGS = ("cds_start_NF", "cds_end_NF")
_PHASES = {"0": 0, "1": 1, "2": 2}


class Row(NamedTuple):
    """`kind` is column 3 in lower case. `id` is apart from the other attributes so that rows can share those."""

    line: int
    kind: str
    location: Location
    phase: int | None
    id: str
    attributes: Attributes


def split_row(content: str) -> list[str]:
    """Split a line into its cells, at tabs or at the spaces that pasting turns them into."""
    cells = content.split("\t", 8) if "\t" in content else content.split(None, 8)
    cells = list(map(str.strip, cells))
    if content.startswith('"') or '\t"' in content or cells[-1].startswith('"'):
        if len(cells) == 9 and cells[8].startswith('"'):
            # Further columns may follow the closing mark.
            cells[8] = cells[8].partition('"\t')[0].removesuffix('"') + '"'
        cells = list(map(_unquoted, cells))
    return cells


def read_location(text: TextInput, line: int, cells: list[str]) -> Location:
    start, end = coordinate(text, line, "start", cells[3]), coordinate(text, line, "end", cells[4])
    if start == 0:
        raise text.error(line, "start is 0, but GFF3 and GTF count from 1; add 1 to every start")
    if start > end:
        raise text.error(line, "start is above end; swap them, and let the strand column give the direction")
    return Location(start - 1, end, strand_sign(text, line, "the strand", cells[6]))


def read_phase(cells: list[str], attributes: Attributes) -> int | None:
    """Read column 8, unless it holds GenBank's codon_start, which counts from 1, as BioPerl's converter leaves it."""
    return None if cells[7] == attributes.get("codon_start") else _PHASES.get(cells[7].removesuffix(".0"))


def read_attributes(cells: list[str]) -> Attributes:
    """Read the attributes that bear on genes. A bare name, as in the first GFF, is kept as "group"."""
    cell = cells[8].replace("\t", ";") if len(cells) > 8 else ""
    if _GTF_START.match(cell):
        found = [(key, value.strip('" ')) for key, value in _GTF_ATTRIBUTE.findall(cell) if key in _KEYS]
    else:
        found = [(key, _decoded(key, value)) for key, value in _GFF3_ATTRIBUTE.findall(";" + cell)]
        if (bare := _BARE_NAME.match(cell)) and bare[1] != ".":
            found.append(("pseudo", "true") if bare[1] == "pseudo" else ("group", bare[1]))
    attributes = {_KEYS.get(key, key): value for key, value in reversed(found) if value or key == "pseudo"}
    if "_NF" in cell:
        attributes |= {tag: "true" for tag in _PARTIAL_TAGS if tag in cell}
    return attributes


def _decoded(key: str, value: str) -> str:
    """Undo GFF3's escapes. A list of parents comes back with tabs, since a name may hold an escaped comma."""
    if _KEYS[key] == "Parent":
        return "\t".join(unquote(_unquoted(parent.strip())) for parent in value.split(","))
    return unquote(_unquoted(value.strip())).strip()


def _unquoted(cell: str) -> str:
    """Remove the quotation marks that a spreadsheet puts round some cells."""
    return cell[1:-1].replace('""', '"') if cell.startswith('"') and cell.endswith('"') else cell
