"""Reading back the families.tsv and records.tsv of `compare-many`, perhaps after a spreadsheet has saved them."""

from killick.core.cells import coordinate, strand_sign
from killick.core.errors import DataError, quoted
from killick.core.input import open_text
from killick.core.paths import StrPath
from killick.formats.spreadsheet import Sheet
from killick.genes.families.listing import FamilyGene, Record
from killick.genomes.genes import STRAND_SIGNS

_SHAPES = {"true": True, "false": False}


def read_records(path: StrPath) -> list[Record]:
    records: dict[tuple[str, str], Record] = {}
    with open_text(path) as text:
        sheet = Sheet(text, ("genome", "seq", "length"))
        for line, row in sheet.rows():
            length, shape = coordinate(text, line, "length", row["length"]), row.get("circular", "").lower()
            records[row["genome"], row["seq"]] = Record(row["genome"], row["seq"], length, _SHAPES.get(shape))
        if not records:
            raise DataError(f"{text.name} lists no record; give the records.tsv of 'killick compare-many'.")
    return list(records.values())


def read_family_genes(path: StrPath, records: list[Record]) -> list[FamilyGene]:
    """Read the genes that lie on these records."""
    lengths, genes = {(record.genome, record.seq): record.length for record in records}, []
    with open_text(path) as text:
        sheet = Sheet(text, ("family", "genome", "gene", "seq", "start", "end", "strand"))
        for line, row in sheet.rows():
            start, end = (coordinate(text, line, column, row[column]) for column in ("start", "end"))
            length = lengths.get((row["genome"], row["seq"]))
            if length is None:
                continue
            if not start < end <= length:
                raise text.error(line, f"{quoted(row['gene'])} does not lie within its record; correct its place")
            place = row["seq"], start, end, STRAND_SIGNS[strand_sign(text, line, "strand", row["strand"])]
            genes.append(FamilyGene(row["family"], row["genome"], row["gene"], *place, row.get("product", ""), ""))
    return genes
