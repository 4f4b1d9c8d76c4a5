"""From the rows of a GFF file's records to features: one for each protein."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from killick.genomes import gff_proteins
from killick.genomes.genes import stated_code
from killick.genomes.gff_parents import Parents, has_row, is_gene, is_trans_spliced
from killick.genomes.gff_rows import Row
from killick.genomes.isoforms import Feature
from killick.genomes.qualifiers import phase_of
from killick.genomes.transcripts import Location, Transcript, gap_between, hull, joined, overhangs, wrapped

CODON_KINDS = ("start_codon", "stop_codon")
# Shares of a file's CDS rows. Where this many are whole codons, they are proteins and not exons, of which a third
# would be; so the second share cannot truly start within a codon. With frames in place of phases, two thirds seem to.
_WHOLE_CODON_SHARE, _OUT_OF_PHASE_SHARE = 0.9, 0.3


@dataclass
class Record:
    """`rows` are those that make its genes: CDS and codon rows, or what stands in for them.

    `broken` are such rows whose place cannot be read. `length` is 0 if the file does not state it.
    """

    id: str
    rows: list[Row] = field(default_factory=list)
    broken: list[Row] = field(default_factory=list)
    parents: Parents = field(default_factory=Parents)
    length: int = 0
    reach: int = 0
    is_circular: bool | None = None
    genetic_code: str = ""


class Family(NamedTuple):
    """The rows that have one parent. `lineage` is that parent and its own, up to the gene."""

    record: Record
    lineage: list[Row]
    rows: list[Row]
    codons: list[Row]

    @property
    def is_transcript(self) -> bool:
        return bool(self.lineage) and not is_gene(self.lineage[0])

    @property
    def has_parent_row(self) -> bool:
        return bool(self.lineage) and has_row(self.lineage[0])


class Dialect(NamedTuple):
    """What a file's other genes tell of how it is written.

    With `labels_exons`, rows directly under a gene have an id each even when they are of one protein.
    """

    labels_exons: bool
    codon_kinds: set[str]

    @staticmethod
    def of(families: Sequence[Family]) -> "Dialect":
        under_genes = (family.rows for family in families if not family.is_transcript)
        proteins = (rows for all_rows in under_genes for rows in gff_proteins.split_by_attributes(all_rows))
        labels_exons = any(
            gff_proteins.has_label_for_each_row(rows) and gff_proteins.splits_codons(rows) for rows in proteins
        )
        return Dialect(labels_exons, {row.kind for family in families for row in family.codons})


def drop_false_phases(records: Collection[Record]) -> None:
    """Forget column 8 if it holds no phases but each gene's frame on its record, as in RAST's files."""
    rows = [row for record in records for row in record.rows if row.kind not in CODON_KINDS]
    whole = [row for row in rows if row.location.length % 3 == 0]
    out_of_phase = sum(bool(row.phase) and "partial" not in row.attributes for row in whole)
    if len(whole) >= _WHOLE_CODON_SHARE * len(rows) and out_of_phase > max(1, _OUT_OF_PHASE_SHARE * len(rows)):
        for record in records:
            record.rows = [row._replace(phase=None) for row in record.rows]


def families_of(record: Record) -> list[Family]:
    """Group a record's CDS or exon rows by their parents."""
    families: dict[tuple[object, ...], Family] = {}
    for row in record.rows + record.broken:
        for lineage in record.parents.lineages(row):
            key = tuple((parent.line, parent.id) for parent in lineage) or (_own_key(row),)
            family = families.get(key) or families.setdefault(key, Family(record, lineage, [], []))
            (family.codons if row.kind in CODON_KINDS else family.rows).append(row)
    return [family for family in families.values() if family.rows]


def coding_features(family: Family, dialect: Dialect) -> Iterator[Feature]:
    """Make a feature of each of a family's proteins, unless one of its rows could not be read."""
    record = family.record
    proteins = _proteins(family, dialect)
    stops = [row.location for row in family.codons if row.kind == "stop_codon" and row.location.length]
    for protein in proteins:
        if not all(row.location.length for row in protein):
            continue
        rows = gff_proteins.in_reading_order(protein)
        is_spanned = family.has_parent_row and family.lineage[0].location.contains(hull([r.location for r in rows]))
        length = record.length or record.reach
        rows = gff_proteins.across_origin(rows, length, bool(record.is_circular), is_spanned, record.rows)
        parts = [rows] if family.has_parent_row else _cut_after_stops(rows, stops)
        for part in parts:
            exons = _with_stop_codon([row.location for row in part], stops, len(proteins) == len(parts) == 1)
            transcript = _transcript(family, part, exons, dialect)
            has_frame = part[0].phase is not None or transcript.length % 3 == 0
            yield _feature(record, transcript, [*part, *family.lineage], family.lineage)._replace(has_frame=has_frame)


def stand_in_feature(record: Record, rows: list[Row], lineage: list[Row]) -> Feature:
    """Make a feature of a gene, a transcript or its exons, for a file that has no CDS."""
    exons = joined(row.location for row in gff_proteins.in_reading_order(rows))
    feature = _feature(record, Transcript(exons), [*rows, *lineage], lineage)
    return feature._replace(has_frame=False, is_coding=False)


def _own_key(row: Row) -> object:
    """What joins the rows that have no parent."""
    attributes = row.attributes
    return attributes.get("locus_tag") or row.id or attributes.get("protein_id") or attributes.get("name") or row.line


def _proteins(family: Family, dialect: Dialect) -> list[list[Row]]:
    if len(family.rows) == 1:
        return [family.rows]
    proteins = []
    for rows in gff_proteins.split_by_attributes(family.rows):
        if _is_a_protein_each(family, rows, dialect):
            proteins += [[row] for row in rows]
        elif family.has_parent_row or "part" in rows[0].attributes or is_trans_spliced(rows[0]):
            proteins.append(rows)
        else:
            proteins += gff_proteins.split_by(rows, lambda row: row.location.strand)
    return [isoform for rows in proteins for isoform in gff_proteins.split_at_overlaps(rows)]


def _is_a_protein_each(family: Family, rows: list[Row], dialect: Dialect) -> bool:
    """Whether rows with an id each are whole proteins, as GFF3 has it, or exons, as many programs write them."""
    if not gff_proteins.has_label_for_each_row(rows) or gff_proteins.splits_codons(rows):
        return False
    if not family.is_transcript:
        return not dialect.labels_exons
    return 0 < family.record.parents.exon_counts[family.lineage[0].id] < len(rows)


def _cut_after_stops(rows: list[Row], stops: list[Location]) -> list[list[Row]]:
    """Cut ordered rows where a stop codon ends one: the rest are of another protein under a reused id."""
    parts = [[rows[0]]]
    for before, row in pairwise(rows):
        if len(stops) > 1 and any(stop.length == 3 and _ends(before.location, stop) for stop in stops):
            parts.append([])
        parts[-1].append(row)
    return parts


def _ends(exon: Location, stop: Location) -> bool:
    """Whether a stop codon follows an exon at once, or is its last bases."""
    return stop.strand == exon.strand and gap_between(exon, stop) in (0, -stop.length)


def _with_stop_codon(exons: list[Location], stops: list[Location], is_only_protein: bool) -> list[Location]:
    """Add the stop codon, which GTF leaves out of the CDS. An intron may lie before it or within it."""
    outside = {stop for stop in stops if not any(exon.overlap(stop) for exon in exons)}
    if not is_only_protein or sum(stop.length for stop in outside) > 3:
        outside = {stop for stop in outside if _ends(exons[-1], stop)}
    # Past an origin, the gap is below 0.
    gaps = {stop: gap_between(exons[-1], stop) for stop in outside}
    return exons + sorted(outside, key=lambda stop: (gaps[stop] < 0, gaps[stop]))


def _transcript(family: Family, rows: list[Row], exons: list[Location], dialect: Dialect) -> Transcript:
    attributes = rows[0].attributes
    # NCBI marks the open ends with ranges, and Prodigal with partial=10, 01 or 11.
    is_low_open = any("start_range" in row.attributes for row in rows) or attributes.get("partial") in ("10", "11")
    is_high_open = any("end_range" in row.attributes for row in rows) or attributes.get("partial") in ("01", "11")
    is_start_open, is_end_open = (is_high_open, is_low_open) if exons[0].strand < 0 else (is_low_open, is_high_open)
    missing = dialect.codon_kinds - {row.kind for row in family.codons}
    phase = phase_of(attributes) if rows[0].phase is None else rows[0].phase
    return Transcript(
        joined(exons),
        phase,
        is_start_open or phase > 0 or "cds_start_NF" in attributes or "start_codon" in missing,
        is_end_open or "cds_end_NF" in attributes or "stop_codon" in missing,
        stated_code(_first([*rows, *family.lineage], "transl_table") or family.record.genetic_code),
    )


def _feature(record: Record, transcript: Transcript, rows: list[Row], lineage: list[Row]) -> Feature:
    """Name a transcript by its own `rows` and those of its `lineage`, which come last in them."""
    if record.is_circular and overhangs(transcript.exons, record.length):
        transcript = wrapped(transcript, record.length)
    locus_tag = _first(rows, "locus_tag")
    top = lineage[-1] if lineage else rows[0]
    # An unlisted parent of a transcript is its gene.
    if is_gene(top) or (len(lineage) > 1 and not has_row(top)):
        gene_name = top.id or _first(rows, "Name", "gene")
    else:
        gene_name = _first(rows, "gene_id", "gene", "name")
    own_name = top.id or _first(rows, "Name", "protein_id")
    # With no gene's id, a symbol joins the isoforms, but the row's own id is the name.
    has_only_symbol = gene_name == _first(rows, "gene") and top.id and not lineage
    name = locus_tag or (own_name if has_only_symbol else gene_name or own_name)
    product = _first(rows, "product", "description")
    gene_id = locus_tag or gene_name or top.id
    return Feature(record.id, transcript, gene_id, name, rows[0].line, product, any(map(_is_pseudogene, rows)))


def _is_pseudogene(row: Row) -> bool:
    attributes = row.attributes
    is_marked = attributes.get("pseudo", "false").lower() not in ("false", "0", "no") or "pseudogene" in attributes
    return is_marked or row.kind.startswith("pseudogen") or "pseudogene" in attributes.get("biotype", "")


def _first(rows: list[Row], *keys: str) -> str:
    """The first value that any of the rows has for the first key; failing that, for the next."""
    for key in keys:
        for row in rows:
            if key in row.attributes:
                return row.attributes[key]
    return ""
