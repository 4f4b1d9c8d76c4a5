"""A genome's list of records, which is all that a table remembers of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Catalog:
    """Record ids in file order. Without checksums, a length is only as far as some table's rows reach.

    `circular` is None if the file does not say, and else true for each record that is not declared linear.
    `declared_circular` names the records that the file calls circles; a table does not keep that.
    `unknown_bases` counts each record's N and other unknown letters, and is None if the letters were not seen.
    """

    ids: list[str]
    lengths: NDArray[np.int64]
    checksums: list[str] | None
    circular: NDArray[np.bool_] | None = None
    unknown_bases: NDArray[np.int64] | None = None
    declared_circular: frozenset[str] = frozenset()

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def is_measured(self) -> bool:
        """Whether the lengths are the records' own, from the genome or from a file that states them."""
        return self.checksums is not None

    @property
    def total_length(self) -> int:
        return int(self.lengths.sum())

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.ids)}

    def with_shapes(self, stated: Sequence[bool | None]) -> "Catalog":
        """Take in whether the file calls each record circular or linear. If it says nothing of any, nothing changes."""
        if all(is_circular is None for is_circular in stated):
            return self
        may_be_circular = np.array([is_circular is not False for is_circular in stated], bool)
        return replace(self, circular=may_be_circular, declared_circular=frozenset(compress(self.ids, stated)))

    def stated_shape(self, number: int) -> bool | None:
        """Whether the file calls a record circular; None if it calls it neither that nor linear."""
        if self.ids[number] in self.declared_circular:
            return True
        return None if self.circular is None or self.circular[number] else False
