"""SnapGene's .dna: packets that hold one sequence, and its notes and features as XML.

Biopython refuses the whole file for one odd feature, and leaves out the name and the reading frames.
"""

import html
import re
from pathlib import PurePath
from xml.etree import ElementTree

from killick.core.errors import DataError, quoted
from killick.core.input import BinaryInput
from killick.genomes.builder import GenomeBuilder, annotated
from killick.genomes.genome import Genome
from killick.genomes.isoforms import Feature, assemble_genes
from killick.genomes.qualifiers import feature_of
from killick.genomes.transcripts import Location
from killick.genomes.unreadable import Unreadable

_DNA, _NOTES, _FEATURES, _PROTEIN, _RNA = 0, 6, 10, 21, 32
# A packet starts with its type in one byte and its size in four.
_HEADER_BYTES = 5
_CIRCULAR_FLAG = 1
_REVERSE = "2"
_RANGE = re.compile(r"([0-9]{1,12})-([0-9]{1,12})")
_HTML_TAG = re.compile(r"<[^<>]*>")


def read_snapgene(file: BinaryInput, mask_lowercase: bool) -> Genome:
    packets = _packets(file)
    sequence = packets.get(_DNA) or packets.get(_RNA)
    if not sequence:
        if _PROTEIN in packets:
            raise DataError(f"{file.name} holds a protein, not DNA; give the genome's nucleotides.")
        raise _damaged(file)
    unreadable = Unreadable()
    record = _record_id(file, _parsed(file, packets.get(_NOTES), "notes", unreadable))
    builder = GenomeBuilder(file, mask_lowercase)
    builder.start_record(record, 0, is_circular=bool(sequence[0] & _CIRCULAR_FLAG))
    if builder.add_letters(sequence, 1) < len(sequence):
        raise _damaged(file)
    genome = builder.finish()

    elements = _parsed(file, packets.get(_FEATURES), "features", unreadable).findall("Feature")
    key = "CDS" if any(element.get("type") == "CDS" for element in elements) else "gene"
    features = []
    for element in elements:
        if element.get("type") == key:
            try:
                features.append(_feature(element, record, genome.size))
            except ValueError:
                problem = f"the {key} {quoted(element.get('name', ''))} has no place in the sequence"
                unreadable.add(file.error(0, f"{problem}; correct it in SnapGene"))
    unreadable.warn()
    return annotated(genome, assemble_genes(file.name, features))


def _packets(file: BinaryInput) -> dict[int, bytes]:
    """The first packet of each type."""
    packets: dict[int, bytes] = {}
    content, at = file.content, 0
    while at < len(content):
        start = at + _HEADER_BYTES
        end = start + int.from_bytes(content[at + 1 : start], "big")
        if end > len(content):
            raise _damaged(file)
        packets.setdefault(content[at], content[start:end])
        at = end
    return packets


def _parsed(file: BinaryInput, packet: bytes | None, what: str, unreadable: Unreadable) -> ElementTree.Element:
    """Parse a packet's XML. One that is missing or unreadable comes back empty."""
    try:
        if packet:
            return ElementTree.fromstring(packet)
    except (ElementTree.ParseError, LookupError, ValueError):
        unreadable.add(file.error(0, f"its list of {what} cannot be read; save the file again in SnapGene"))
    return ElementTree.Element(what)


def _record_id(file: BinaryInput, notes: ElementTree.Element) -> str:
    """The accession, else the map's label, else the file's name, which is what SnapGene itself shows."""
    names = [notes.findtext("AccessionNumber", ""), notes.findtext("CustomMapLabel", "")]
    names.append(PurePath(file.name).name.removesuffix(".gz").removesuffix(".dna"))
    words = next((name.split() for name in map(_plain, names) if name), ["sequence"])
    return "".join(filter(str.isprintable, "_".join(words))) or "sequence"


def _feature(element: ElementTree.Element, record: str, length: int) -> Feature:
    strand = -1 if element.get("directionality") == _REVERSE else 1
    exons = []
    for segment in element.findall("Segment"):
        if segment.get("type") != "gap":
            exons += _segment_exons(segment.get("range", ""), strand, length)
    if not exons:
        raise ValueError("no segment")
    qualifiers = {}
    for qualifier in element.findall("Q"):
        values = [text for value in qualifier.findall("V") for text in value.attrib.values()]
        qualifiers[qualifier.get("name", "")] = _plain(values[0]) if values else ""
    qualifiers.setdefault("label", _plain(element.get("name", "")))
    # SnapGene translates by this, and may leave /codon_start as it was.
    if frame := element.get("readingFrame"):
        qualifiers["codon_start"] = frame.lstrip("+-")
    return feature_of(record, 0, element.get("type", ""), exons[::strand], qualifiers)


def _segment_exons(text: str, strand: int, length: int) -> list[Location]:
    """Read a range such as 11-40. One that crosses the origin gives two exons."""
    stated = _RANGE.fullmatch(text)
    if not stated or not all(0 < int(position) <= length for position in stated.groups()):
        raise ValueError(text)
    start, end = int(stated[1]) - 1, int(stated[2])
    return (
        [Location(start, end, strand)] if start < end else [Location(start, length, strand), Location(0, end, strand)]
    )


def _plain(text: str) -> str:
    """Remove the HTML in which SnapGene keeps formatted text."""
    return " ".join(html.unescape(_HTML_TAG.sub("", text)).split())


def _damaged(file: BinaryInput) -> DataError:
    return DataError(f"{file.name} is a cut-off or damaged SnapGene file; download or copy it again.")
