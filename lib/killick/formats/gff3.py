"""GFF3, written."""

from collections.abc import Iterator
from urllib.parse import quote

import numpy as np

from killick.formats.writing import lines, record_names, region_numbers, sorted_along, strands
from killick.tables.matches import Matches
from killick.tables.measures import identities, scores


def gff3_text(matches: Matches, side: str) -> Iterator[str]:
    """Write the rows as features of one genome, with their places in the other as `Target`."""
    kept, other = sorted_along(matches.kept(), side), "b" if side == "a" else "a"
    catalog = getattr(kept, side)
    names, partners = record_names(catalog, gff3_id), record_names(getattr(kept, other), gff3_id)
    yield "##gff-version 3\n"
    if catalog.is_measured:
        used = np.unique(kept[f"seq_{side}"])
        yield lines("##sequence-region %s 1 %d\n", names[used], catalog.lengths[used])
    done = 0
    for batch in kept.batches():
        yield lines(
            "%s\tkillick\t%s\t%d\t%d\t%d\t%s\t.\tID=match%d;Name=region%d;Target=%s %d %d +;identity=%.4f\n",
            names[batch[f"seq_{side}"]],
            np.where(batch["frame"] == 0, "nucleotide_match", "translated_nucleotide_match"),
            *(batch[f"start_{side}"] + 1, batch[f"end_{side}"], scores(batch)),
            *(strands(batch), range(done, done + len(batch)), region_numbers(batch, done)),
            *(partners[batch[f"seq_{other}"]], batch[f"start_{other}"] + 1, batch[f"end_{other}"], identities(batch)),
        )
        done += len(batch)


def gff3_id(name: str) -> str:
    return quote(name, safe=":^*$@!+?|").replace("~", "%7E")
