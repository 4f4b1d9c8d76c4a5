"""BED, with three to twelve columns."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from killick.core.cells import coordinate, split_rows, strand_sign
from killick.core.input import TextInput
from killick.genomes.file_types import first_content_line
from killick.genomes.genes import Gene, Genes, Location, build_gene, genes_of

_NOT_A_ROW = re.compile(r'\s*"?(?:#|(?:track|browser)(?: |$))')
_NUMBER = re.compile(r'[ "]*-?[0-9](?:[0-9.,eE+ ]*[0-9])?[ "]*')
# Lines that a spreadsheet's title and header may take.
_TITLE_LINES = 10
# None is any white space. The comma comes last, since the lists of blocks hold some.
_DELIMITERS = ("\t", ";", None, ",")
_BLOCK_LIST = re.compile(r"[0-9]+(?:,[0-9]+)*,?")


def read_bed_genes(text: TextInput) -> Genes:
    lines = ((line, content) for line, content in enumerate(text.lines(), 1) if not _NOT_A_ROW.match(content))
    return genes_of(text.name, [_gene(text, line, cells) for line, cells in _rows(text, lines)])


def _rows(text: TextInput, lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
    """Split the rows, from the first with a number for a coordinate; a title and a header may stand above it."""
    for line, content in islice(filter(lambda numbered: numbered[1].strip(), lines), _TITLE_LINES):
        rest = chain([(line, content)], lines)
        for delimiter in _DELIMITERS:
            cells = content.split(delimiter)
            if len(cells) > 2 and any(map(_NUMBER.fullmatch, cells[1:3])):
                return split_rows(text, rest, delimiter) if delimiter else _words(rest)
    problem = "this is not GenBank, EMBL, GFF3, GTF or BED; give the genes in one of these formats"
    raise text.error(first_content_line(text), problem)


def _words(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
    return ((line, content.split()) for line, content in lines if content.strip())


def _gene(text: TextInput, line: int, cells: list[str]) -> Gene:
    if len(cells) < 3 or not cells[0]:
        raise text.error(line, "a BED row needs a record id, a start and an end; complete the row")
    cells = cells + [""] * (12 - len(cells))
    start, end = coordinate(text, line, "start", cells[1]), coordinate(text, line, "end", cells[2])
    if start >= end:
        raise text.error(line, "start is not below end; swap them, and let the strand column give the direction")
    if not cells[5] and {"+", "-"} & {*cells[3:5]}:
        column = 5 if cells[4] else 4
        raise text.error(
            line, f"the strand stands in column {column}; BED has name, score and strand in columns 4 to 6"
        )
    whole = Location(start, end, strand_sign(text, line, "the strand (column 6)", cells[5]))
    has_blocks = cells[9].isdigit() and all(map(_BLOCK_LIST.fullmatch, cells[10:12]))
    exons = _coding_blocks(text, line, cells, whole) if has_blocks else [whole]
    return build_gene("" if cells[3] == "." else cells[3], cells[0], exons, line)


def _coding_blocks(text: TextInput, line: int, cells: list[str], whole: Location) -> list[Location]:
    """The blocks within the thick stretch, or all of them if there is none."""
    sizes, offsets = (
        [coordinate(text, line, "a block", n) for n in cell.rstrip(",").split(",")] for cell in cells[10:12]
    )
    blocks = [(whole.start + offset, whole.start + offset + size) for offset, size in zip(offsets, sizes, strict=False)]
    if len(sizes) != len(offsets) or not all(start < end <= whole.end for start, end in blocks):
        raise text.error(line, "the blocks do not fit between start and end; correct columns 11 and 12")
    low, high = (coordinate(text, line, "the thick stretch", cell) for cell in cells[6:8])
    coding = [(max(start, low), min(end, high)) for start, end in blocks if max(start, low) < min(end, high)]
    return [Location(start, end, whole.strand) for start, end in coding or blocks]
