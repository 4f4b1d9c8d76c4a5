"""The seeds of a packed pair of genomes, as the index takes them."""

from collections.abc import Sequence
from typing import NamedTuple

from killick.core.backend import use_vectors
from killick.genomes.packed import PackedPair
from killick.index._index import PackedKeys
from killick.index.partitions import KeyedRange

# A key has 32 bits, and the highest value stands for none.
_MAX_KEY_BITS = 31
# With keys this many bits longer than the count of positions, one position in 32 at most shares its hash by chance.
_SPARE_KEY_BITS = 5


class Field(NamedTuple):
    """Consecutive letters of a seed: at most WORD_LETTERS of them."""

    offset: int
    length: int


def keyed_by(
    fields: Sequence[Field], span: int, pair: PackedPair, positions: range, key_bits: int, mirror_sum: int = 0
) -> KeyedRange:
    """Key each position by the letters in `fields`, if `span` (at most MAX_SEED_SPAN) usable letters begin there.

    With a `mirror_sum`, a word shares its key with its reverse complement, which is at that sum minus its position.
    """
    source = PackedKeys(pair.words, fields, span, key_bits, mirror_sum, use_vectors())
    return KeyedRange(source, positions.start, positions.stop)


def key_bits_for(position_count: int) -> int:
    """How long keys must be for different seeds to share one only seldom."""
    return min(position_count.bit_length() + _SPARE_KEY_BITS, _MAX_KEY_BITS)
