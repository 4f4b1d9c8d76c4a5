"""Sorting the CDS rows of one GFF parent into proteins, and each protein's rows into reading order.

The format leaves both open: a parent's rows may be the exons of one protein, or several proteins.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from killick.genomes.gff_parents import is_trans_spliced
from killick.genomes.gff_rows import Row
from killick.genomes.transcripts import Location, gap_between, hull, in_strand_order

# Rows that differ in one of these are of different proteins.
_PROTEIN_KEYS = ("Derives_from", "locus_tag", "gene", "protein_id", "product")
# Bases. A ribosome slips back by one or two; rows that overlap by more than this are not of one protein.
_MAX_SLIP = 10
# A gene at both ends of a record of unknown shape crosses an origin if the gap is this many times its own length,
# or holds this many other CDS rows. Influenza's spliced segments reach 2.3 times, and hold none.
_ORIGIN_GAP_FACTOR = 3
_ORIGIN_GAP_ROWS = 3


def splits_codons(rows: Sequence[Row]) -> bool:
    """Whether some codon runs from one row into another, so that the rows cannot each be a protein."""
    return any(row.phase for row in rows) or sum(row.location.length % 3 > 0 for row in rows) > 1


def label(row: Row) -> str:
    return row.id or row.attributes.get("Name", "")


def has_label_for_each_row(rows: Sequence[Row]) -> bool:
    labels = {label(row) for row in rows}
    return len(rows) > 1 and len(labels) == len(rows) and "" not in labels


def split_by_attributes(rows: list[Row]) -> list[list[Row]]:
    """Split rows that name different proteins, or that fall under several ids of more than one row."""
    groups = [rows]
    for key in _PROTEIN_KEYS:
        groups = [part for group in groups for part in _split_by_attribute(group, key)]
    proteins = []
    for group in groups:
        repeats_an_id = len({row.id for row in group}) < len({(row.id, row.location) for row in group})
        proteins += split_by(group, lambda row: row.id) if repeats_an_id else [group]
    return proteins


def _split_by_attribute(rows: list[Row], key: str) -> list[list[Row]]:
    """Split rows by an attribute, unless a part would start within a codon: then the values are those of exons."""
    groups = split_by(rows, lambda row: row.attributes.get(key))
    if len(groups) > 1 and any(all(row.phase and "partial" not in row.attributes for row in part) for part in groups):
        return [rows]
    return groups


def split_by(rows: list[Row], value_of: Callable[[Row], object]) -> list[list[Row]]:
    """Split rows by some value, if all of them have one."""
    groups: dict[object, list[Row]] = {}
    for row in rows:
        value = value_of(row)
        if not value:
            return [rows]
        groups.setdefault(value, []).append(row)
    return list(groups.values())


def split_at_overlaps(rows: list[Row]) -> list[list[Row]]:
    """Split isoforms that are listed one after another with no id of their own. A row given twice counts once."""
    ordered = sorted(row.location for row in rows)
    if not any(_clash(first, second) for first, second in pairwise(ordered)):
        return [rows]
    groups: list[list[Row]] = [[rows[0]]]
    for before, row in pairwise(rows):
        if row.location == before.location:
            continue
        if any(_clash(row.location, other.location) for other in groups[-1]):
            groups.append([])
        groups[-1].append(row)
    return groups


def in_reading_order(rows: list[Row]) -> list[Row]:
    """Order a protein's rows along its strand; if it is spliced in trans, as the file numbers or lists them."""
    if len({row.location.strand for row in rows}) > 1 or any(map(is_trans_spliced, rows)):
        parts = [row.attributes.get("part", "").partition("/")[0] for row in rows]
        if all(part.isdecimal() for part in parts):
            return [row for _, row in sorted(zip(map(float, parts), rows, strict=True))]
        return rows
    by_location = {row.location: row for row in rows}
    return [by_location[location] for location in in_strand_order(by_location)]


def across_origin(
    rows: list[Row], length: int, is_circular: bool, has_spanning_parent: bool, neighbours: Sequence[Row]
) -> list[Row]:
    """Start ordered rows after their widest gap, if that is no intron but the way round a circle of this length.

    `neighbours` are all the CDS rows of the record.
    """
    whole = hull([row.location for row in rows])
    touches_both_ends = whole.start == 0 and whole.end == length
    if len(rows) == 1 or not (touches_both_ends or is_circular) or whole.end > length:
        return rows
    gaps = [gap_between(before.location, row.location) for before, row in pairwise(rows)]
    gap = max(gaps)
    if min(gaps) < -_MAX_SLIP or any(map(is_trans_spliced, rows)) or not (touches_both_ends or gap > length / 2):
        return rows
    after_gap = gaps.index(gap) + 1
    turned = rows[after_gap:] + rows[:after_gap]
    if _phases_fit(rows) and not _phases_fit(turned):
        return rows
    if is_circular:
        return turned
    low, high = sorted([rows[after_gap - 1].location, rows[after_gap].location])
    inside = {row.location for row in neighbours if low.end <= row.location.start and row.location.end <= high.start}
    if len(rows) == 2 and len(inside) >= _ORIGIN_GAP_ROWS:
        return turned
    if has_spanning_parent:
        return rows
    is_wide = gap >= _ORIGIN_GAP_FACTOR * sum(row.location.length for row in rows)
    return turned if is_wide or (_phases_fit(turned) and not _phases_fit(rows)) else rows


def _phases_fit(rows: list[Row]) -> bool:
    """Whether each row has the phase that it would have if a whole protein were read in this order."""
    bases_read = 0
    for row in rows:
        if row.phase != -bases_read % 3:
            return False
        bases_read += row.location.length
    return True


def _clash(first: Location, second: Location) -> bool:
    return first.strand == second.strand and (first == second or first.overlap(second) > _MAX_SLIP)
