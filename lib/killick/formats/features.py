"""BED, BEDPE and GFF3 out: rows as features on a genome."""

from collections.abc import Iterator
from urllib.parse import quote

import numpy as np

from killick.core.errors import quoted, warn
from killick.formats.rows import batches, lines, record_names, strands
from killick.tables.matches import Column, Matches
from killick.tables.measures import identities

_BED_HEADER_STARTS = ("#", "track", "browser")


def bed_text(matches: Matches, side: str) -> Iterator[str]:
    """BED6 on one genome. A feature is named after its place in the other, as genome browsers write places."""
    kept, other = _along(matches.kept(), side), "b" if side == "a" else "a"
    names, partners = record_names(getattr(kept, side)), record_names(getattr(kept, other))
    _warn_of_header_lookalikes(names[np.unique(kept[f"seq_{side}"])])
    for batch in batches(kept):
        yield lines(
            "%s\t%d\t%d\t%s:%d-%d\t%d\t%s\n",
            *(names[batch[f"seq_{side}"]], batch[f"start_{side}"], batch[f"end_{side}"]),
            *(partners[batch[f"seq_{other}"]], batch[f"start_{other}"] + 1, batch[f"end_{other}"]),
            *(_bed_scores(batch), strands(batch)),
        )


def bedpe_text(matches: Matches) -> Iterator[str]:
    kept = matches.kept()
    names_a, names_b = record_names(kept.a), record_names(kept.b)
    _warn_of_header_lookalikes(names_a[np.unique(kept["seq_a"])])
    done = 0
    for batch in batches(kept):
        yield lines(
            "%s\t%d\t%d\t%s\t%d\t%d\tregion%d\t%d\t+\t%s\n",
            *(names_a[batch["seq_a"]], batch["start_a"], batch["end_a"]),
            *(names_b[batch["seq_b"]], batch["start_b"], batch["end_b"]),
            *(_region_numbers(batch, done), _bed_scores(batch), strands(batch)),
        )
        done += len(batch)


def gff3_text(matches: Matches, side: str) -> Iterator[str]:
    kept, other = _along(matches.kept(), side), "b" if side == "a" else "a"
    catalog = getattr(kept, side)
    names, partners = record_names(catalog, _gff3_id), record_names(getattr(kept, other), _gff3_id)
    yield "##gff-version 3\n"
    if catalog.is_measured:
        used = np.unique(kept[f"seq_{side}"])
        yield lines("##sequence-region %s 1 %d\n", names[used], catalog.lengths[used])
    done = 0
    for batch in batches(kept):
        yield lines(
            "%s\tkillick\t%s\t%d\t%d\t%d\t%s\t.\tID=match%d;Name=region%d;Target=%s %d %d +;identity=%.4f\n",
            names[batch[f"seq_{side}"]],
            np.where(batch["frame"] == 0, "nucleotide_match", "translated_nucleotide_match"),
            *(batch[f"start_{side}"] + 1, batch[f"end_{side}"], batch["score" if "score" in batch else "weight"]),
            *(strands(batch), range(done, done + len(batch)), _region_numbers(batch, done)),
            *(partners[batch[f"seq_{other}"]], batch[f"start_{other}"] + 1, batch[f"end_{other}"], identities(batch)),
        )
        done += len(batch)


def _along(kept: Matches, side: str) -> Matches:
    """The rows sorted along one genome, as indexers want them. Each keeps the number of its region."""
    if side == "a":
        return kept
    if "cluster" not in kept:
        kept = kept.clustered(np.arange(len(kept)))
    return kept.take(np.lexsort((kept["start_b"], kept["seq_b"])))


def _region_numbers(batch: Matches, done: int) -> Column:
    return batch["cluster"] if "cluster" in batch else np.arange(done, done + len(batch))


def _bed_scores(batch: Matches) -> Column:
    scores: Column = np.rint(1000 * identities(batch)).astype(np.int64)
    return scores


def _gff3_id(name: str) -> str:
    return quote(name, safe=":^*$@!+?|").replace("~", "%7E")


def _warn_of_header_lookalikes(names: Column) -> None:
    for name in names.tolist():
        if name.lower().startswith(_BED_HEADER_STARTS):
            warn(f"BED readers may take the rows of record {quoted(name)} for header lines; rename the record.")
            return
