"""An anchor table that is made batch by batch, so that it can be written without ever being held whole."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import wraps
from inspect import signature
from typing import Any, NamedTuple, ParamSpec, Protocol

import numpy as np
import pyarrow as pa

from killick.core.paths import StrPath
from killick.tables.arrow import ArrowRows, to_arrow
from killick.tables.files import write_batches
from killick.tables.matches import Matches

Arguments = ParamSpec("Arguments")


class AnchorStream(NamedTuple):
    """A table whose rows are made as they are asked for, once. `head` has no rows, but all the metadata."""

    head: Matches
    batches: Iterator[Matches]

    @classmethod
    def of(cls, anchors: Matches) -> "AnchorStream":
        """The stream of a table that is already made."""
        return cls(anchors.take(slice(0)), iter([anchors] if len(anchors) else []))

    def collect(self) -> Matches:
        """Make all the rows, and join them into one table."""
        batches = [dict(batch.columns) for batch in self.batches]
        if not batches:
            return self.head
        if len(batches) == 1:
            return replace(self.head, columns=batches[0])
        # Popping frees each column's parts as soon as they are joined.
        columns = {name: np.concatenate([batch.pop(name) for batch in batches]) for name in self.head.columns}
        return replace(self.head, columns=columns)

    def write(self, path: StrPath, threads: int = 1) -> int:
        """Write the rows to a file as they are made, and count them."""
        rows, schema, written = ArrowRows(self.head), to_arrow(self.head).schema, 0

        def tables() -> Iterator[pa.Table]:
            nonlocal written
            for batch in self.batches:
                written += len(batch)
                yield rows.table(batch)

        write_batches(schema, tables(), path, threads)
        return written


class Finder(Protocol[Arguments]):
    """A public function that returns an Arrow table. Inside the library, `stream` takes the same arguments."""

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> pa.Table: ...

    def stream(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> AnchorStream: ...


def finder(stream: Callable[Arguments, AnchorStream]) -> Finder[Arguments]:
    """Make a `Finder` of a function that returns a stream, so that its options are spelled out only once."""

    @wraps(stream)
    def find(*args: Arguments.args, **kwargs: Arguments.kwargs) -> pa.Table:
        return to_arrow(stream(*args, **kwargs).collect())

    public: Any = find
    public.stream = stream
    public.__signature__ = signature(stream).replace(return_annotation=pa.Table)
    public.__annotations__ = {**stream.__annotations__, "return": pa.Table}
    typed: Finder[Arguments] = public
    return typed
