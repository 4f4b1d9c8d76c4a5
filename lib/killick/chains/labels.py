"""Numbering the rows of NumPy columns, and summing or bounding their values by those numbers."""

import numpy as np

from killick.tables.matches import Column


def ranks(values: Column) -> Column:
    """Each value's place among the distinct values, from 0."""
    return np.unique(values, return_inverse=True)[1]


def ranks_by(major: Column, minor: Column) -> Column:
    """Each row's place among the distinct values of two keys, from 0. Neither key may be negative."""
    minor_count = count_of(minor)
    if minor_count * count_of(major) >= 2**63:
        minor, minor_count = ranks(minor), len(minor)
    return ranks(major.astype(np.int64) * minor_count + minor).astype(np.int32)


def count_of(labels: Column) -> int:
    """How many labels there are from 0 up to the highest of these."""
    return int(labels.max(initial=-1)) + 1


def reduce_by(operation: np.ufunc, labels: Column, values: Column, count: int) -> Column:
    """The sum, minimum or maximum of the values of each label below `count`, or 0 if it has none."""
    result = np.zeros(count, values.dtype)
    if operation is not np.add:
        result[labels] = values
    operation.at(result, labels, values)
    return result
