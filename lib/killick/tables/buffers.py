"""NumPy columns as Arrow arrays and back.

Built on raw buffers because pyarrow's own converters import pandas and pyarrow.compute, which take longer than
a small run.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from killick.core.errors import DataError
from killick.tables import _strings

_MAX_CHUNK_BYTES = 2**31 - 1


class Names:
    """A list of names, ready to be spelled out by number."""

    def __init__(self, names: Sequence[str]) -> None:
        self._sizes, self._data = _strings.join(list(names))
        self._offsets = _offsets(self._sizes)

    def column(self, numbers: NDArray[Any]) -> pa.ChunkedArray:
        numbers = np.ascontiguousarray(numbers, np.int32)
        sizes = self._sizes[numbers]
        data = np.empty(sizes.sum(), np.uint8)
        _strings.spell(numbers, self._offsets, self._data, data)
        return string_column(sizes, data)


def string_column(sizes: NDArray[np.int64], data: NDArray[np.uint8]) -> pa.ChunkedArray:
    """Wrap strings that lie end to end in `data`, without a copy."""
    offsets = _offsets(sizes)
    chunks, first = [], 0
    while first < len(sizes):
        stop = int(np.searchsorted(offsets, offsets[first] + _MAX_CHUNK_BYTES, side="right")) - 1
        if stop == first:
            raise DataError("One value is longer than the 2 GB that a table's cell holds; split the record.")
        inner = (offsets[first : stop + 1] - offsets[first]).astype(np.int32)
        buffers = [None, pa.py_buffer(inner), pa.py_buffer(data[offsets[first] : offsets[stop]])]
        chunks.append(pa.Array.from_buffers(pa.string(), stop - first, buffers))
        first = stop
    return pa.chunked_array(chunks, pa.string())


def to_arrow_column(values: NDArray[Any]) -> pa.ChunkedArray:
    """Convert numbers, booleans, or an object array of str."""
    if values.dtype == object:
        return string_column(*_strings.join(values.tolist()))
    data = np.packbits(values, bitorder="little") if values.dtype == bool else np.ascontiguousarray(values)
    kind = pa.from_numpy_dtype(values.dtype)
    return pa.chunked_array([pa.Array.from_buffers(kind, len(values), [None, pa.py_buffer(data)])])


def to_numpy_column(column: pa.ChunkedArray, dtype: str) -> NDArray[Any]:
    """Convert a validated column without nulls whose Arrow type is that of `dtype`."""
    if dtype == "object":
        return np.array(column.to_pylist(), object)
    parts = [np.empty(0, dtype)]
    for chunk in filter(len, column.chunks):
        raw = np.frombuffer(chunk.buffers()[1], np.uint8)
        stop = chunk.offset + len(chunk)
        values = np.unpackbits(raw, bitorder="little") if dtype == "bool" else raw[: stop * np.dtype(dtype).itemsize]
        parts.append(values.view(dtype)[chunk.offset : stop])
    return np.concatenate(parts)


def to_numbers(column: pa.ChunkedArray) -> tuple[NDArray[np.int32], list[str]]:
    """Convert a validated string column without nulls to numbers into the list of its distinct values."""
    known: dict[str, int] = {}
    numbers, filled = np.empty(len(column), np.int32), 0
    for chunk in filter(len, column.chunks):
        _, offsets, data = chunk.buffers()
        bounds = np.frombuffer(offsets, np.int32, len(chunk) + 1, 4 * chunk.offset).astype(np.int64)
        _strings.number(bounds, np.frombuffer(data or b"", np.uint8), known, numbers[filled : filled + len(chunk)])
        filled += len(chunk)
    return numbers, list(known)


def without_views(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Recast Polars' categories, a dictionary of string views that Arrow can neither decode nor write."""
    if pa.types.is_dictionary(column.type) and pa.types.is_string_view(column.type.value_type):
        return column.cast(pa.dictionary(column.type.index_type, pa.string()))
    return column


def _offsets(sizes: NDArray[np.int64]) -> NDArray[np.int64]:
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=offsets[1:])
    return offsets
