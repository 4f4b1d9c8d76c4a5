"""BED and BEDPE, written."""

from collections.abc import Iterator

import numpy as np

from killick.core.errors import quoted, warn
from killick.formats.writing import lines, record_names, region_numbers, sorted_along, strands
from killick.tables.matches import Column, Matches
from killick.tables.measures import identities

_BED_HEADER_STARTS = ("#", "track", "browser")


def bed_text(matches: Matches, side: str) -> Iterator[str]:
    """Write BED6 on one genome. A feature is named after its place in the other, as genome browsers write places."""
    kept, other = sorted_along(matches.kept(), side), "b" if side == "a" else "a"
    names, partners = record_names(getattr(kept, side)), record_names(getattr(kept, other))
    _warn_of_header_lookalikes(names[np.unique(kept[f"seq_{side}"])])
    for batch in kept.batches():
        yield lines(
            "%s\t%d\t%d\t%s:%d-%d\t%d\t%s\n",
            *(names[batch[f"seq_{side}"]], batch[f"start_{side}"], batch[f"end_{side}"]),
            *(partners[batch[f"seq_{other}"]], batch[f"start_{other}"] + 1, batch[f"end_{other}"]),
            *(_bed_scores(batch), strands(batch)),
        )


def bedpe_text(matches: Matches) -> Iterator[str]:
    """Write BEDPE, with A first."""
    kept = matches.kept()
    names_a, names_b = record_names(kept.a), record_names(kept.b)
    _warn_of_header_lookalikes(names_a[np.unique(kept["seq_a"])])
    done = 0
    for batch in kept.batches():
        yield lines(
            "%s\t%d\t%d\t%s\t%d\t%d\tregion%d\t%d\t+\t%s\n",
            *(names_a[batch["seq_a"]], batch["start_a"], batch["end_a"]),
            *(names_b[batch["seq_b"]], batch["start_b"], batch["end_b"]),
            *(region_numbers(batch, done), _bed_scores(batch), strands(batch)),
        )
        done += len(batch)


def _bed_scores(batch: Matches) -> Column:
    scores: Column = np.rint(1000 * identities(batch)).astype(np.int64)
    return scores


def _warn_of_header_lookalikes(names: Column) -> None:
    for name in names.tolist():
        if name.lower().startswith(_BED_HEADER_STARTS):
            warn(f"BED readers may take the rows of record {quoted(name)} for header lines; rename the record.")
            return
