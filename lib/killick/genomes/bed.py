"""BED, with three to twelve columns."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from killick.core.cells import coordinate, split_rows, strand_sign
from killick.core.errors import DataError, warn
from killick.core.input import TextInput
from killick.genomes.file_types import first_content_line
from killick.genomes.genes import Genes
from killick.genomes.isoforms import Feature, assemble_genes, warn_of_unnamed_isoforms
from killick.genomes.transcripts import Location, Transcript, in_strand_order, joined
from killick.genomes.unreadable import Unreadable

_NOT_A_ROW = re.compile(r'\s*"?(?:#|(?:track|browser)(?: |$))')
_NUMBER = re.compile(r'[ "]*-?[0-9](?:[0-9.,eE+ ]*[0-9])?[ "]*')
# Lines that a spreadsheet's title and header may take.
_TITLE_LINES = 10
# None is any white space. The comma comes last, since the lists of blocks hold some.
_DELIMITERS = ("\t", ";", None, ",")
_BLOCK_COUNT = re.compile(r"[0-9]+(?:\.0)?")
_BLOCK_LIST = re.compile(r"[0-9]+(?:\.0|(?:, ?[0-9]+)*,?)")
# In a thirteenth column, gffread names a transcript's gene, and gives the phase of one that has a CDS.
_GENE_ID = re.compile(r"\bgeneID=([^;]+)")
_PHASE = re.compile(r"\bCDSphase=([012])")
# BEDOPS turns every row of a GFF file into one of BED, with its type in column 8.
_GFF_TYPES = {"gene", "mRNA", "transcript", "exon", "CDS"}


def read_bed_genes(text: TextInput) -> Genes:
    lines = ((line, content) for line, content in enumerate(text.lines(), 1) if not _NOT_A_ROW.match(content))
    rows = list(_rows(text, lines))
    states_phases = any(_PHASE.search(_notes(cells)) for _, cells in rows)
    features, unreadable = [], Unreadable()
    for line, cells in rows:
        try:
            features.append(_feature(text, line, cells, states_phases))
        except DataError as error:
            unreadable.add(error)
    unreadable.warn_or_refuse(len(features))
    if len(types := _GFF_TYPES.intersection(cells[7] for _, cells in rows if len(cells) > 7)) > 1:
        problem = f"rows of several GFF types ({', '.join(sorted(types))}), each read as a gene"
        warn(f"{text.name} has {problem}; give the GFF file that it was made from.")
    genes = assemble_genes(text.name, _without_noncoding_isoforms(features))
    warn_of_unnamed_isoforms(genes, "give them their gene's name in column 4")
    return genes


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


def _without_noncoding_isoforms(features: list[Feature]) -> list[Feature]:
    """Leave out the transcripts with no CDS of a gene that has one, as the other formats do."""
    coding = {(feature.record, feature.gene_id) for feature in features if feature.is_coding and feature.gene_id}
    return [feature for feature in features if feature.is_coding or (feature.record, feature.gene_id) not in coding]


def _feature(text: TextInput, line: int, cells: list[str], states_phases: bool) -> Feature:
    """Read a row. In a file that `states_phases`, one without a phase has no CDS, though all of it is thick."""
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
    exons, is_coding = _coding_blocks(text, line, cells, whole) if _has_blocks(cells) else ([whole], True)
    notes = _notes(cells)
    stated = _PHASE.search(notes)
    phase = int(stated[1]) if stated else 0
    is_coding = is_coding and (bool(stated) or not states_phases)
    transcript = Transcript(joined(in_strand_order(exons)), phase, is_start_partial=phase > 0)
    name = "" if cells[3] == "." else cells[3]
    if gene := _GENE_ID.search(notes):
        name = gene[1]
    # With no phase, only whole codons are taken to start with the first base.
    has_frame = is_coding and (bool(stated) or transcript.length % 3 == 0)
    return Feature(cells[0], transcript, name, name, line, has_frame=has_frame, is_coding=is_coding)


def _notes(cells: list[str]) -> str:
    """What stands after BED's own twelve columns."""
    return ";".join(cells[12:])


def _has_blocks(cells: list[str]) -> bool:
    """Whether columns 10 to 12 are BED12's, sound or not, and not some other program's own."""
    count, sizes, offsets = cells[9:12]
    if not (_BLOCK_COUNT.fullmatch(count) and _BLOCK_LIST.fullmatch(sizes)):
        return False
    return "," in sizes or bool(_BLOCK_LIST.fullmatch(offsets))


def _coding_blocks(text: TextInput, line: int, cells: list[str], whole: Location) -> tuple[list[Location], bool]:
    """The blocks within the thick stretch, or all of them if there is none; and whether there is one."""
    sizes, offsets = (
        [coordinate(text, line, "a block", n) for n in cell.rstrip(",").split(",")] for cell in cells[10:12]
    )
    blocks = [(whole.start + offset, whole.start + offset + size) for offset, size in zip(offsets, sizes, strict=False)]
    if len(sizes) != len(offsets) or not all(start < end <= whole.end for start, end in blocks):
        raise text.error(line, "the blocks do not fit between start and end; correct columns 11 and 12")
    low, high = (coordinate(text, line, "the thick stretch", cell) for cell in cells[6:8])
    coding = [(max(start, low), min(end, high)) for start, end in blocks if max(start, low) < min(end, high)]
    return [Location(start, end, whole.strand) for start, end in coding or blocks], bool(coding)
