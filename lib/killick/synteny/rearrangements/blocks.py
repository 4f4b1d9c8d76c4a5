"""Blocks that can be turned, taken out and joined, until both genomes have them in the same order."""

from dataclasses import dataclass

import numpy as np

from killick.synteny.circles import circle_lengths
from killick.synteny.rearrangements.partners import Partners
from killick.synteny.rearrangements.pieces import FREE, end_positions, facing_ends
from killick.tables.matches import Column, Matches

# In bases: what may lie unaligned around the origin of a circle. Two subtelomeres leave more.
_MOST_OVERHANG = 1000


@dataclass(eq=False)
class Block:
    """Runs that by now follow each other in both genomes, between two of their `ends`."""

    ends: tuple[int, int]
    runs: list[int]
    matched: int


class BlockOrder:
    """The order of the blocks in both genomes: `facing[side][end]` is the end that an end meets there.

    Where a record stops, the order is open. So two ends that meet in one genome, and are free in the other, are joined:
    that scaffolds a draft and closes a circle. `circles` has the records that were so closed.
    """

    def __init__(self, runs: Matches, partners: Partners) -> None:
        self.facing = {side: facing_ends(runs, side).tolist() for side in "ab"}
        self.records = {side: runs[f"seq_{side}"].tolist() for side in "ab"}
        self.circles: dict[str, set[int]] = {"a": set(), "b": set()}
        self._may_be_circle = {side: circle_lengths(getattr(runs, side)) > 0 for side in "ab"}
        self._overhang = {side: _overhangs(runs, side).tolist() for side in "ab"}
        self._partners = partners
        blocks = [Block((2 * run, 2 * run + 1), [run], size) for run, size in enumerate(runs["matched"].tolist())]
        self.block_at = {end: block for block in blocks for end in block.ends}

    @property
    def blocks(self) -> list[Block]:
        return list(dict.fromkeys(self.block_at.values()))

    def holds(self, block: Block) -> bool:
        return self.block_at.get(block.ends[0]) is block

    def neighbours(self, block: Block, side: str) -> list[int]:
        """The ends of other blocks that this one meets."""
        met = (self.facing[side][end] for end in block.ends)
        return [end for end in met if end != FREE and end not in block.ends]

    def healed_by_turning(self, block: Block) -> int:
        """How many of its ends would meet the same neighbour in both genomes, were the block turned round in B."""
        in_a, in_b, neighbours = self.facing["a"], self.facing["b"], self.neighbours(block, "a")
        pairs = block.ends, block.ends[::-1]
        return sum(in_a[end] == in_b[other] and in_a[end] in neighbours for end, other in pairs)

    def turning_bares_exchange(self, block: Block) -> bool:
        """Whether one of its ends would lie at the breakpoint of a reciprocal translocation, were the block turned."""
        in_a, in_b, records = self.facing["a"], self.facing["b"], self.records["a"]
        for end, other in (block.ends, block.ends[::-1]):
            old, new = in_a[end], in_b[other]
            if FREE not in (old, new) and in_b[old] == in_a[new] != FREE and records[end // 2] != records[new // 2]:
                return True
        return False

    def turn(self, block: Block) -> list[Block]:
        """Turn a block round in B. Gives the blocks that have changed."""
        first, last = block.ends
        before, after = self.facing["b"][first], self.facing["b"][last]
        self._link("b", before, last)
        self._link("b", first, after)
        return self.heal([first, last, before, after])

    def remove(self, *blocks: Block) -> list[Block]:
        """Take blocks out of both genomes. Gives the blocks that have changed."""
        bared = []
        for block in blocks:
            for side, facing in self.facing.items():
                bared += self.neighbours(block, side)
                self._link(side, *(facing[end] for end in block.ends))
            for end in block.ends:
                del self.block_at[end]
        return self.heal(bared)

    def heal(self, ends: list[int]) -> list[Block]:
        """Join the blocks at these ends to their neighbours, where they fit. Gives the blocks then at those ends."""
        changed = [self._joined(end) for end in ends if end in self.block_at]
        return [block for block in dict.fromkeys(changed) if self.holds(block)]

    def _link(self, side: str, one: int, other: int) -> None:
        for end, met in ((one, other), (other, one)):
            if end != FREE:
                self.facing[side][end] = met

    def _joined(self, end: int) -> Block:
        """The block at an end, joined to the next one if neither genome says otherwise."""
        block, met = self.block_at[end], max(self.facing["a"][end], self.facing["b"][end])
        if met == FREE or met in block.ends:
            return block
        for side, facing in self.facing.items():
            if facing[end] != met:
                if not self._may_meet(side, end, met):
                    return block
                if self.records[side][end // 2] == self.records[side][met // 2]:
                    self.circles[side].add(self.records[side][end // 2])

        other = self.block_at.pop(met)
        del self.block_at[end]
        fewer, more = sorted((block.runs, other.runs), key=len)
        more += fewer
        first, last = (each for each in block.ends + other.ends if each not in (end, met))
        joined = self.block_at[first] = self.block_at[last] = Block((first, last), more, block.matched + other.matched)
        block.ends = other.ends = (FREE, FREE)
        return joined

    def _may_meet(self, side: str, one: int, other: int) -> bool:
        """Whether two ends that meet in the other genome could also meet in this one, across the ends of records."""
        if self.facing[side][one] != FREE or self.facing[side][other] != FREE:
            return False
        record = self.records[side][one // 2]
        if record != self.records[side][other // 2]:
            return all(self._partners.is_major(side, end // 2) for end in (one, other))
        if not any(self._may_be_circle[each][self.records[each][one // 2]] for each in "ab"):
            return False
        # After a translocation, swapped subtelomeres can put a linear chromosome's two ends side by side.
        is_flush = self._overhang[side][one] + self._overhang[side][other] <= _MOST_OVERHANG
        return is_flush or not self._partners.is_entangled(side, record)


def _overhangs(runs: Matches, side: str) -> Column:
    """The bases from each end outward to the end of its record."""
    position, length = end_positions(runs, side), np.repeat(getattr(runs, side).lengths[runs[f"seq_{side}"]], 2)
    return np.where(position == np.repeat(runs[f"start_{side}"], 2), position, length - position)
