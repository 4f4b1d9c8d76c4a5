"""Rows of named tuples, such as gene pairs, as an Arrow table."""

from collections.abc import Sequence
from typing import Any, get_args

import pyarrow as pa

_ARROW_TYPES = {str: pa.string(), int: pa.int64(), float: pa.float64(), bool: pa.bool_()}


def as_table(kind: type, rows: Sequence[Sequence[Any]]) -> pa.Table:
    """Turn rows into a table whose columns have the types of their fields; None is null."""
    columns = {}
    for number, (name, annotation) in enumerate(kind.__annotations__.items()):
        plain, *_ = get_args(annotation) or (annotation,)
        columns[name] = pa.array([row[number] for row in rows], _ARROW_TYPES[plain])
    return pa.table(columns)
