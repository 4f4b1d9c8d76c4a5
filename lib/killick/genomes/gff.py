"""GFF3 and GTF."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import unquote

from killick.core.cells import coordinate, strand_sign
from killick.core.input import TextInput
from killick.genomes.fasta import read_fasta
from killick.genomes.genes import Gene, Genes, Location, build_gene, genes_of, prevailing_code
from killick.genomes.genome import Genome

# The genes are the rows of the first of these groups that the file has. In GTF a CDS leaves out the stop codon.
_RANKS = {"cds": 0, "stop_codon": 0, "so:0000316": 0, "gene": 1, "exon": 2, "mrna": 3, "transcript": 3}
_NAMING_KEYS = ("ID", "Parent", "locus_tag", "gene_id", "Name", "gene", "protein_id", "transcript_id", "name")
_KEPT_KEYS = (*_NAMING_KEYS, "product", "description", "transl_table", "Is_circular")
_GFF3_ATTRIBUTE = re.compile(rf"(?:^|;)\s*({'|'.join(_KEPT_KEYS)})=([^;]*)")
_GTF_ATTRIBUTE = re.compile(r'(\w+) +("[^"]*"|[^;]*)')
_GTF_START = re.compile(r"\w+ +[^=]")
_SEQUENCE_REGION = re.compile(r"##sequence-region\s+(\S+)\s+1\s+([0-9]{1,12})\b")
# Parents followed up from a row. Real files need three; the bound ends a loop of parents.
_MAX_ANCESTORS = 8

Attributes = dict[str, str]


class _Row(NamedTuple):
    line: int
    record: str
    kind: str
    exon: Location
    attributes: Attributes


def read_gff_genes(text: TextInput) -> Genes:
    reader = _GffReader(text)
    for line, content in enumerate(text.lines(), 1):
        if content.startswith((">", "##FASTA")):
            break
        reader.add(line, content)
    return reader.genes()


def read_gff_genome(text: TextInput, mask_lowercase: bool) -> Genome:
    """Read a GFF3 file that ends with its sequences, as Prokka and Bakta write it."""
    reader = _GffReader(text)
    genome = read_fasta(text, mask_lowercase, reader.add)
    genes = reader.genes()
    return replace(genome, genes=genes if len(genes) else None, declared_genetic_code=genes.genetic_code)


class _GffReader:
    def __init__(self, text: TextInput) -> None:
        self._text = text
        self._rank = max(_RANKS.values())
        self._rows: list[_Row] = []
        self._by_id: dict[tuple[str, str], Attributes] = {}
        self._lengths: dict[str, int] = {}
        self._reaches: dict[str, int] = {}
        self._circular: set[str] = set()

    def add(self, line: int, content: str) -> None:
        content = content.strip()
        if stated := _SEQUENCE_REGION.match(content):
            self._lengths[unquote(stated[1])] = int(stated[2])
        if not content or content.startswith(("#", '"#', "track ", "browser ")):
            return
        cells = [
            _unquoted(cell.strip()) for cell in (content.split("\t") if "\t" in content else content.split(None, 8))
        ]
        if len(cells) < 8:
            raise self._text.error(line, "a GFF3 or GTF row needs 9 columns; complete the row")
        record, kind = unquote(cells[0]), cells[2].lower()
        start, end = coordinate(self._text, line, "start", cells[3]), coordinate(self._text, line, "end", cells[4])
        self._reaches[record] = max(end, self._reaches.get(record, 0))
        is_wanted = _RANKS.get(kind, self._rank + 1) <= self._rank
        if kind == "exon" and not is_wanted:
            return
        attributes = _attributes(cells[8]) if len(cells) > 8 else {}
        if kind.endswith("gene"):
            # A gene's own parent is an operon, which holds several.
            attributes.pop("Parent", None)
        if attributes.get("Is_circular", "").lower() == "true":
            self._circular.add(record)
            self._lengths[record] = end
        if is_wanted:
            self._keep(_Row(line, record, kind, self._exon(line, start, end, cells[6]), attributes))
        if "ID" in attributes and kind != "cds":
            self._by_id.setdefault((record, attributes["ID"]), attributes)

    def genes(self) -> Genes:
        families: dict[tuple[str, str | int, str], list[_Row]] = {}
        for row in self._rows:
            lineage = self._lineage(row)
            # Older NCBI files give one ID to all the genes of one name, which only the locus tag tells apart.
            key = row.record, _identity(lineage) or row.line, _first(lineage, "locus_tag")
            families.setdefault(key, []).append(row)
        coding = [rows for rows in families.values() if any(row.kind != "stop_codon" for row in rows)]
        codes = Counter(rows[0].attributes.get("transl_table", "") for rows in coding)
        return genes_of(self._text.name, [self._gene(rows) for rows in coding], prevailing_code(codes))

    def _exon(self, line: int, start: int, end: int, strand: str) -> Location:
        if start == 0:
            raise self._text.error(line, "start is 0, but GFF3 and GTF count from 1; add 1 to every start")
        if start > end:
            raise self._text.error(line, "start is above end; swap them, and let the strand column give the direction")
        return Location(start - 1, end, strand_sign(self._text, line, "the strand", strand))

    def _keep(self, row: _Row) -> None:
        if _RANKS[row.kind] < self._rank:
            self._rank, self._rows = _RANKS[row.kind], []
        self._rows.append(row)

    def _lineage(self, row: _Row) -> list[Attributes]:
        """The attributes of a row, of its transcript and of its gene."""
        lineage = [row.attributes]
        while "Parent" in lineage[-1] and len(lineage) < _MAX_ANCESTORS:
            parent = lineage[-1]["Parent"]
            lineage.append(self._by_id.get((row.record, parent), {"ID": parent}))
        return lineage

    def _gene(self, rows: list[_Row]) -> Gene:
        lineage, record = self._lineage(rows[0]), rows[0].record
        name = _first(lineage, "locus_tag") or _identity(lineage) or _first(lineage, "Name", "gene", "protein_id")
        exons = [row.exon for row in rows]
        length = self._lengths.get(record, self._reaches[record])
        touches_both_ends = min(exons).start == 0 and max(exons).end == length and len(exons) == 2
        circle = length if record in self._circular or touches_both_ends else 0
        return build_gene(name, record, exons, rows[0].line, _first(lineage, "product", "description"), circle)


def _identity(lineage: list[Attributes]) -> str:
    return _first(lineage[-1:], "ID", "gene_id", "locus_tag", "transcript_id", "name")


def _first(lineage: list[Attributes], *keys: str) -> str:
    return next((attributes[key] for key in keys for attributes in lineage if attributes.get(key)), "")


def _attributes(cell: str) -> Attributes:
    if _GTF_START.match(cell):
        return {key: value.strip('" ') for key, value in _GTF_ATTRIBUTE.findall(cell) if key in _KEPT_KEYS}
    found = _GFF3_ATTRIBUTE.findall(cell)
    return {key: unquote(value.partition(",")[0] if key == "Parent" else value).strip() for key, value in found}


def _unquoted(cell: str) -> str:
    """Remove the quotation marks that a spreadsheet puts round some cells."""
    return cell[1:-1].replace('""', '"') if cell.startswith('"') and cell.endswith('"') else cell
