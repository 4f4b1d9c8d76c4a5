"""Anchor order, and numbering along it."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

COORDINATE_BITS = 40
# After `frame` come columns that only make the order of otherwise equal rows repeatable.
_TIE_BREAKERS = ("seq_b", "start_b", "end_a", "strand", "frame", "end_b", "weight", "mismatches")


def place_key(record: NDArray[Any], coordinate: NDArray[Any]) -> NDArray[np.int64]:
    """One number that sorts by record, then coordinate."""
    key: NDArray[np.int64] = record.astype(np.int64) << COORDINATE_BITS | coordinate
    return key


def anchor_order(columns: Mapping[str, NDArray[Any]]) -> NDArray[np.intp] | None:
    """The permutation that puts the rows in anchor order, or None if they are in it."""
    key = place_key(columns["seq_a"], columns["start_a"])
    rising = bool((key[1:] >= key[:-1]).all())
    order = np.arange(len(key)) if rising else np.argsort(key)
    key = key if rising else key[order]
    tied = np.zeros(len(key), bool)
    tied[1:] = key[1:] == key[:-1]
    tied[:-1] |= tied[1:]
    rows = order[tied]
    tie_breakers = [columns[name][rows] for name in reversed(_TIE_BREAKERS)]
    settled = rows[np.lexsort((rows, *tie_breakers, key[tied]))]
    if rising and np.array_equal(settled, rows):
        return None
    order[tied] = settled
    return order


def sort_columns(columns: dict[str, NDArray[Any]]) -> None:
    """Put the rows in anchor order, replacing one column at a time."""
    order = anchor_order(columns)
    if order is not None:
        for name in columns:
            columns[name] = columns[name][order]


def dense_numbers(labels: NDArray[Any]) -> NDArray[np.int64]:
    """The labels renumbered from 0 in order of first appearance."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    numbers = np.empty(len(first), np.int64)
    numbers[np.argsort(first)] = np.arange(len(first))
    return numbers[inverse]


def natural_key(name: str) -> tuple[list[tuple[int, str]], str]:
    """A sort key that puts chr2 before chr10."""
    key = []
    for index, part in enumerate(re.split(r"([0-9]+)", name)):
        is_number, digits = index % 2, part.lstrip("0")
        key.append((len(digits), digits) if is_number else (0, part))
    return key, name
