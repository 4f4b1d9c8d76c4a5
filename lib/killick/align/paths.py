"""Alignments in the making: paths of gap-free blocks through one space's texts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from killick.align import _paths
from killick.core.backend import use_avx2
from killick.dp._aligner import Aligner
from killick.scoring.space import Space

Integers = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Paths:
    """Path p is the rows of `blocks` from `bounds[p]` to `bounds[p + 1]`, each (a, b, length) in text positions."""

    space: Space
    blocks: Integers
    bounds: Integers

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def take(self, paths: NDArray[np.intp]) -> "Paths":
        rows, bounds = gather(self.bounds, paths)
        return Paths(self.space, self.blocks[rows], bounds)

    def nats(self) -> NDArray[np.float64]:
        """Each path's surprise."""
        a, b = self.space.a, self.space.b
        texts = (a.text.letters, b.text.letters, a.plain, b.plain)
        return _paths.surprise(Aligner(self.space.scheme, use_avx2()), *texts, self.blocks, self.bounds)

    def surcharge(self) -> NDArray[np.float64]:
        """What each path owes for its place: the mean over its letters, by the middles of its blocks."""
        a, b, length = self.blocks.T
        owed = self.space.surcharge(a + length // 2, b + length // 2) * length
        mean: NDArray[np.float64] = np.add.reduceat(owed, self.bounds[:-1]) / np.add.reduceat(length, self.bounds[:-1])
        return mean

    def runs_backwards(self) -> NDArray[np.bool_]:
        """Whether each path reads A's reverse strand."""
        return np.asarray(self.blocks[self.bounds[:-1], 0] >= len(self.space.a.text.letters) // 2)


def joined(space: Space, parts: Sequence[tuple[Integers, Integers]]) -> Paths:
    blocks = np.concatenate([np.empty((0, 3), np.int64), *(blocks for blocks, _ in parts)])
    return Paths(space, blocks, np.cumsum(np.concatenate([[0], *(np.diff(bounds) for _, bounds in parts)])))


def gather(bounds: Integers, groups: NDArray[np.intp]) -> tuple[Integers, Integers]:
    """The rows of some groups, and the groups' bounds among those rows."""
    sizes = np.diff(bounds)[groups]
    new_bounds = np.append(0, np.cumsum(sizes))
    return np.arange(new_bounds[-1]) + np.repeat(bounds[groups] - new_bounds[:-1], sizes), new_bounds


def in_bases(space: Space, blocks: Integers) -> Integers:
    """The blocks as positions in `both_strands` of each genome, with A on its forward strand."""
    a, b, length = blocks.T
    in_a, in_b = space.a.text.places(a, length), space.b.text.places(b, length)
    genome_a, genome_b = space.a.text.genome, space.b.text.genome
    origin_b = genome_b.starts[in_b.record]
    start_b = np.where(
        in_a.reverse != in_b.reverse, 2 * len(genome_b.codes) - origin_b - in_b.end, origin_b + in_b.start
    )
    return np.column_stack([genome_a.starts[in_a.record] + in_a.start, start_b, in_a.end - in_a.start])


def on_diagonals(space: Space, blocks: Integers) -> Integers:
    """The blocks as a `Footprint` takes them."""
    placed = in_bases(space, blocks)
    placed[:, 1] += len(space.a.text.genome.codes) - placed[:, 0]
    return placed
