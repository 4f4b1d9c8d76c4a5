"""CIGAR strings of =, X, I and D, which run along A's forward strand. I is a base of B only, D one of A only."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.tables._cigar import parse_cigars

MATCH, MISMATCH, INSERTION, DELETION = b"=XID"


class Operations(NamedTuple):
    """The operations of many CIGARs, end to end."""

    row: NDArray[np.int64]
    code: NDArray[np.uint8]
    length: NDArray[np.int64]


def operations(cigars: NDArray[Any]) -> Operations:
    """A malformed CIGAR has no operations."""
    text = np.frombuffer("\n".join([*cigars, ""]).encode(), np.uint8)
    room = len(text) // 2 + 1
    rows, codes, lengths = np.empty(room, np.int64), np.empty(room, np.uint8), np.empty(room, np.int64)
    ends = np.cumsum(np.array([len(cigar.encode()) + 1 for cigar in cigars], np.int64)) - 1
    count = parse_cigars(text, ends, rows, codes, lengths)
    return Operations(rows[:count], codes[:count], lengths[:count])


def first_bad_alignment(columns: Mapping[str, NDArray[Any]]) -> int | None:
    """The first row whose CIGAR or bases do not cover both of its spans exactly."""
    parsed, count = operations(columns["cigar"]), len(columns["cigar"])
    bad = np.zeros(count, bool)
    for side, absent in (("a", INSERTION), ("b", DELETION)):
        span = columns[f"end_{side}"] - columns[f"start_{side}"]
        bad |= np.bincount(parsed.row, parsed.length * (parsed.code != absent), count) != span
        sizes = [
            len(bases) if bases.isascii() and bases.encode().isalpha() else -1 for bases in columns[f"bases_{side}"]
        ]
        bad |= np.array(sizes, np.int64) != span
    return int(bad.argmax()) if bad.any() else None
