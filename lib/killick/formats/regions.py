"""One row for each region, and the file regions.tsv."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from killick.core.cells import guard
from killick.core.output import write_text
from killick.core.paths import StrPath
from killick.formats.writing import lines, record_names, strands, truths
from killick.tables.matches import Matches
from killick.tables.measures import identities, spans
from killick.tables.regions import regions

_LAYOUTS = {"identity": "%.4f", "evalue": "%.3g"}
_COLUMNS = (
    *("seq_a", "start_a", "end_a", "seq_b", "start_b", "end_b", "strand", "region"),
    *("length_a", "length_b", "anchors", "weight", "block", "identity", "score", "evalue", "primary"),
)


def region_rows(matches: Matches) -> Matches:
    """A table whose rows are the regions, with the columns `region`, `anchors` and `identity`.

    A region's identity is the mean of its rows', weighted by length, and its E-value the best of theirs.
    It is primary if any of them is.
    """
    kept = matches.kept()
    found = regions(kept)
    found["cluster"] = found["region"]
    if "cluster" not in kept:
        found |= {name: kept[name] for name in ("frame", "score", "evalue", "primary") if name in kept}
        return replace(kept, columns={**found, "identity": identities(kept)})
    place = np.searchsorted(found["region"], kept["cluster"])
    count, lengths = len(found["region"]), spans(kept, "a")
    found["identity"] = np.bincount(place, identities(kept) * lengths, count) / np.bincount(place, lengths, count)
    found["frame"] = np.zeros(count, np.int8)
    found["frame"][place] = kept["frame"]
    if "score" in kept:
        found["score"] = np.bincount(place, kept["score"], count).astype(np.int64)
        found["evalue"] = np.full(count, np.inf)
        np.minimum.at(found["evalue"], place, kept["evalue"])
    if "primary" in kept:
        found["primary"] = np.bincount(place, kept["primary"], count) > 0
    return replace(kept, columns=found)


def write_regions(matches: Matches, path: StrPath) -> None:
    write_text(path, regions_text(matches))


def regions_text(matches: Matches) -> Iterator[str]:
    rows = region_rows(matches)
    names = {side: record_names(getattr(rows, side), guard) for side in "ab"}
    header = [name for name in _COLUMNS if name in rows or name.startswith("length")]
    if "cluster" not in matches:
        header.remove("anchors")
    yield "\t".join(header) + "\n"
    for batch in rows.batches():
        cells = {**batch.columns, "strand": strands(batch), "primary": truths(batch["primary"])}
        for side in "ab":
            cells[f"seq_{side}"], cells[f"length_{side}"] = names[side][batch[f"seq_{side}"]], spans(batch, side)
        yield lines("\t".join(_LAYOUTS.get(name, "%s") for name in header) + "\n", *(cells[name] for name in header))
