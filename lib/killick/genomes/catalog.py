"""A genome's list of records, which is all that a table remembers of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Catalog:
    """Record ids in file order. Without checksums, a length is only as far as some table's rows reach.

    `circular` is None if the file does not say, and else true for each record that is not declared linear.
    `unknown_bases` counts each record's N and other unknown letters, and is None if the letters were not seen.
    """

    ids: list[str]
    lengths: NDArray[np.int64]
    checksums: list[str] | None
    circular: NDArray[np.bool_] | None = None
    unknown_bases: NDArray[np.int64] | None = None

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def is_measured(self) -> bool:
        """Whether the lengths were taken from the genome itself."""
        return self.checksums is not None

    @property
    def total_length(self) -> int:
        return int(self.lengths.sum())

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.ids)}
