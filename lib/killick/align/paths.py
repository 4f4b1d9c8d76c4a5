"""Alignments in the making: paths of gap-free blocks through one space's texts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.align import _paths
from killick.anchors.segments.found import rows_at
from killick.core.parallel import ordered_map
from killick.genomes.genome import MARGIN
from killick.genomes.texts import Places, Text
from killick.scoring.space import Space
from killick.tables.matches import Column, Matches

Integers = NDArray[np.int64]

# A path counts as this many letters more than it has, for the work of setting it up.
_LETTERS_A_JOB, _LETTERS_A_PATH = 1 << 19, 500


class Scores(NamedTuple):
    """`nats` is that of a path's best stretch, given its composition and masks; `raw_nats` is of all of it as it is."""

    nats: NDArray[np.float64]
    raw_nats: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Paths:
    """Path p is the rows of `blocks` from `bounds[p]` to `bounds[p + 1]`, each (a, b, length) in text positions.

    `facts` have a value for each path, which its parts inherit.
    """

    space: Space
    blocks: Integers
    bounds: Integers
    facts: Mapping[str, Column] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def __getitem__(self, fact: str) -> Column:
        return self.facts[fact]

    def with_facts(self, **facts: Column) -> "Paths":
        return replace(self, facts={**self.facts, **facts})

    def take(self, paths: NDArray[np.intp]) -> "Paths":
        everywhere = np.zeros(len(paths), np.int64), np.full(len(paths), np.iinfo(np.int64).max)
        blocks, bounds = _paths.clip(self.blocks, self.bounds, paths, 0, *everywhere)
        return Paths(self.space, blocks, bounds, {name: fact[paths] for name, fact in self.facts.items()})

    def where(self, kept: NDArray[np.bool_]) -> "Paths":
        return self if kept.all() else self.take(np.flatnonzero(kept))

    def batches(self) -> Iterator["Paths"]:
        """Runs of paths that are about one job's work."""
        starts, ends = self.extents("a")
        job = np.cumsum(ends - starts + _LETTERS_A_PATH) // _LETTERS_A_JOB
        for first, stop in pairwise([0, *(np.flatnonzero(np.diff(job)) + 1).tolist(), len(self)]):
            bounds = self.bounds[first : stop + 1]
            facts = {name: fact[first:stop] for name, fact in self.facts.items()}
            yield Paths(self.space, self.blocks[bounds[0] : bounds[-1]], bounds - bounds[0], facts)

    def scores(self, threads: int) -> Scores:
        def score(batch: Paths) -> NDArray[np.float64]:
            return self.space.scorer().score_paths(batch.blocks, batch.bounds)

        return Scores(*np.concatenate(list(ordered_map(score, list(self.batches()), threads))).T)

    def extents(self, side: str) -> tuple[Integers, Integers]:
        """Each path's start and end in the text of genome `side`."""
        column, last = "ab".index(side), self.bounds[1:] - 1
        return self.blocks[self.bounds[:-1], column], self.blocks[last, column] + self.blocks[last, 2]

    def extents_in_bases(self, side: str) -> tuple[Integers, Integers]:
        """Each path's start and end in the codes of genome `side`."""
        starts, ends = self.extents(side)
        text = self._text(side)
        first = first_bases(text, starts, ends - starts)
        return first, first + (ends - starts) * text.width

    def in_genomes(self) -> tuple[Places, Places]:
        """Where each path lies in A and in B."""
        (start_a, end_a), (start_b, end_b) = self.extents("a"), self.extents("b")
        return self._text("a").places(start_a, end_a - start_a), self._text("b").places(start_b, end_b - start_b)

    def places(self) -> Matches:
        """The place columns and `frame`, a row a path, in the paths' order."""
        return rows_at(self.space, *self.in_genomes())

    def parts(self, paths: Integers, side: str, starts: Integers, ends: Integers) -> "Paths":
        """What of each of `paths` lies between a start and an end in the codes of genome `side`.

        An empty part is left out; the fact `part` tells which each is.
        """
        text = self._text(side)
        strand_part = self.extents(side)[0][paths] // text.stride
        phase, lead = strand_part % text.width, MARGIN if text.translated else 0
        first, stop = lead - (phase - starts) // text.width, lead + (ends - phase) // text.width
        is_reverse, origin = strand_part >= text.width, strand_part * text.stride
        first, stop = np.where(is_reverse, text.stride - stop, first), np.where(is_reverse, text.stride - first, stop)
        blocks, bounds = _paths.clip(self.blocks, self.bounds, paths, "ab".index(side), origin + first, origin + stop)
        kept = np.flatnonzero(np.diff(bounds))
        facts = {name: fact[paths[kept]] for name, fact in self.facts.items()}
        return Paths(self.space, blocks, np.append(0, bounds[kept + 1]), {**facts, "part": kept})

    def without(self, paths: Integers, side: str, starts: Integers, ends: Integers) -> "Paths":
        """All the paths, less some stretches of the codes of genome `side`, given in any order."""
        if not len(paths):
            return self
        every = np.arange(len(self))
        lowest, highest = self.extents_in_bases(side)
        # Sorted apart, each path's nth end of a hole is followed by its next start of one.
        owners = np.append(every, paths)
        part_starts, part_ends = np.append(lowest, ends), np.append(highest, starts)
        by_start, by_end = np.lexsort((part_starts, owners)), np.lexsort((part_ends, owners))
        return self.parts(owners[by_start], side, part_starts[by_start], part_ends[by_end])

    def _text(self, side: str) -> Text:
        return self.space.a.text if side == "a" else self.space.b.text


def end_to_end(space: Space, parts: Sequence[Paths]) -> Paths:
    """The paths of several sets, with the facts that all of them have."""
    blocks = np.concatenate([np.empty((0, 3), np.int64), *(part.blocks for part in parts)])
    bounds = np.cumsum(np.concatenate([[0], *(np.diff(part.bounds) for part in parts)]))
    names = [name for name in parts[0].facts if all(name in part.facts for part in parts)] if parts else []
    return Paths(space, blocks, bounds, {name: np.concatenate([part[name] for part in parts]) for name in names})


def gather(bounds: Integers, groups: NDArray[np.intp]) -> tuple[Integers, Integers]:
    """The rows of some groups, and the groups' bounds among those rows."""
    sizes = bounds[groups + 1] - bounds[groups]
    new_bounds = np.append(0, np.cumsum(sizes))
    return np.arange(new_bounds[-1]) + np.repeat(bounds[groups] - new_bounds[:-1], sizes), new_bounds


def in_bases(space: Space, blocks: Integers) -> tuple[Integers, NDArray[np.bool_]]:
    """The blocks as forward-strand positions in each genome's codes, and which of them join opposite strands."""
    a, b, length = blocks.T
    text_a, text_b = space.a.text, space.b.text
    placed = np.column_stack([first_bases(text_a, a, length), first_bases(text_b, b, length), length * text_a.width])
    return placed, (a // text_a.stride >= text_a.width) != (b // text_b.stride >= text_b.width)


def on_diagonals(space: Space, blocks: Integers) -> Integers:
    """The blocks as a `Footprint` takes them."""
    placed, is_reverse = in_bases(space, blocks)
    a, b, length = placed.T
    on_both_strands = np.where(is_reverse, 2 * len(space.b.text.genome.codes) - b - length, b)
    placed[:, 1] = on_both_strands - a + len(space.a.text.genome.codes)
    return placed


def first_bases(text: Text, positions: Integers, lengths: Integers) -> Integers:
    """Where stretches of a text begin on the forward strand of the genome's codes."""
    part, index = np.divmod(positions, text.stride)
    first = np.where(part >= text.width, text.stride - index - lengths, index)
    return (first - MARGIN) * 3 + part % 3 if text.translated else first
