"""From alignments to normalised variants, a stretch of A at a time."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from killick.core.parallel import ordered_map
from killick.core.ranges import expanded
from killick.genomes.genome import BOUNDARY, UNKNOWN, Codes, Genome
from killick.tables.clipping import clipped
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans
from killick.variants import _finding

Result = TypeVar("Result")

# As in _variant.pxd.
VARIANT = np.dtype(
    [(name, "i8") for name in ("start", "old_length", "new_start", "new_length", "place_b")]
    + [("part", "i4"), ("filters", "i4")]
)
# Bases of A in a job. At one difference in ten, its variants and their text take a few megabytes, which the next job
# uses again; larger jobs spend a third of their time on getting fresh memory.
_JOB_BASES = 1 << 18
# In bases: two substitutions with so many between them may lie in one codon.
_MOST_APART_IN_CODON = 1


class Variants(NamedTuple):
    """Variants in order along A, the `pool` of their new bases, and the `parts` of alignments that they number."""

    rows: Column
    pool: Codes
    parts: Matches


def mapped_variants(
    work: Callable[[Variants], Result], parts: Matches, a: Genome, b: Genome, threads: int
) -> Iterator[Result]:
    """Find the variants of `doubt.with_doubts`' parts, and give what `work` makes of each job's, in order."""
    parts, bounds = _jobs(parts, a)

    def run(job: tuple[int, int]) -> tuple[tuple[int, int] | None, Result]:
        variants = _variants(parts.take(slice(*job)), a, b)
        return _reach(variants.rows), work(variants)

    jobs = list(pairwise(bounds))
    done = zip(jobs, ordered_map(run, jobs, threads, "Calling variants"), strict=True)
    held: tuple[int, tuple[int, int], Result] | None = None
    for (first, stop), (reach, result) in done:
        if reach and held and reach[0] <= held[1][1] + _MOST_APART_IN_CODON:
            # An indel has shifted back into the last job's variants, or a codon may join them, so the two jobs are one.
            first, held = held[0], None
            reach, result = run((first, stop))
        if reach:
            if held:
                yield held[2]
            held = first, reach, result
    if held:
        yield held[2]


def _reach(rows: Column) -> tuple[int, int] | None:
    """From the first variant's start to the last one's end."""
    return (int(rows[0]["start"]), int(rows[-1]["start"] + rows[-1]["old_length"])) if len(rows) else None


def _jobs(parts: Matches, a: Genome) -> tuple[Matches, list[int]]:
    """Cut the long parts, and give the first part of each job."""
    row, nth = expanded(0, -(-spans(parts, "a") // _JOB_BASES))
    start = parts["start_a"][row] + _JOB_BASES * nth
    parts = clipped(parts, row, start, np.minimum(start + _JOB_BASES, parts["end_a"][row]), keep_end_gaps=True)
    job = (a.starts[parts["seq_a"]] + parts["start_a"]) // _JOB_BASES
    return parts, [*np.flatnonzero(np.diff(job, prepend=-1)).tolist(), len(parts)]


def _variants(parts: Matches, a: Genome, b: Genome) -> Variants:
    record_a, record_b, reverse = a.starts[parts["seq_a"]], b.starts[parts["seq_b"]], parts["strand"]
    facts = [
        record_a + parts["start_a"],
        record_b + np.where(reverse, parts["end_b"] - 1, parts["start_b"]),
        np.where(reverse, -1, 1),
        record_b,
        record_a + parts["trusted_start"],
        record_a + parts["trusted_end"],
        parts["is_ambiguous"],
    ]
    rows, pool = _finding.find(parts["cigar"].tolist(), a.unmasked, b.unmasked, np.column_stack(facts), VARIANT)
    return Variants(rows[~_spells_unknown(rows, a)] if a.has_ambiguity_codes else rows, pool, parts)


def _spells_unknown(rows: Column, a: Genome) -> Column:
    """A mask of the variants whose REF has an unknown base.

    VCF allows only N there, and `bcftools consensus` stops at an N where the genome's file has another letter.
    """
    is_indel = (rows["old_length"] == 0) | (rows["new_length"] == 0)
    start, end = rows["start"] - is_indel, rows["start"] + rows["old_length"]
    # At a record's start, an indel takes the base after it.
    end += a.unmasked[start] == BOUNDARY
    first = start.min(initial=len(a.unmasked))
    unknown = first + np.flatnonzero(a.unmasked[first : end.max(initial=0)] == UNKNOWN)
    mask: Column = np.searchsorted(unknown, start) < np.searchsorted(unknown, end)
    return mask
