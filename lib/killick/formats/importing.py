"""Another program's text as a table."""

from killick.core.input import open_text
from killick.core.limits import require_choice
from killick.core.paths import StrPath
from killick.formats.genomes import Genomes
from killick.formats.mummer import read_mummer
from killick.formats.names import IMPORT_FORMATS
from killick.formats.paf import read_paf
from killick.formats.recognising import refuse_other_kinds
from killick.formats.tsv import read_tsv
from killick.tables.matches import Matches, Step

_READERS = {"tsv": read_tsv, "paf": read_paf, "mummer": read_mummer}


def imported(path: StrPath, genomes: Genomes | None, *, source_format: str) -> Matches:
    """Read a file as a table. The genomes check its records and supply what it lacks."""
    require_choice("--from", source_format, IMPORT_FORMATS)
    with open_text(path) as text:
        refuse_other_kinds(text, source_format)
        matches = _READERS[source_format](text, genomes)
    return matches.after(Step("import", {"source_format": source_format}, {"rows": len(matches)}))
