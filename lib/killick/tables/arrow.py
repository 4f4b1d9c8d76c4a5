"""From checked columns to the `pyarrow.Table` that users see."""

import numpy as np
import pyarrow as pa

from killick.tables.buffers import Names, to_arrow_column
from killick.tables.columns import TYPES
from killick.tables.matches import Matches
from killick.tables.metadata import Metadata, encode_metadata


def to_arrow(matches: Matches) -> pa.Table:
    metadata = encode_metadata(Metadata(matches.kind, matches.a, matches.b, matches.steps))
    return ArrowRows(matches).table(matches).replace_schema_metadata(metadata)


class ArrowRows:
    """Converts any number of batches of one table, preparing the record ids once."""

    def __init__(self, like: Matches) -> None:
        self._names = {"seq_a": Names(like.a.ids), "seq_b": Names(like.b.ids), "strand": Names("+-")}

    def table(self, batch: Matches) -> pa.Table:
        names = [name for name in TYPES if name in batch]
        return pa.Table.from_arrays([self._column(name, batch) for name in names], names)

    def _column(self, name: str, batch: Matches) -> pa.ChunkedArray:
        if name in self._names:
            return self._names[name].column(batch[name].astype(np.int32, copy=False))
        return to_arrow_column(batch[name])
