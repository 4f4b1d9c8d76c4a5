"""A family of seeds that finds every stretch of a given length with at most x mismatches.

The stretch is cut into blocks. At most x of them hold a mismatch, so one seed for each choice of all but x blocks
loses nothing. More blocks make more seeds, each with fewer chance hits.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise
from math import comb, prod
from typing import NamedTuple

from killick.index.packed import MAX_SPAN, WORD_LETTERS

Block = tuple[int, int]

# How often two unrelated letters of real genomes agree, for DNA and for residues.
_CHANCE = (0.28, 0.07)
# Indexing one position takes about as long as comparing this many pairs, for DNA and for residues.
_PAIRS_PER_POSITION = (100, 70)
_MAX_SEEDS = 5000


class BlockSeed(NamedTuple):
    """Blocks are (offset, length). `skipped` are those before the last field that the seed leaves out."""

    fields: list[Block]
    skipped: list[Block]
    span: int


def seed_family(mismatches: int, min_length: int, sizes: tuple[int, int], translated: bool) -> list[BlockSeed]:
    """The family that is expected to be quickest on texts of these sizes."""
    counts = range(mismatches + 1, min(min_length, MAX_SPAN) + 1)
    families = (list(block_seeds(mismatches, min_length, count)) for count in _affordable(counts, mismatches))
    best = [BlockSeed([], [], min(min_length, MAX_SPAN))]
    for family in families:
        if len(family) * _PAIRS_PER_POSITION[translated] * sum(sizes) > _cost(best, sizes, translated):
            break
        best = min(best, family, key=lambda seeds: _cost(seeds, sizes, translated))
    return best


def block_seeds(mismatches: int, min_length: int, count: int) -> Iterator[BlockSeed]:
    span = min(min_length, MAX_SPAN, count * WORD_LETTERS)
    blocks = [(start, stop - start) for start, stop in pairwise(span * edge // count for edge in range(count + 1))]
    for chosen in combinations(blocks, count - mismatches):
        yield BlockSeed(
            _joined(chosen), [block for block in blocks if block < chosen[-1] and block not in chosen], span
        )


def _affordable(counts: range, mismatches: int) -> Iterator[int]:
    return (count for count in counts if comb(count, mismatches) <= _MAX_SEEDS)


def _joined(blocks: tuple[Block, ...]) -> list[Block]:
    fields: list[Block] = []
    for offset, length in blocks:
        if fields and sum(fields[-1]) == offset and fields[-1][1] + length <= WORD_LETTERS:
            fields[-1] = (fields[-1][0], fields[-1][1] + length)
        else:
            fields.append((offset, length))
    return fields


def _cost(family: list[BlockSeed], sizes: tuple[int, int], translated: bool) -> float:
    hit_rate = sum(_CHANCE[translated] ** sum(length for _, length in seed.fields) for seed in family)
    return len(family) * _PAIRS_PER_POSITION[translated] * sum(sizes) + hit_rate * prod(sizes)
