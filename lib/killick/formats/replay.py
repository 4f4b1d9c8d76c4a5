"""Alignments spelled out letter by letter, which gives MAF its rows and any row its CIGAR of = and X."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from killick.formats.rows import batches
from killick.genomes.genome import LETTERS, Genome
from killick.tables.cigar import DELETION, INSERTION, MATCH, MISMATCH, operations
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans

_SPELLING = LETTERS.ljust(256, b"N")
_COMPLEMENT = str.maketrans("ACGTacgt", "TGCAtgca")
_GAP, _UNKNOWN, _ROW_END = b"-N\n"


def replayed(matches: Matches, a: Genome, b: Genome, paths: Sequence[str] | None = None) -> Matches:
    """The rows with their bases and their true CIGARs.

    `paths` are CIGARs that fit the spans and of which only the gaps are believed; without them there are no gaps.
    """
    if paths is None:
        paths = [f"{span}=" for span in spans(matches, "a").tolist()]
    columns = {"cigar": np.array(paths, object), "bases_a": bases(matches, a, "a"), "bases_b": bases(matches, b, "b")}
    columns["cigar"] = _cigars(*gapped_rows(replace(matches, columns={**matches.columns, **columns})))
    return replace(matches, columns={**matches.columns, **columns})


def bases(matches: Matches, genome: Genome, side: str) -> Column:
    """The forward strand of each row's span."""
    origin, codes = genome.starts[matches[f"seq_{side}"]], genome.unmasked.data
    places = zip((origin + matches[f"start_{side}"]).tolist(), (origin + matches[f"end_{side}"]).tolist(), strict=True)
    return np.array([bytes(codes[start:end]).translate(_SPELLING).decode() for start, end in places], object)


def gapped_rows(matches: Matches) -> tuple[list[str], list[str]]:
    """Both rows of each alignment, with dashes for gaps and B on the strand that matches."""
    turned = zip(matches["bases_b"].tolist(), matches["strand"].tolist(), strict=True)
    letters_b = [letters.translate(_COMPLEMENT)[::-1] if reverse else letters for letters, reverse in turned]
    parsed = operations(matches["cigar"])
    rows = []
    for letters, absent in ((matches["bases_a"].tolist(), INSERTION), (letters_b, DELETION)):
        text = np.frombuffer("".join(letters).encode(), np.uint8)
        present = np.repeat(parsed.code != absent, parsed.length)
        columns = np.full(len(present), _GAP, np.uint8)
        columns[present] = text
        ends = np.cumsum(np.bincount(parsed.row, parsed.length, len(matches))).astype(np.int64)
        whole = columns.tobytes().decode()
        rows.append([whole[start:end] for start, end in pairwise([0, *ends.tolist()])])
    return rows[0], rows[1]


def column_counts(cigars: Column) -> tuple[Column, Column, Column]:
    """Each CIGAR's matching columns, mismatching columns, and all its columns."""
    parsed = operations(cigars)
    bounds = np.searchsorted(parsed.row, np.arange(len(cigars) + 1))
    filled = bounds[:-1] < bounds[1:]
    matching, mismatching, columns = np.zeros((3, len(cigars)), np.int64)
    columns[filled] = np.add.reduceat(parsed.length, bounds[:-1][filled])
    for counts, code in ((matching, MATCH), (mismatching, MISMATCH)):
        counts[filled] = np.add.reduceat(parsed.length * (parsed.code == code), bounds[:-1][filled])
    return matching, mismatching, columns


def _cigars(rows_a: list[str], rows_b: list[str]) -> Column:
    if not rows_a:
        return np.array([], object)
    top, bottom = (np.frombuffer("\n".join([*rows, ""]).encode(), np.uint8) for rows in (rows_a, rows_b))
    codes = np.full(len(top), MISMATCH, np.uint8)
    codes[(top == bottom) & (top != _UNKNOWN)] = MATCH
    codes[top == _GAP] = INSERTION
    codes[bottom == _GAP] = DELETION
    codes[top == _ROW_END] = _ROW_END
    firsts = np.flatnonzero(np.concatenate(([True], codes[1:] != codes[:-1])))
    runs = zip(np.diff(firsts, append=len(codes)).tolist(), codes[firsts].tobytes().decode(), strict=True)
    text = "".join([code if code == "\n" else f"{length}{code}" for length, code in runs])
    return np.array(text.split("\n")[:-1], object)


def mismatches(matches: Matches, a: Genome, b: Genome) -> Column:
    """The differing bases in each row, all of which must be free of gaps."""
    counts = [np.zeros(0, np.int64)]
    for batch in batches(matches):
        counts.append(column_counts(replayed(batch, a, b)["cigar"])[1])
    return np.concatenate(counts)
