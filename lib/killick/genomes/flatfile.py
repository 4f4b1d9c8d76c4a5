"""GenBank and EMBL records. Their bases take the same quick way as FASTA's."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain

from killick.core.errors import DataError, quoted, warn
from killick.core.input import TextInput
from killick.genomes.builder import GenomeBuilder, annotated
from killick.genomes.feature_table import FeatureTable
from killick.genomes.genes import Genes
from killick.genomes.genome import Genome
from killick.genomes.isoforms import Feature, assemble_genes
from killick.genomes.unreadable import Unreadable

_RECORD_STARTS = ("LOCUS ", "LOCUS\t", "ID   ")
_SEQUENCE_STARTS = ("ORIGIN", "SQ ")
# The keywords that may follow LOCUS. Where they are indented, the whole record is.
_INDENTED_KEYWORD = re.compile(r"(\s+)(?:DEFINITION|ACCESSION|VERSION|KEYWORDS|SOURCE|COMMENT|FEATURES|ORIGIN)\b")
_LENGTH = re.compile(r"\s([0-9]{1,18}) (?:bp|BP)\b")
_TOPOLOGY = re.compile(r"\s(circular|linear)\b", re.IGNORECASE)
_PLACEHOLDER = re.compile(r"\.|unknown(\.1)?|<unknown.*|X{3,}(\.\w+)?", re.IGNORECASE)
_ARCHIVED_ID = re.compile(r"[A-Z][A-Z_]{0,8}[0-9]{5,}\.[0-9]+")
# These write "linear" for every record whose shape they were not told.
_ANNOTATORS = re.compile(
    r"\b(?:prokka|bakta|dfast|pharokka|prodigal|pyrodigal|phanotate|rast|rasttk)(?![a-z])", re.IGNORECASE
)
# Lines of bases encoded in one call: about 300 kB.
_LINES_AT_ONCE = 4096
# Lines of a record searched for an annotator's name: its header and first features.
_SIGNED_LINES = 60


@dataclass
class _Record:
    """What stands above the bases. `fields` holds the first line of each keyword."""

    line: int
    title: str
    table: FeatureTable
    fields: dict[str, str] = field(default_factory=dict)
    has_sequence: bool = False
    names_annotator: bool = False

    @property
    def length(self) -> int:
        stated = _LENGTH.search(self.title)
        return int(stated[1]) if stated else self.table.source_length

    @property
    def name(self) -> str:
        """The name on the first line."""
        name, following, *_ = [*self.title.replace(";", " ").split()[1:], "", ""]
        # Prokka leaves no space between a long name and the length.
        return name.removesuffix(str(self.length)) if following == "bp" else name

    @property
    def id(self) -> str:
        """Accession and version, as in the FASTA file of the same record; else the name."""
        if self.title.startswith("ID"):
            version = re.search(r"; SV ([0-9]+);", self.title)
            choices = [f"{self.name}.{version[1]}" if version else self.fields.get("SV", self.name)]
            choices.append(self.fields.get("AC *", "").removeprefix("_"))
        else:
            choices = [self.fields.get("VERSION", ""), self.fields.get("ACCESSION", "")]
        words = [choice.split()[0] for choice in choices if choice.strip()]
        return next((word for word in words if not _PLACEHOLDER.fullmatch(word)), self.name)

    @property
    def is_circular(self) -> bool | None:
        """None if the record does not say, or says "linear" only for want of knowing."""
        after_name = self.title.partition(self.name or " ")[2]
        stated = _TOPOLOGY.search(after_name)
        if stated and stated[1].lower() == "circular":
            return True
        is_default = self.names_annotator and not _ARCHIVED_ID.fullmatch(self.id)
        return False if stated and not is_default else None


def read_flat_genome(text: TextInput, mask_lowercase: bool) -> Genome:
    if mask_lowercase:
        warn(f"{text.name} is GenBank or EMBL, where letter case marks no repeats; nothing was masked.")
    builder = GenomeBuilder(text, mask_lowercase=False)
    reader = _FlatFileReader(text, builder)
    ids, genes = reader.read()
    genome = builder.finish(ids)
    reader.unreadable.warn()
    return annotated(genome, genes)


def read_flat_genes(text: TextInput) -> Genes:
    reader = _FlatFileReader(text, None)
    _, genes = reader.read()
    reader.unreadable.warn_or_refuse(len(genes))
    return genes


class _FlatFileReader:
    def __init__(self, text: TextInput, builder: GenomeBuilder | None) -> None:
        self._text = text
        self._builder = builder
        # Text pasted from a web page has these in place of spaces.
        lines = (content.replace("\N{NO-BREAK SPACE}", " ") for content in text.lines())
        self._lines: Iterator[tuple[int, str]] = enumerate(lines, 1)
        self.unreadable = Unreadable()

    def read(self) -> tuple[list[str], Genes]:
        """Read every record. Returns their ids, and their genes: the CDS features, or failing those the gene ones."""
        records: list[tuple[int, str, str]] = []
        features: list[list[Feature]] = []
        key = "gene"
        for line, content in self._lines:
            if content.lstrip().startswith(_RECORD_STARTS):
                record = self._read_header(line, content)
                length = self._read_sequence(record, self._builder) if self._builder else record.length
                if key == "gene" and record.table.has("CDS"):
                    key, features, self.unreadable = "CDS", [[] for _ in features], Unreadable()
                records.append((line, record.id, record.name))
                features.append(list(record.table.features(key, length, bool(record.is_circular), self.unreadable)))
            elif content.startswith(">"):
                raise self._text.error(line, "FASTA follows GenBank or EMBL records; use one format in a file")
        ids = self._distinct_ids(records)
        placed = [feature._replace(record=name) for name, own in zip(ids, features, strict=True) for feature in own]
        return ids, assemble_genes(self._text.name, placed)

    def _distinct_ids(self, records: list[tuple[int, str, str]]) -> list[str]:
        """Choose from each record's line, id and name. Regions of one accession go by their names."""
        uses = Counter(record_id for _, record_id, _ in records)
        lines: dict[str, int] = {}
        for line, record_id, name in records:
            chosen = name if uses[record_id] > 1 and name else record_id
            if chosen in lines:
                problem = f"the name {quoted(chosen)} is already used on line {lines[chosen]}"
                raise self._text.error(line, f"{problem}; remove a repeated record, or rename it on this line")
            lines[chosen] = line
        return list(lines)

    def _read_header(self, first_line: int, title: str) -> _Record:
        record, in_features = _Record(first_line, title.lstrip(), FeatureTable(self._text)), False
        margin = title.removesuffix(record.title)
        for line, content in self._lines:
            if not in_features and not record.fields and (indented := _INDENTED_KEYWORD.match(content)):
                margin = indented[1]
            content = content.removeprefix(margin)
            if line < first_line + _SIGNED_LINES and _ANNOTATORS.search(content):
                record.names_annotator = True
            if content.startswith(_RECORD_STARTS):
                break
            if content.startswith(("//", *_SEQUENCE_STARTS)):
                record.has_sequence = content.startswith(_SEQUENCE_STARTS)
                return record
            if content.startswith("FT"):
                record.table.add(line, "  " + content.removeprefix("FT"))
            elif in_features and content[:1].isspace():
                record.table.add(line, content)
            elif content[:1].isalpha():
                keyword = "AC *" if content.startswith("AC *") else content.split()[0]
                record.fields.setdefault(keyword, content.removeprefix(keyword).strip())
                in_features = keyword == "FEATURES"
        raise self._cut_off(record, "before its sequence; download or copy the file again")

    def _read_sequence(self, record: _Record, builder: GenomeBuilder) -> int:
        """Add the record to the genome, and return its length."""
        if re.search(r"[0-9] aa\b", record.title, re.IGNORECASE):
            raise self._text.error(record.line, "the record is a protein, not DNA; give the genome's nucleotides")
        if not record.id:
            raise self._text.error(record.line, "the record has no name; write one on this line")
        builder.start_record(record.id, record.line, record.is_circular)
        is_closed = not record.has_sequence or self._add_bases(builder)
        length = builder.record_length
        if not is_closed and length != record.length:
            remedy = "download or copy the file again, or if it is whole, end it with a line '//'"
            raise self._cut_off(record, f"after {length:,} bases; {remedy}")
        if record.length and not length:
            remedy = "download the full record, or give a FASTA file as the genome and this file as its genes"
            raise self._text.error(record.line, f"record {quoted(record.id)} has no sequence; {remedy}")
        if record.length and length != record.length:
            warn(
                f"{self._text.name}, line {record.line}: the record states {record.length:,} bases but has {length:,}."
            )
        return length

    def _add_bases(self, builder: GenomeBuilder) -> bool:
        """Add a record's bases, and say whether its closing line was found."""
        waiting: list[str] = []
        line = 0
        for line, content in chain(self._lines, [(0, "")]):
            content = content.lstrip()
            is_over = not line or content.startswith(("//", *_RECORD_STARTS))
            if not waiting:
                first_line = line
            if not is_over:
                waiting.append(content)
            if is_over or len(waiting) == _LINES_AT_ONCE:
                letters = "\n".join(waiting).encode()
                stop = builder.add_letters(letters)
                if stop < len(letters):
                    problem = f"{quoted(letters[stop:].decode()[0])} is no base; remove it"
                    raise self._text.error(first_line + letters.count(b"\n", 0, stop), problem)
                waiting.clear()
            if content.startswith(_RECORD_STARTS):
                raise self._text.error(line, "a record starts inside another; end the one above with a line '//'")
            if is_over:
                break
        return bool(line)

    def _cut_off(self, record: _Record, where_and_remedy: str) -> DataError:
        return self._text.error(record.line, f"record {quoted(record.id)} is cut off {where_and_remedy}")
