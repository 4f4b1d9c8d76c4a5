"""Telling the formats of genomes and genes apart by their first lines."""

import re
from typing import Literal

from killick.core.errors import DataError
from killick.core.input import TextInput

Format = Literal["fasta", "genbank", "embl", "gff", "fastq", "match list", "bare sequence", "other"]

_FIRST_CONTENT = re.compile(rb"^[ \t]*([^\s;#].*)", re.MULTILINE)
# With tabs and a spreadsheet's quotation marks, or with the spaces that pasting turns them into.
# JGI's IMG writes the strands as 1 and -1.
_GFF_ROW = re.compile(
    rb'^(?:[^\t\n]*\t){3}(?:[ "]*\d[\d.eE+]*[ "]*\t){2}[^\t\n]*\t'
    rb'[ "]*(?:[-+.?]|-?1)[ "]*\t[ "]*[.012](?:\.0)?[ "]*(?:\t|$)'
    rb"|^(?:\S+ +){3}\d+ +\d+ +\S+ +[-+.?] +[.012](?: |$)",
    re.MULTILINE,
)
# Headers, and then a match as mummer writes it: perhaps a record's id, two positions and a length.
_MATCH_LIST = re.compile(rb"\s*(?:> .*\n)+ *(?:\S+ +)?\d+ +\d+ +\d+\s*$", re.MULTILINE)
# NCBI's release files, and mail, put a few lines of prose before the first record.
_FLAT_FILE_STARTS: dict[Format, re.Pattern[bytes]] = {
    "genbank": re.compile(rb"^[ \t]*LOCUS(?:\s|\xc2?\xa0)", re.MULTILINE),
    "embl": re.compile(rb"^ID   \S", re.MULTILINE),
}


def format_of(text: TextInput) -> Format:
    if not text.head.strip():
        raise DataError(f"{text.name} is empty; check that it was downloaded or written whole.")
    content = _FIRST_CONTENT.search(text.head)
    first = content[1] if content else b""
    if text.head.lstrip().startswith(b"##gff-version") or _GFF_ROW.match(first):
        return "gff"
    if first.startswith(b">"):
        return "match list" if _MATCH_LIST.match(text.head) else "fasta"
    if first.startswith(b"@") and b"\t" not in first:
        return "fastq"
    for name, start in _FLAT_FILE_STARTS.items():
        if start.search(text.head):
            return name
    if _GFF_ROW.search(text.head):
        return "gff"
    return "bare sequence" if re.fullmatch(rb"[\d ]*[ACGTUN][ACGTUN\d ]*", first, re.IGNORECASE) else "other"


def first_content_line(text: TextInput) -> int:
    content = _FIRST_CONTENT.search(text.head)
    return 1 + text.head.count(b"\n", 0, content.start()) if content else 1
