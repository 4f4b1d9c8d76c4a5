"""Inversions, transpositions and translocations, found by undoing them one at a time.

A block whose turning mends the order at both its ends is an inversion, and goes first; so, mostly, is one that has one
end mended and the other at a record's end or at a translocation's breakpoint. Otherwise the smallest block that is out
of place is taken out, as having moved. Its neighbours then join, so an event is found whole however many smaller ones
lie within it.
"""

import heapq
from collections.abc import Callable, Iterable
from itertools import count
from typing import NamedTuple

import numpy as np

from killick.synteny.rearrangements.blocks import Block, BlockOrder
from killick.synteny.rearrangements.events import INVERSION, TRANSLOCATION, TRANSPOSITION, Events
from killick.synteny.rearrangements.partners import Partners
from killick.synteny.rearrangements.pieces import FREE
from killick.tables.matches import Column, Matches

# In bases: an rRNA operon or a mobile element, at which assemblies break, has fewer.
_LONGEST_REPEAT = 10_000
# An inversion that has only one end mended, since a record stops at the other, is still likelier than the move of a
# block that is up to so many times smaller.
_OPEN_INVERSION_ODDS = 10
# Taken off a cost, it puts that ahead of every size.
_BEFORE_ALL = 1 << 62


class Moves(NamedTuple):
    """The events, and a mask of the runs that are out of place but show no move."""

    events: Events
    is_misplaced: Column


class _Stretch(NamedTuple):
    record: int
    start: int
    end: int
    runs: list[int]


def find_moves(runs: Matches) -> Moves:
    """Explain the order of runs, which have their `matched` bases, and of those the `primary` and `repeated` ones."""
    return _Undoing(runs).moves()


class _Undoing:
    def __init__(self, runs: Matches) -> None:
        self._runs, self._partners = runs, Partners(runs)
        self._order = BlockOrder(runs, self._partners)
        self._column = {name: column.tolist() for name, column in runs.columns.items()}
        self._queue: list[tuple[int, int, Callable[[Block], list[Block]], Block]] = []
        self._tickets = count()
        self._rows: list[tuple[int, ...]] = []
        self._is_misplaced = np.zeros(len(runs), bool)

    def moves(self) -> Moves:
        order = self._order
        # A repeat at a contig's end may lie on another copy, and would then scaffold the contig to the wrong place.
        doubtful = [block for block in order.blocks if self._has_neighbours(block) and self._is_doubtful(block)]
        self._set_aside(*doubtful)
        order.heal(list(order.block_at))
        self._enqueue(order.blocks)
        while self._queue:
            _, _, explain, block = heapq.heappop(self._queue)
            if order.holds(block):
                self._enqueue(explain(block))
        columns = np.array(self._rows, np.int64).reshape(-1, len(Events._fields)).T
        return Moves(Events(*columns), self._is_misplaced)

    def _enqueue(self, blocks: Iterable[Block]) -> None:
        """Queue the ways to explain each block. Each gives the blocks that it changes, and the lowest goes first."""
        for block in blocks:
            heapq.heappush(self._queue, (block.matched, next(self._tickets), self._undo_move, block))
            if healed := self._order.healed_by_turning(block):
                cost = block.matched - _BEFORE_ALL if healed == 2 else block.matched // _OPEN_INVERSION_ODDS
                heapq.heappush(self._queue, (cost, next(self._tickets), self._undo_inversion, block))

    def _undo_inversion(self, block: Block) -> list[Block]:
        healed = self._order.healed_by_turning(block)
        is_open = self._is_arm(block) or self._order.turning_bares_exchange(block)
        if healed == 2 or (healed and is_open and not self._is_doubtful(block)):
            self._record(INVERSION, block)
            return self._order.turn(block)
        return []

    def _undo_move(self, block: Block) -> list[Block]:
        order = self._order
        if not order.neighbours(block, "a") and not order.neighbours(block, "b"):
            return []
        if self._is_doubtful(block):
            return self._set_aside(block)
        if not self._has_neighbours(block):
            return order.remove(block)
        if arms := self._exchanged_arms(block):
            self._record(TRANSLOCATION, *arms)
            return order.remove(*arms)
        self._record(TRANSPOSITION if self._stays_on_record(block) else TRANSLOCATION, block)
        return order.remove(block)

    def _set_aside(self, *blocks: Block) -> list[Block]:
        self._is_misplaced[[run for block in blocks for run in block.runs]] = True
        return self._order.remove(*blocks)

    def _has_neighbours(self, block: Block) -> bool:
        """Whether both genomes say where a block lies."""
        return all(self._order.neighbours(block, side) for side in "ab")

    def _stays_on_record(self, block: Block) -> bool:
        """Whether a block's old and new neighbours share a record, and it lies on its own record's counterpart."""
        order, is_beside_own = self._order, False
        for side, other in ("ab", "ba"):
            own = {order.records[side][end // 2] for end in block.ends}
            is_beside_own |= any(order.records[side][end // 2] in own for end in order.neighbours(block, other))
        return is_beside_own and (self._partners.is_main(block.ends[0] // 2) or self._keeps_name(block))

    def _is_doubtful(self, block: Block) -> bool:
        """Whether a block has a better place in A, or is a repeat at a record's end, where assemblies break."""
        primary, repeated = (sum(self._column[name][run] for run in block.runs) for name in ("primary", "repeated"))
        is_repeat = block.matched < min(2 * repeated, _LONGEST_REPEAT)
        return 2 * primary < block.matched or (is_repeat and self._is_arm(block))

    def _is_arm(self, block: Block) -> bool:
        return any(facing[end] == FREE for facing in self._order.facing.values() for end in block.ends)

    def _exchanged_arms(self, block: Block) -> tuple[Block, Block] | None:
        """The two arms of a reciprocal translocation at one end of this block.

        Four blocks meet at its breakpoints, and either two may be said to have moved. Those that lie on records of one
        name in both genomes stay; failing that, the longer two.
        """
        order = self._order
        in_a, in_b = order.facing["a"], order.facing["b"]
        for end in block.ends:
            if FREE in (in_a[end], in_b[end]) or in_b[in_a[end]] != in_a[in_b[end]]:
                continue
            opposite = in_b[in_a[end]]
            if opposite == FREE or order.records["a"][end // 2] == order.records["a"][opposite // 2]:
                continue
            choices = [
                (order.block_at[one], order.block_at[other]) for one, other in ((end, opposite), (in_a[end], in_b[end]))
            ]
            choices = [arms for arms in choices if arms[0] is not arms[1] and all(map(self._is_arm, arms))]
            if choices:
                return min(choices, key=lambda arms: (sum(map(self._keeps_name, arms)), sum(x.matched for x in arms)))
        return None

    def _keeps_name(self, block: Block) -> bool:
        run = block.ends[0] // 2
        return bool(self._runs.a.ids[self._column["seq_a"][run]] == self._runs.b.ids[self._column["seq_b"][run]])

    def _record(self, kind: int, *blocks: Block) -> None:
        """Add one event. Where a stretch of A lies on several contigs of B, its row names the longest part."""
        event = len(self._rows)
        for block in blocks:
            for in_a in self._stretches(block.runs, "a"):
                in_b = max(self._stretches(in_a.runs, "b"), key=lambda stretch: stretch.end - stretch.start)
                self._rows.append((kind, *in_a[:3], *in_b[:3], self._column["strand"][min(in_b.runs)], event))

    def _stretches(self, runs: list[int], side: str) -> list[_Stretch]:
        """Where runs lie in one genome: a stretch on each record, or two if they lie across its origin."""
        records, starts, ends = (self._column[f"{name}_{side}"] for name in ("seq", "start", "end"))
        by_record: dict[int, list[int]] = {}
        for run in sorted(runs, key=starts.__getitem__):
            by_record.setdefault(records[run], []).append(run)
        stretches = []
        for record, own in by_record.items():
            cut = 0
            if record in self._order.circles[side]:
                gaps = [starts[run] - ends[own[place - 1]] for place, run in enumerate(own)]
                gaps[0] += int(getattr(self._runs, side).lengths[record])
                cut = gaps.index(max(gaps))
            parts = filter(None, (own[:cut], own[cut:]))
            stretches += [_Stretch(record, starts[part[0]], ends[part[-1]], part) for part in parts]
        return stretches
