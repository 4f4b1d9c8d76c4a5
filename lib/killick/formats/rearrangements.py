"""The file rearrangements.tsv: each event's places, and the genes that it touches."""

from collections.abc import Mapping
from itertools import chain

import numpy as np

from killick.core.output import write_text
from killick.core.parallel import split_range
from killick.core.paths import StrPath
from killick.formats.spreadsheet import tsv_lines
from killick.formats.writing import record_names
from killick.genes.overlap import overlapping
from killick.genomes.genes import Genes
from killick.synteny.rearrangements.events import KINDS, Events
from killick.tables.matches import BATCH_ROWS, Column, Matches


def rearrangement_columns(events: Events, alignments: Matches, genes: Mapping[str, Genes]) -> dict[str, Column]:
    """The columns of the file. The genes of each side ("a", "b") that has any must be `on` the table's records."""
    columns = events._asdict() | {"kind": np.array(KINDS, object)[events.kind], "length": events.lengths}
    columns["strand"] = np.array(["+", "-"], object)[events.strand]
    for side in "ab":
        places = [columns[f"{name}_{side}"] for name in ("seq", "start", "end")]
        columns[f"genes_{side}"], columns[f"broken_{side}"] = _touched(genes.get(side), *places)
        columns[f"seq_{side}"] = record_names(getattr(alignments, side))[places[0]]
    return columns


def write_rearrangements(columns: Mapping[str, Column], path: StrPath) -> None:
    batches = (
        zip(*(column[first:stop].tolist() for column in columns.values()), strict=True)
        for first, stop in split_range(len(columns["kind"]), BATCH_ROWS)
    )
    write_text(path, tsv_lines(list(columns), chain.from_iterable(batches)))


def _touched(genes: Genes | None, record: Column, start: Column, end: Column) -> tuple[Column, Column]:
    """For each stretch, the names of the genes that it overlaps, and of those within which it starts or ends."""
    touched, broken = np.full(len(record), "", object), np.full(len(record), "", object)
    if genes is not None:
        places = genes.places
        row, gene = overlapping(places, record, start, end)
        order = np.lexsort((places.start[gene], row))
        row, gene = row[order], gene[order]
        is_broken = (places.start[gene] < start[row]) | (places.end[gene] > end[row])
        for cells, chosen in ((touched, slice(None)), (broken, is_broken)):
            names: dict[int, list[str]] = {}
            for each, number in zip(row[chosen].tolist(), gene[chosen].tolist(), strict=True):
                names.setdefault(each, []).append(genes[number].name)
            cells[list(names)] = [",".join(listed) for listed in names.values()]
    return touched, broken
