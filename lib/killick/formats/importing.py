"""Another program's text as a table."""

import re

from killick.core.errors import DataError, warn
from killick.core.input import TextInput, open_text
from killick.core.limits import require_choice
from killick.core.paths import StrPath
from killick.core.wording import counted
from killick.formats.genomes import Genomes
from killick.formats.mummer import read_mummer
from killick.formats.names import IMPORT_FORMATS
from killick.formats.paf import read_paf
from killick.formats.tsv import read_tsv
from killick.tables.gaps import GAPPED_ROWS
from killick.tables.matches import Matches, Step
from killick.tables.other_files import GENOME, text_kinds

_READERS = {"tsv": read_tsv, "paf": read_paf, "mummer": read_mummer}


def imported(path: StrPath, genomes: Genomes | None, *, source_format: str) -> Matches:
    """Read a file as a table. The genomes check its records and supply what it lacks."""
    require_choice("--from", source_format, IMPORT_FORMATS)
    with open_text(path) as text:
        _refuse_other_kinds(text, source_format)
        matches, gapped_rows = _READERS[source_format](text, genomes)
    findings = {"rows": len(matches)}
    if gapped_rows:
        findings[GAPPED_ROWS] = gapped_rows
        problem = f"{text.name} has {counted(gapped_rows, 'row')} that may hold gaps, and no CIGAR places them"
        warn(f"{problem}; run chain-align on the table before pairing genes.")
    return matches.after(Step("import", {"source_format": source_format}, findings))


def _refuse_other_kinds(text: TextInput, expected: str) -> None:
    kinds = text_kinds(text.head)
    if not kinds or any(kind.import_as == expected and not kind.conversion for kind in kinds):
        return
    if kinds[0] is not GENOME:
        raise DataError(f"{text.name} is {kinds[0].name}; {kinds[0].remedy('use --from {}')}.")
    # A faulty match list starts as FASTA does, and its reader can name the line.
    if re.match(rb"\s*(?:>.*\n[A-Za-z]+(?:\n|$)|LOCUS |ID   )", text.head):
        raise DataError(f"{text.name} is a genome; name the file of matches first, then A and B.")
