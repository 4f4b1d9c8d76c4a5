"""The feature table of a GenBank or EMBL record. Biopython reads the locations."""

import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from Bio import BiopythonParserWarning, SeqFeature

from killick.core.errors import quoted
from killick.core.input import TextInput
from killick.core.limits import MAX_COORDINATE
from killick.genomes.isoforms import Feature
from killick.genomes.qualifiers import feature_of, is_pseudogene, name_of
from killick.genomes.transcripts import Location, hull, in_strand_order, overhangs, wrapped
from killick.genomes.unreadable import Unreadable

# A key stands in column 6 and its qualifiers in column 22, but files made by hand stray from both.
_FEATURE_START = re.compile(r" {1,10}([^\s/]\S*)\s+(\S.*)")
_QUALIFIER_START = re.compile(r"/([^\s=]+)(?: *(=) *(.*))?")
_WHOLE_RECORD = re.compile(r"1\.\.([0-9]{1,18})")
_KEYS = {"cds": "CDS", "gene": "gene", "source": "source"}


class _Entry(NamedTuple):
    key: str
    line: int
    lines: list[str]


class FeatureTable:
    """Gathers the lines of the CDS, gene and source features, and reads them when asked."""

    def __init__(self, text: TextInput) -> None:
        self._text = text
        self._entries: list[_Entry] = []
        self._current: list[str] = []

    def add(self, line: int, content: str) -> None:
        """Take a line of the table, without EMBL's "FT"."""
        if start := _FEATURE_START.match(content.expandtabs()):
            self._current = [start[2].strip()]
            if key := _KEYS.get(start[1].lower()):
                self._entries.append(_Entry(key, line, self._current))
        else:
            self._current.append(content.strip())

    def has(self, key: str) -> bool:
        return any(entry.key == key for entry in self._entries)

    @property
    def source_length(self) -> int:
        """The record's length according to its source feature, or 0."""
        stated = (_WHOLE_RECORD.fullmatch(entry.lines[0]) for entry in self._entries if entry.key == "source")
        return next((int(match[1]) for match in stated if match), 0)

    def features(self, key: str, length: int, is_circular: bool, unreadable: Unreadable) -> Iterator[Feature]:
        """Read the features of one key, as yet without a record id. `length` is the record's, or 0 if unknown."""
        pseudogenes = self._pseudogenes(length)
        for entry in self._entries:
            if entry.key != key:
                continue
            try:
                feature = _read(entry, length, is_circular)
            except ValueError as problem:
                where = f"the {key} at {quoted(entry.lines[0])}"
                unreadable.add(self._text.error(entry.line, f"{where} {problem}; correct its location"))
                continue
            if feature is None:
                continue
            if any(gene.contains(feature.transcript.exons[0]) for gene in pseudogenes.get(feature.name, ())):
                feature = feature._replace(is_pseudogene=True)
            yield feature

    def _pseudogenes(self, length: int) -> dict[str, list[Location]]:
        """The exons, by name, of the gene features marked /pseudo, whose CDS need not be marked too."""
        found: dict[str, list[Location]] = {}
        for entry in self._entries:
            if entry.key == "gene" and any(line.startswith("/pseudo") for line in entry.lines):
                where, qualifiers = _split(entry.lines)
                try:
                    exons, _ = _locate(where, length)
                except ValueError:
                    continue
                if is_pseudogene(qualifiers):
                    found.setdefault(name_of(qualifiers), []).extend(exons)
        return found


def _read(entry: _Entry, length: int, is_circular: bool) -> Feature | None:
    """Read a feature, unless all of it lies in other records. A ValueError says what is wrong with it."""
    where, qualifiers = _split(entry.lines)
    exons, (is_start_partial, is_end_partial) = _locate(where, length)
    if not exons:
        return None
    if not is_circular and "trans_splicing" not in qualifiers and _is_listed_backwards(exons, length):
        exons.reverse()
    feature = feature_of("", entry.line, entry.key, exons, qualifiers, (is_start_partial, is_end_partial))
    if length and hull(exons).end > length:
        if not overhangs(exons, length):
            raise ValueError("lies beyond the end of its record")
        if is_circular:
            feature = feature._replace(transcript=wrapped(feature.transcript, length))
    return feature


def _split(lines: list[str]) -> tuple[str, dict[str, str]]:
    """Split a feature into its location and the first value of each qualifier."""
    where: list[str] = []
    qualifiers: list[tuple[str, list[str]]] = []
    current, is_in_quotes = where, False
    for line in lines:
        start = _QUALIFIER_START.fullmatch(line) if line.startswith("/") else None
        # Wrapped text may begin with a slash. But /name= starts a qualifier even after a quote that was never closed.
        if start and (start[2] or not is_in_quotes):
            current, is_in_quotes, line = [], False, start[3] or ""
            qualifiers.append((start[1], current))
        current.append(line)
        is_in_quotes ^= line.count('"') % 2 == 1
    values: dict[str, str] = {}
    for name, parts in qualifiers:
        value = " ".join(parts).strip()
        if value.startswith('"'):
            value = value[1:].removesuffix('"').replace('""', '"').strip()
        if name == "db_xref":
            name, _, value = value.partition(":")
        values.setdefault(name, value)
    return "".join("".join(where).split()), values


def _locate(where: str, length: int) -> tuple[list[Location], tuple[bool, bool]]:
    """Read a location: its exons on this record in reading order, and whether its start and its end are partial."""
    try:
        with warnings.catch_warnings(action="ignore", category=BiopythonParserWarning):
            parts = SeqFeature.Location.fromstring(where, length or None, circular=True).parts
        exons = [Location(int(part.start), int(part.end), part.strand or 0) for part in parts if not part.ref]
        partial_ends = _open_ends(parts[0])[0], _open_ends(parts[-1])[1]
    except (ValueError, AssertionError, TypeError, IndexError, AttributeError) as error:
        raise ValueError("cannot be read") from error
    # Biopython passes over a part that it cannot read, and over a missing bracket.
    lacks_a_part = len(parts) <= where.count(",") and "one-of" not in where
    if lacks_a_part or where.count("(") != where.count(")"):
        raise ValueError("cannot be read")
    if not all(0 <= exon.start <= exon.end <= MAX_COORDINATE for exon in exons):
        raise ValueError("cannot be read")
    return [exon for exon in exons if exon.length], partial_ends


def _open_ends(part: SeqFeature.SimpleLocation) -> tuple[bool, bool]:
    """Whether the feature goes on, outside this record's bases, before this part and after it."""
    is_low_open = bool(part.ref) or isinstance(part.start, SeqFeature.BeforePosition)
    is_high_open = bool(part.ref) or isinstance(part.end, SeqFeature.AfterPosition)
    return (is_high_open, is_low_open) if part.strand == -1 else (is_low_open, is_high_open)


def _is_listed_backwards(exons: list[Location], length: int) -> bool:
    """Whether the exons are listed last to first, as converters do on the minus strand, and cross no origin."""
    if len(exons) == 1 or any(exon.strand > 0 for exon in exons):
        return False
    return exons[::-1] == in_strand_order(exons) and hull(exons).length < length / 2
