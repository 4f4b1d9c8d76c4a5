"""Saying what a file is when it is not what `--from` promised."""

import re

from killick.core.errors import DataError
from killick.core.input import TextInput

_KINDS = (
    ("paf", rb"(?:[^\t\n]+(?:\t\d+){3}\t[+-]\t[^\t\n]+(?:\t\d+){6})", "PAF; use --from paf"),
    ("mummer", rb"> \S+.*\n(?:> | *(?:\S+ +)?\d+ +\d+ +\d+ *\n)", "MUMmer's match list; use --from mummer"),
    ("tsv", rb"(?=.*\bseq_a\b).*\bstart_b\b", "a table with a header line; use --from tsv"),
    ("delta", rb".*\n(?:NUCMER|PROMER)\n", "a delta file; convert it with 'paftools.js delta2paf' and use --from paf"),
    ("sam", rb"@(?:HD|SQ|PG)\t", "SAM; convert it with 'paftools.js sam2paf' and use --from paf"),
    ("maf", rb"##maf|#:lav", "MAF or LAV; have the aligner write PAF (lastz --format=paf) and use --from paf"),
    ("genome", rb">.*\n[A-Za-z]+(?:\n|$)|LOCUS ", "a genome; name the file of matches first, then A and B"),
)


def refuse_other_kinds(text: TextInput, expected: str) -> None:
    head = text.head.lstrip(b"\n")
    found = [(kind, advice) for kind, start, advice in _KINDS if re.match(start, head)]
    if found and all(kind != expected for kind, _ in found):
        raise DataError(f"{text.name} is {found[0][1]}.")
