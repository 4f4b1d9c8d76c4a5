"""GFF3, GTF and older GFF files."""

import re
from dataclasses import replace
from urllib.parse import unquote

from killick.core.errors import DataError, quoted
from killick.core.input import TextInput
from killick.genomes.builder import annotated
from killick.genomes.fasta import read_fasta
from killick.genomes.genes import Genes
from killick.genomes.genome import Genome
from killick.genomes.gff_doubts import warn_of_doubts
from killick.genomes.gff_models import (
    CODON_KINDS,
    Dialect,
    Family,
    Record,
    coding_features,
    drop_false_phases,
    families_of,
    stand_in_feature,
)
from killick.genomes.gff_parents import is_gene
from killick.genomes.gff_rows import NOWHERE, Attributes, Row, read_attributes, read_location, read_phase, split_row
from killick.genomes.isoforms import Feature, assemble_genes, warn_of_unnamed_isoforms
from killick.genomes.transcripts import hull, overhangs
from killick.genomes.unreadable import Unreadable

# The genes are made of the rows of the first of these ranks that the file has.
_CDS, _GENE, _EXON, _TRANSCRIPT = range(4)
_RANKS = dict.fromkeys(("cds", "pseudogenic_cds", "so:0000316"), _CDS)
_RANKS |= {"gene": _GENE, "protein_coding_gene": _GENE, "exon": _EXON, "mrna": _TRANSCRIPT, "transcript": _TRANSCRIPT}
# The bulk of a large file, and nobody's parent.
_IGNORED_KINDS = {"intron", "utr", "five_prime_utr", "three_prime_utr", "5utr", "3utr", "match_part", "cdna_match"}
_SEQUENCE_REGION = re.compile(r"##sequence-region\s+(\S+)\s+1\s+([0-9]{1,12})\b")
_PRODIGAL_CODE = re.compile(r"# Model Data:.*transl_table=([0-9]+)")
_EXON_PARENTS = re.compile(r"Parent=([^;]*)")


def read_gff_genes(text: TextInput) -> Genes:
    reader = _GffReader(text)
    for line, content in enumerate(text.lines(), 1):
        if content.startswith((">", "##FASTA")):
            break
        reader.add(line, content)
    genes = reader.genes()
    reader.unreadable.warn_or_refuse(len(genes))
    return genes


def read_gff_genome(text: TextInput, mask_lowercase: bool) -> Genome:
    """Read a GFF3 file that ends with its sequences, as Prokka and Bakta write it."""
    reader = _GffReader(text)
    genome = read_fasta(text, mask_lowercase, reader.add)
    catalog = genome.catalog
    records = [reader.record(name) for name in catalog.ids]
    for record, length in zip(records, catalog.lengths.tolist(), strict=True):
        record.length = length
    genes = reader.genes(has_true_lengths=True)
    reader.unreadable.warn()
    genome = replace(genome, catalog=catalog.with_shapes([record.is_circular for record in records]))
    return annotated(genome, genes)


class _GffReader:
    def __init__(self, text: TextInput) -> None:
        self._text = text
        self._rank = _TRANSCRIPT
        self._records: dict[str, Record] = {}
        self._genetic_code = ""
        self._latest_attributes: Attributes = {}
        self.unreadable = Unreadable()

    def record(self, name: str) -> Record:
        if name not in self._records:
            self._records[name] = Record(name)
        return self._records[name]

    def add(self, line: int, content: str) -> None:
        content = content.strip()
        if content.startswith("##gff-version") and content.count("\t") >= 8:
            self.unreadable.add(self._text.error(line, "a row follows the version on one line; break the line there"))
            return
        if not content or content.startswith(("#", '"#', "track ", "browser ")):
            self._add_comment(content)
            return
        cells = split_row(content)
        if len(cells) < 8:
            self.unreadable.add(self._text.error(line, "a GFF3 or GTF row needs 9 columns; complete the row"))
            return
        record, kind = self.record(unquote(cells[0])), cells[2].lower()
        rank = _RANKS.get(kind, _TRANSCRIPT + 1)
        if rank < self._rank:
            self._forget_stand_ins(rank)
        if kind == "exon" and (parents := _EXON_PARENTS.search(cells[-1])):
            record.parents.exon_counts.update(parents[1].split(","))
        if kind not in _IGNORED_KINDS and (kind != "exon" or self._rank == _EXON):
            self._add_row(line, record, kind, cells, is_wanted=rank == self._rank or kind in CODON_KINDS)

    def _add_comment(self, content: str) -> None:
        if stated := _SEQUENCE_REGION.match(content):
            self.record(unquote(stated[1])).length = int(stated[2])
        elif stated := _PRODIGAL_CODE.match(content):
            self._genetic_code = stated[1]

    def _forget_stand_ins(self, rank: int) -> None:
        self._rank = rank
        for record in self._records.values():
            record.rows = [row for row in record.rows if row.kind in CODON_KINDS]
            record.broken = []

    def _add_row(self, line: int, record: Record, kind: str, cells: list[str], is_wanted: bool) -> None:
        attributes = read_attributes(cells)
        own_id = attributes.pop("ID", "")
        # The rows of one CDS mostly say the same; sharing that saves most of the memory.
        if attributes != self._latest_attributes:
            self._latest_attributes = attributes
        try:
            location, error = read_location(self._text, line, cells), None
        except DataError as problem:
            location, error = NOWHERE, problem
        row = Row(line, kind, location, read_phase(cells, attributes), own_id, self._latest_attributes)
        if error and is_wanted and kind not in CODON_KINDS:
            self.unreadable.add(error)
            record.broken.append(row)
            return
        record.reach = max(record.reach, row.location.end)
        if "Is_circular" in attributes:
            record.is_circular = attributes["Is_circular"].lower() == "true"
            record.length = row.location.end if row.location.start == 0 else record.length
        if kind not in CODON_KINDS and _RANKS.get(kind) not in (_CDS, _EXON):
            row = record.parents.add(row, record.length)
        if is_wanted:
            record.rows.append(row)
            record.genetic_code = self._genetic_code

    def genes(self, has_true_lengths: bool = False) -> Genes:
        """Make the genes. With `has_true_lengths`, those beyond the end of their record count as unreadable."""
        drop_false_phases(self._records.values())
        families = []
        if self._rank in (_CDS, _EXON):
            families = [family for record in self._records.values() for family in families_of(record)]
        features = self._coding_features(families) if self._rank == _CDS else self._stand_in_features(families)
        if has_true_lengths:
            features = [feature for feature in features if self._fits(feature)]
        genes = assemble_genes(self._text.name, features)
        if not any(is_gene(parent) or len(family.lineage) > 1 for family in families for parent in family.lineage):
            warn_of_unnamed_isoforms(genes, "name their gene with Parent or gene_id")
        return genes

    def _coding_features(self, families: list[Family]) -> list[Feature]:
        dialect = Dialect.of(families)
        by_family = [(family, list(coding_features(family, dialect))) for family in families]
        warn_of_doubts(self._text.name, by_family)
        return [feature for _, features in by_family for feature in features]

    def _stand_in_features(self, families: list[Family]) -> list[Feature]:
        if self._rank == _EXON:
            whole = [family for family in families if all(row.location.length for row in family.rows)]
            return [stand_in_feature(family.record, family.rows, family.lineage) for family in whole]
        rows = [(record, row) for record in self._records.values() for row in record.rows]
        return [
            stand_in_feature(record, [row], record.parents.ancestors(row, row))
            for record, row in rows
            if row.kind not in CODON_KINDS
        ]

    def _fits(self, feature: Feature) -> bool:
        exons, length = feature.transcript.exons, self._records[feature.record].length
        if not length or hull(exons).end <= length or overhangs(exons, length):
            return True
        problem = f"the feature lies beyond the end of {quoted(feature.record)}; correct the row"
        self.unreadable.add(self._text.error(feature.line, problem))
        return False
