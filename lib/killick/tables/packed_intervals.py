"""A set of intervals as a short text for a table's metadata: about three bytes an interval.

With the records laid end to end, the intervals' starts and ends make one rising list. Its differences, as 64-bit
numbers, are stored by byte (every lowest byte, then every second lowest, and so on), compressed by zlib, in base64.
"""

import base64
import zlib

import numpy as np
from numpy.typing import NDArray

from killick.tables.intervals import Intervals

_NUMBER = np.dtype("<i8")
_FASTEST = 1


def pack_intervals(intervals: Intervals, record_lengths: NDArray[np.int64]) -> str:
    origin = (np.cumsum(record_lengths) - record_lengths)[intervals.record]
    edges = np.column_stack([origin + intervals.start, origin + intervals.end]).ravel()
    steps = np.diff(edges, prepend=0).astype(_NUMBER)
    by_byte = steps.view(np.uint8).reshape(-1, _NUMBER.itemsize).T
    return base64.b64encode(zlib.compress(by_byte.tobytes(), _FASTEST)).decode()


def unpack_intervals(text: str, record_lengths: NDArray[np.int64]) -> Intervals:
    """Undo `pack_intervals`. A ValueError says that the text is not one of intervals within these records."""
    try:
        by_byte = np.frombuffer(zlib.decompress(base64.b64decode(text, validate=True)), np.uint8)
        steps = np.ascontiguousarray(by_byte.reshape(_NUMBER.itemsize, -1).T).view(_NUMBER).reshape(-1, 2)
    except (zlib.error, ValueError) as error:
        raise ValueError("its intervals cannot be decoded") from error
    gaps, lengths = steps.T
    if (gaps < 0).any() or (lengths < 1).any() or steps.sum(dtype=np.float64) > record_lengths.sum():
        raise ValueError("an interval is empty or outside the genome")
    record_ends, ends = np.cumsum(record_lengths), np.cumsum(gaps + lengths)
    record = np.searchsorted(record_ends, ends)
    start = ends - lengths - (record_ends - record_lengths)[record]
    if (start < 0).any():
        raise ValueError("an interval crosses the end of a record")
    return Intervals.of(record, start, start + lengths)
