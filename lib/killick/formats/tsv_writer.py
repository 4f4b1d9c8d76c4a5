"""A whole table as tab-separated text."""

from collections.abc import Iterator

import numpy as np

from killick.core.cells import guard
from killick.formats.rows import batches, lines, record_names, strands
from killick.tables.columns import TYPES
from killick.tables.matches import Matches


def tsv_text(matches: Matches) -> Iterator[str]:
    header = [name for name in TYPES if name in matches]
    names = {f"seq_{side}": record_names(getattr(matches, side), guard) for side in "ab"}
    yield "\t".join(header) + "\n"
    for batch in batches(matches):
        cells = {**batch.columns, "strand": strands(batch), **{name: ids[batch[name]] for name, ids in names.items()}}
        if "noise" in batch:
            cells["noise"] = np.where(batch["noise"], "true", "false")
        yield lines("\t".join(["%s"] * len(header)) + "\n", *(cells[name] for name in header))
