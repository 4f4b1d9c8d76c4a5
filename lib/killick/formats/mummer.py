"""MUMmer's match list, read and written."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from killick.core.errors import warn
from killick.core.input import TextInput
from killick.core.limits import MAX_COORDINATE
from killick.formats.genomes import Genomes
from killick.formats.parsed import Imported, Parsed, check_places, number_records
from killick.formats.writing import lines, record_names
from killick.tables.cigar import count_mismatches, cut_at_gaps
from killick.tables.gaps import require_placed_gaps
from killick.tables.matches import BATCH_ROWS, Column, Matches, build_matches

_NUMBERS = ("line", "seq_a", "seq_b", "strand", "first_a", "first_b", "length")
_WORD = re.compile(r"[^ \t-\r]+")
# Reverse matches checked against the genomes, to tell whether -c was given.
_SAMPLE = 200
_SHAPE = "a match is a record's name and three whole numbers; give the output of 'mummer -b -c -F'"


def read_mummer(text: TextInput, genomes: Genomes | None) -> Imported:
    """Read a list made with or without -F, -L and -s; and, given the genomes, with or without -c."""
    parsed = _parse(text, genomes)
    a, b = number_records(parsed, genomes)
    columns = parsed.columns
    first_a, first_b, length = (columns.pop(name) for name in ("first_a", "first_b", "length"))
    for values in (first_a, first_b, length):
        parsed.refuse(
            (values < 1) | (values > MAX_COORDINATE), f"a number is not from 1 to {MAX_COORDINATE:,}; mend it"
        )
    columns.update(start_a=first_a - 1, end_a=first_a - 1 + length)
    columns.update(_span_in_b(columns["strand"], first_b, first_b, length))
    if genomes:
        without_c = _span_in_b(columns["strand"], first_b, b.lengths[columns["seq_b"]] + 1 - first_b, length)
        if _agreement({**columns, **without_c}, genomes) > _agreement(columns, genomes):
            warn(f"{text.name} was made without mummer's -c, so its reverse matches were counted from the other end.")
            columns.update(without_c)
    else:
        parsed.refuse(columns["start_b"] < 0, "the list was made without -c; name the genomes A and B after it")
    check_places(parsed, a, b)
    if genomes:
        columns["mismatches"] = count_mismatches(Matches("anchors", a, b, columns), *genomes)
    return Imported(build_matches("anchors", a, b, columns))


def _parse(text: TextInput, genomes: Genomes | None) -> Parsed:
    numbers = array("q")
    references: dict[str, int] = {}
    queries: dict[str, int] = {}
    only_reference = genomes[0].catalog.ids if genomes and len(genomes[0].catalog) == 1 else []
    query, reverse = -1, False
    for line_number, line in enumerate(text.lines(), 1):
        words = line.split() if line.isascii() else _WORD.findall(line)
        if line.startswith("> ") and len(words) > 1:
            query, reverse = queries.setdefault(words[1], len(queries)), words[2:3] == ["Reverse"]
            continue
        # The matching letters, which -s adds, are one word.
        if not words or (query >= 0 and len(words) == 1 and words[0].isalpha() and line[0] != " "):
            continue
        if query < 0:
            raise text.error(line_number, "a match list starts with '> QUERY'; give the output of 'mummer -b -c -F'")
        if len(words) == 3 and words[0].isdigit():
            if not only_reference:
                raise text.error(
                    line_number, "the match names no reference; name the genomes A and B, or use mummer -F"
                )
            words = only_reference + words
        try:
            name, first_a, first_b, length = words
            reference = references.setdefault(name, len(references))
            numbers.extend((line_number, reference, query, reverse, int(first_a), int(first_b), int(length)))
        except (ValueError, OverflowError):
            raise text.error(line_number, _SHAPE) from None
    columns = dict(zip(_NUMBERS, np.array(numbers, np.int64).reshape(-1, len(_NUMBERS)).T, strict=True))
    columns["strand"] = columns["strand"] == 1
    return Parsed(text.name, columns.pop("line"), {"a": list(references), "b": list(queries)}, columns)


def _span_in_b(reverse: Column, forward_first: Column, reverse_last: Column, length: Column) -> dict[str, Column]:
    start = np.where(reverse, reverse_last - length, forward_first - 1)
    return {"start_b": start, "end_b": start + length}


def _agreement(columns: dict[str, Column], genomes: Genomes) -> int:
    """How many bases of the first reverse matches agree, if they lie where `columns` has them."""
    rows = Matches("anchors", genomes[0].catalog, genomes[1].catalog, columns)
    rows = rows.take(np.flatnonzero(columns["strand"])[:_SAMPLE])
    inside = (rows["start_b"] >= 0) & (rows["end_b"] <= rows.b.lengths[rows["seq_b"]])
    rows = rows.take(inside & (rows["end_a"] <= rows.a.lengths[rows["seq_a"]]))
    return int((rows["end_a"] - rows["start_a"] - count_mismatches(rows, *genomes)).sum())


def mummer_text(matches: Matches) -> Iterator[str]:
    """Write the list of `mummer -b -c -F`. An alignment becomes its gap-free blocks."""
    kept = matches.kept()
    require_placed_gaps(kept, "a match list")
    blocks = cut_at_gaps(kept)
    length, reverse = blocks["end_a"] - blocks["start_a"], blocks["strand"]
    # With -c a reverse match is placed by its last base on the forward strand, and blocks down from there.
    first_a = blocks["start_a"] + 1
    first_b = np.where(reverse, blocks["end_b"], blocks["start_b"] + 1)
    # Each record of B has a forward section, then a reverse one.
    section = 2 * blocks["seq_b"].astype(np.int64) + reverse
    order = np.lexsort((first_a, blocks["seq_a"], section))
    bounds = np.searchsorted(section[order], np.arange(2 * len(matches.b) + 1)).tolist()
    width = max(map(len, matches.a.ids), default=0)
    names = record_names(matches.a, lambda name: name.ljust(width))[blocks["seq_a"]]
    for number in range(2 * len(matches.b)):
        yield f"> {matches.b.ids[number // 2]}{' Reverse' * (number % 2)}\n"
        for first in range(bounds[number], bounds[number + 1], BATCH_ROWS):
            batch = order[first : min(first + BATCH_ROWS, bounds[number + 1])]
            yield lines("  %s  %8d  %8d  %8d\n", names[batch], first_a[batch], first_b[batch], length[batch])
