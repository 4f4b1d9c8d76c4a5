"""What a search returns."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from killick.anchors.rows import place_columns
from killick.genomes.texts import Places
from killick.scoring.space import Space
from killick.tables.matches import Column, Matches

# One base of an exact match, the unit of every table's weight.
_NATS_A_BASE = math.log(4)


def rows_at(space: Space, in_a: Places, in_b: Places, **columns: NDArray[Any]) -> Matches:
    """Rows in no order, with any further columns."""
    catalogs = space.a.text.genome.catalog, space.b.text.genome.catalog
    return Matches("anchors", *catalogs, {**place_columns(in_a, in_b), **columns})


def weight_of(nats: NDArray[np.float64]) -> Column:
    return np.maximum(np.round(nats / _NATS_A_BASE), 1).astype(np.int64)


def together(tables: Sequence[Matches]) -> Matches:
    """The rows of tables that have the same columns, end to end."""
    first = tables[0]
    return replace(first, columns={name: np.concatenate([table[name] for table in tables]) for name in first.columns})
