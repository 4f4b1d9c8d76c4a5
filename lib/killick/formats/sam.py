"""SAM, written. A is the reference, and each record of B a read."""

from collections.abc import Iterator

import numpy as np

from killick.core.errors import DataError, quoted
from killick.core.version import VERSION
from killick.formats.genomes import Genomes
from killick.formats.writing import lines, needs_genomes, record_names, with_cigars
from killick.tables.bases import with_bases
from killick.tables.cigar import matching_strand_of_b, resolve_from_bases
from killick.tables.matches import Column, Matches
from killick.tables.measures import scores

_UNMAPPED, _REVERSE, _SECONDARY, _SUPPLEMENTARY = 4, 16, 256, 2048
_UNKNOWN_QUALITY = 255
_LONGEST_NAME = 254
# BAM holds an operation's length in 28 bits.
_LONGEST_OPERATION = 2**28 - 1
_LINE = "%s\t%d\t%s\t%d\t%d\t%s%s%s\t*\t0\t0\t%s\t*\tNM:i:%d\tAS:i:%d\n"


def sam_text(matches: Matches, genomes: Genomes | None = None) -> Iterator[str]:
    """Write SAM, sorted along A. Each line holds the aligned bases only, and the rest of its record is hard-clipped."""
    kept = with_cigars(matches.kept(), "SAM")
    _check(kept, genomes is not None)
    kept = kept.with_columns(flag=_flags(kept))
    names_a, names_b = record_names(kept.a), record_names(kept.b)
    holds_bases = kept.a.lengths > 0
    yield "@HD\tVN:1.6\tSO:coordinate\n"
    yield lines("@SQ\tSN:%s\tLN:%d\n", names_a[holds_bases], kept.a.lengths[holds_bases])
    yield f"@PG\tID:killick\tPN:killick\tVN:{VERSION}\n"
    for batch in kept.batches():
        if genomes:
            batch = with_bases(batch, *genomes)
        cigars, counts = resolve_from_bases(batch)
        before, after = batch["start_b"], kept.b.lengths[batch["seq_b"]] - batch["end_b"]
        yield lines(
            _LINE,
            *(names_b[batch["seq_b"]], batch["flag"], names_a[batch["seq_a"]], batch["start_a"] + 1),
            np.where(batch["flag"] & _SECONDARY, 0, _UNKNOWN_QUALITY),
            map(_hard_clip, np.where(batch["strand"], after, before).tolist()),
            cigars,
            map(_hard_clip, np.where(batch["strand"], before, after).tolist()),
            *(matching_strand_of_b(batch), counts.mismatches + counts.gaps, scores(batch)),
        )
    is_unmapped = np.bincount(kept["seq_b"], minlength=len(kept.b)) == 0
    yield lines(f"%s\t{_UNMAPPED}\t*\t0\t0\t*\t*\t0\t0\t*\t*\n", names_b[is_unmapped])


def _flags(kept: Matches) -> Column:
    """SAM allows a read one primary line: its best. The read's other primary rows are supplementary."""
    flags = np.where(kept["primary"], _SUPPLEMENTARY, _SECONDARY)
    best_first = np.lexsort((-scores(kept), ~kept["primary"]))
    _, firsts = np.unique(kept["seq_b"][best_first], return_index=True)
    flags[best_first[firsts]] = 0
    return np.where(kept["strand"], flags | _REVERSE, flags)


def _hard_clip(length: int) -> str:
    whole, rest = divmod(length, _LONGEST_OPERATION)
    return f"{_LONGEST_OPERATION}H" * whole + (f"{rest}H" if rest else "")


def _check(kept: Matches, has_genomes: bool) -> None:
    if len(kept) and "bases_b" not in kept and not has_genomes:
        raise needs_genomes(kept, "the aligned bases, which SAM needs")
    for name in kept.b.ids:
        if name.startswith("@") or len(name.encode()) > _LONGEST_NAME:
            problem = f"SAM cannot hold the id {quoted(name)}, which starts with @ or is over {_LONGEST_NAME} letters"
            raise DataError(f"{problem}; rename that record of B, or export PAF.")
