"""The first step: a family of seeds that finds every stretch of a given length with at most x mismatches.

The stretch is cut into blocks. At most x of them hold a mismatch, so one seed for each choice of all but x blocks
loses nothing. More blocks make more seeds, each with fewer chance hits. The choice changes only the speed.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from math import comb, prod
from typing import NamedTuple

from killick.genomes.alphabets import ByAlphabet
from killick.genomes.packed import MAX_SEED_SPAN, WORD_LETTERS
from killick.index.packed_seeds import Field

# How often two unrelated letters of real genomes agree.
_CHANCE_AGREEMENT = ByAlphabet(dna=0.28, protein=0.07)
# Indexing one position takes about as long as comparing this many pairs.
_PAIRS_PER_POSITION = ByAlphabet(dna=100, protein=70)
# Each seed indexes both genomes anew, so larger families are not even listed.
_MAX_SEEDS = 5000


class BlockSeed(NamedTuple):
    """A seed that reads `fields` within `span` letters. `skipped` are the blocks before its last that it leaves out."""

    fields: list[Field]
    skipped: list[Field]
    span: int


def seed_family(mismatches: int, min_length: int, sizes: tuple[int, int], translated: bool) -> list[BlockSeed]:
    """Choose the family that is expected to be quickest on texts of these sizes."""
    span = min(min_length, MAX_SEED_SPAN)

    # Costs are in pairs compared.
    def indexing_cost(family: list[BlockSeed]) -> int:
        return len(family) * _PAIRS_PER_POSITION.choose(translated) * sum(sizes)

    def cost(family: list[BlockSeed]) -> float:
        weights = (sum(field.length for field in seed.fields) for seed in family)
        hit_rate = sum(_CHANCE_AGREEMENT.choose(translated) ** weight for weight in weights)
        return indexing_cost(family) + hit_rate * prod(sizes)

    # A seed of no letters compares every pair.
    best = [BlockSeed([], [], span)]
    for block_count in range(mismatches + 1, span + 1):
        if comb(block_count, mismatches) > _MAX_SEEDS:
            break
        family = list(block_seeds(mismatches, min_length, block_count))
        if indexing_cost(family) > cost(best):
            break
        best = min(best, family, key=cost)
    return best


def block_seeds(mismatches: int, min_length: int, block_count: int) -> Iterator[BlockSeed]:
    """Make a seed of each choice of all but `mismatches` blocks."""
    span = min(min_length, MAX_SEED_SPAN, block_count * WORD_LETTERS)
    edges = [span * number // block_count for number in range(block_count + 1)]
    blocks = [Field(start, stop - start) for start, stop in pairwise(edges)]
    for chosen in combinations(blocks, block_count - mismatches):
        skipped = [block for block in blocks if block < chosen[-1] and block not in chosen]
        yield BlockSeed(_joined(chosen), skipped, span)


def _joined(blocks: Sequence[Field]) -> list[Field]:
    """Join neighbouring blocks where one word can hold them, since each field is read on its own."""
    fields = [blocks[0]]
    for block in blocks[1:]:
        last = fields[-1]
        if last.offset + last.length == block.offset and last.length + block.length <= WORD_LETTERS:
            fields[-1] = Field(last.offset, last.length + block.length)
        else:
            fields.append(block)
    return fields
