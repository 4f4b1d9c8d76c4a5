"""Recognising a text file that was given in the wrong place, to say what it is and what to do with it."""

import re
from typing import NamedTuple


class TextKind(NamedTuple):
    """A kind of file, and how its matches get into a table: by `import --from import_as`, after any `conversion`."""

    start: bytes
    name: str
    import_as: str = ""
    conversion: str = ""

    def remedy(self, import_command: str) -> str:
        """What to do with such a file. `import_command` has {} for the format."""
        steps = [self.conversion, self.import_as and import_command.format(self.import_as)]
        return " and ".join(filter(None, steps))


GENOME = TextKind(rb"\s*(?:>|LOCUS|ID  )", "a genome")
_KINDS = (
    TextKind(rb"[^\t\n]+(?:\t\d+){3}\t[+*-]\t[^\t\n]+(?:\t\d+){6}", "PAF", "paf"),
    # A list may begin with records that have no match, and hold nothing else.
    TextKind(rb"(?:> \S.*\n)+(?: *(?:\S+ +)?\d+ +\d+ +\d+ *\n|\Z)", "MUMmer's match list", "mummer"),
    TextKind(rb"(?=.*\bseq_a\b).*\bstart_b\b", "a table with a header line", "tsv"),
    TextKind(
        rb".*\n(?:NUCMER|PROMER)\n\n.*\[S1\]",
        "a list from show-coords, which cannot be imported",
        conversion="import nucmer's delta file as PAF, or run 'killick compare' on the two genomes",
    ),
    TextKind(rb".*\nNUCMER\n", "nucmer's delta file", "paf", "convert it with 'paftools.js delta2paf'"),
    TextKind(
        rb".*\nPROMER\n",
        "promer's delta file, which cannot be imported",
        conversion="run 'killick compare' on the two genomes, which also compares their translations",
    ),
    TextKind(rb"@(?:HD|SQ|PG)\t", "SAM", "paf", "convert it with 'paftools.js sam2paf'"),
    TextKind(rb"##maf|#:lav|# LAST version", "MAF or LAV", "paf", "have the aligner write PAF (lastz --format=paf)"),
    GENOME,
)


def text_kinds(head: bytes) -> list[TextKind]:
    """The kinds of file that begin like this, the likeliest first."""
    head = head.replace(b"\r\n", b"\n").lstrip(b"\n")
    return [kind for kind in _KINDS if re.match(kind.start, head)]
