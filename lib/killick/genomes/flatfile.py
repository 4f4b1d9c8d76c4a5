"""GenBank and EMBL. Biopython reads the features; the bases take the same quick way as FASTA's."""

import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain

from Bio import BiopythonParserWarning, SeqFeature
from Bio.GenBank.Scanner import InsdcScanner

from killick.core.errors import DataError, quoted, warn
from killick.core.input import TextInput
from killick.core.limits import MAX_COORDINATE
from killick.genomes.builder import GenomeBuilder
from killick.genomes.genes import Gene, Genes, Location, build_gene, genes_of, prevailing_code
from killick.genomes.genome import Genome

_RECORD_STARTS = ("LOCUS ", "LOCUS\t", "ID   ")
_SEQUENCE_STARTS = ("ORIGIN", "SQ ")
_FEATURE = re.compile(r"(?:FT|  ) {1,4}(\S+)\s+(\S.*)")
_LENGTH = re.compile(r"\s([0-9]{1,18}) (?:bp|BP)\b")
_PLACEHOLDER = re.compile(r"\.|unknown(\.1)?|<unknown.*|X{3,}(\.\w+)?", re.IGNORECASE)
_NAMING_QUALIFIERS = ("locus_tag", "gene", "protein_id", "label")
# Lines of bases encoded in one call: about 300 kB.
_LINES_AT_ONCE = 4096


@dataclass
class _Feature:
    key: str
    line: int
    lines: list[str]


@dataclass
class _Record:
    """What stands above the bases. `fields` holds the first line of each keyword."""

    line: int
    title: str
    fields: dict[str, str] = field(default_factory=dict)
    features: list[_Feature] = field(default_factory=list)
    has_sequence: bool = False

    @property
    def length(self) -> int:
        stated = _LENGTH.search(self.title)
        sources = (re.fullmatch(r"1\.\.([0-9]{1,18})", f.lines[0]) for f in self.features if f.key == "source")
        stated = stated or next(filter(None, sources), None)
        return int(stated[1]) if stated else 0

    @property
    def id(self) -> str:
        """Accession and version, as in the FASTA file of the same record; else the name."""
        name, following, *_ = [*self.title.replace(";", " ").split()[1:], "", ""]
        if self.title.startswith("ID"):
            version = re.search(r"; SV ([0-9]+);", self.title)
            choices = [f"{name}.{version[1]}" if version else self.fields.get("SV", name)]
            choices.append(self.fields.get("AC *", "").removeprefix("_"))
        else:
            choices = [self.fields.get("VERSION", ""), self.fields.get("ACCESSION", "")]
            # Prokka leaves no space between a long name and the length.
            name = name.removesuffix(str(self.length)) if following == "bp" else name
        return next((c.split()[0] for c in choices if c.strip() and not _PLACEHOLDER.fullmatch(c.split()[0])), name)


def read_flat_genome(text: TextInput, mask_lowercase: bool) -> Genome:
    if mask_lowercase:
        warn(f"{text.name} is GenBank or EMBL, where letter case marks no repeats; nothing was masked.")
    builder = GenomeBuilder(text, mask_lowercase=False)
    genes = _FlatFileReader(text, builder).read()
    return replace(builder.finish(), genes=genes if len(genes) else None, declared_genetic_code=genes.genetic_code)


def read_flat_genes(text: TextInput) -> Genes:
    return _FlatFileReader(text, None).read()


class _FlatFileReader:
    def __init__(self, text: TextInput, builder: GenomeBuilder | None) -> None:
        self._text = text
        self._builder = builder
        self._lines: Iterator[tuple[int, str]] = enumerate(text.lines(), 1)
        self._genes: dict[str, list[Gene]] = {"CDS": [], "gene": []}
        self._codes: Counter[str] = Counter()

    def read(self) -> Genes:
        for line, content in self._lines:
            if content.startswith(_RECORD_STARTS):
                record = self._read_header(line, content)
                if self._builder:
                    self._read_sequence(record, self._builder)
                self._add_genes(record)
            elif content.startswith(">"):
                raise self._text.error(line, "FASTA follows GenBank or EMBL records; use one format in a file")
        return genes_of(self._text.name, self._genes["CDS"] or self._genes["gene"], prevailing_code(self._codes))

    def _read_header(self, first_line: int, title: str) -> _Record:
        record, in_features, wanted = _Record(first_line, title), False, None
        for line, content in self._lines:
            if content.startswith(_RECORD_STARTS):
                break
            if content.startswith(("//", *_SEQUENCE_STARTS)):
                record.has_sequence = content.startswith(_SEQUENCE_STARTS)
                return record
            if content.startswith("FT") or (in_features and content[:1].isspace()):
                if start := _FEATURE.match(content):
                    wanted = (
                        _Feature(start[1], line, [start[2].strip()]) if start[1] in ("source", *self._genes) else None
                    )
                    record.features += [wanted] if wanted else []
                elif wanted:
                    wanted.lines.append(content.removeprefix("FT").strip())
            elif content[:1].isalpha():
                keyword = "AC *" if content.startswith("AC *") else content.split()[0]
                record.fields.setdefault(keyword, content.removeprefix(keyword).strip())
                in_features = keyword == "FEATURES"
        raise self._cut_off(record)

    def _read_sequence(self, record: _Record, builder: GenomeBuilder) -> None:
        if re.search(r"[0-9] aa\b", record.title, re.IGNORECASE):
            raise self._text.error(record.line, "the record is a protein, not DNA; give the genome's nucleotides")
        if not record.id:
            raise self._text.error(record.line, "the record has no name; write one on this line")
        builder.start_record(record.id, record.line)
        is_closed = not record.has_sequence or self._add_bases(builder)
        length = builder.record_length
        if not is_closed and length != record.length:
            raise self._cut_off(record)
        if record.length and not length:
            remedy = "download the full record, or give a FASTA file as the genome and this file as its genes"
            raise self._text.error(record.line, f"record {quoted(record.id)} has no sequence; {remedy}")
        if record.length and length != record.length:
            warn(
                f"{self._text.name}, line {record.line}: the record states {record.length:,} bases but has {length:,}."
            )

    def _add_bases(self, builder: GenomeBuilder) -> bool:
        """Add a record's bases, and say whether its closing line was found."""
        waiting: list[str] = []
        line = 0
        for line, content in chain(self._lines, [(0, "")]):
            is_over = not line or content.startswith(("//", *_RECORD_STARTS))
            if not waiting:
                first_line = line
            if not is_over:
                waiting.append(content)
            if is_over or len(waiting) == _LINES_AT_ONCE:
                letters = "\n".join(waiting).replace("\N{NO-BREAK SPACE}", " ").encode()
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

    def _cut_off(self, record: _Record) -> DataError:
        return self._text.error(record.line, f"record {quoted(record.id)} is cut off; download or copy the file again")

    def _add_genes(self, record: _Record) -> None:
        key = "CDS" if self._genes["CDS"] or any(feature.key == "CDS" for feature in record.features) else "gene"
        genes, record_id, length = self._genes[key], record.id, record.length
        circle = length if re.search(r"\scircular\b", record.title, re.IGNORECASE) else 0
        latest: dict[str, int] = {}
        for feature in (feature for feature in record.features if feature.key == key):
            exons, qualifiers = self._parse(feature, length)
            if not exons:
                continue
            self._codes[qualifiers.get("transl_table", "")] += 1
            name = next((qualifiers[q] for q in _NAMING_QUALIFIERS if qualifiers.get(q)), "")
            around = circle or (length if _passes_origin(exons) else 0)
            gene = build_gene(name, record_id, exons, feature.line, qualifiers.get("product", ""), around)
            if name in latest and _overlap(other := genes[latest[name]], gene):
                isoforms = other.exons + gene.exons
                genes[latest[name]] = build_gene(name, record_id, isoforms, other.line, other.product, around)
            else:
                latest[gene.name] = len(genes)
                genes.append(gene)

    def _parse(self, feature: _Feature, length: int) -> tuple[list[Location], dict[str, str]]:
        """Read a feature's exons on this record, in reading order, and its qualifiers."""
        try:
            with warnings.catch_warnings(action="ignore", category=BiopythonParserWarning):
                _, where, qualifiers = InsdcScanner().parse_feature(feature.key, feature.lines)
                parts = SeqFeature.Location.fromstring("".join(where.split()), length or None, circular=True).parts
            exons = [Location(int(part.start), int(part.end), part.strand or 0) for part in parts if not part.ref]
            if not all(0 <= exon.start <= exon.end <= MAX_COORDINATE for exon in exons):
                raise ValueError(where)
        except (ValueError, AssertionError, TypeError, IndexError, AttributeError) as error:
            problem = f"the {feature.key} at {quoted(feature.lines[0])} cannot be read"
            raise self._text.error(feature.line, f"{problem}; correct its location and quotation marks") from error
        values = {name: (value or "").strip('"').replace("\n", " ") for name, value in reversed(qualifiers)}
        return [exon for exon in exons if exon.start < exon.end], values


def _passes_origin(exons: list[Location]) -> bool:
    """Whether a gene goes on at the record's first base, as on a circle that does not say that it is one."""
    forward = exons if exons[0].strand >= 0 else exons[::-1]
    return any(exon.start == 0 for exon in forward[1:])


def _overlap(first: Gene, second: Gene) -> bool:
    return first.place.start < second.place.end and second.place.start < first.place.end
