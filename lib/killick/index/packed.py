"""Texts packed into bit planes, in which one word operation compares 32 letters. `_packed.pxd` reads them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.backend import use_avx2
from killick.core.parallel import ordered_map
from killick.genomes.genome import UNKNOWN, Genome
from killick.genomes.reading import GenomeLike, as_genome
from killick.genomes.texts import UNKNOWN_RESIDUE, Text, six_frames
from killick.index._packed import PackedKeys, pack_into
from killick.index.partitions import Stretch

WORD_LETTERS = 32
MAX_SPAN = 512
# Keys are made 32 at a time, from a span and two words beyond the last position.
_SPARE_WORDS = MAX_SPAN // WORD_LETTERS + 4
_MAX_KEY_BITS = 31
# Hashes this many bits longer than the count of positions seldom agree by chance.
_SPARE_KEY_BITS = 5


class PackedText(NamedTuple):
    """`layout` tells where a position lies, but holds neither letters nor bases, so that they can be freed."""

    words: NDArray[np.uint32]
    layout: Text


def pack(genome: Genome, genetic_code: int | None = None) -> PackedText:
    """Both strands, or with a genetic code all six frames, at the positions that they have in a `Text`."""
    translated = genetic_code is not None
    letters = genome.codes if genetic_code is None else six_frames(genome, genetic_code).letters
    size, alphabet = (len(letters), UNKNOWN_RESIDUE) if translated else (2 * len(letters), UNKNOWN)
    words = np.empty((size // WORD_LETTERS + _SPARE_WORDS, (alphabet - 1).bit_length() + 1), np.uint32)
    pack_into(letters, alphabet, not translated, words)
    nothing = np.zeros(0, np.uint8)
    outline = replace(genome, codes=nothing, unmasked=nothing, genes=None)
    return PackedText(words, Text(outline, np.broadcast_to(np.uint8(alphabet), size), translated))


class PackedPair(NamedTuple):
    """Two packed texts in one array: A's from position 0, and B's from `b_start`."""

    words: NDArray[np.uint32]
    a: Text
    b: Text
    b_start: int

    def positions(self, side: int, forward_only: bool = False) -> range:
        """Those of A (side 0) or of B (side 1)."""
        start, text = ((0, self.a), (self.b_start, self.b))[side]
        return range(start, start + len(text.letters) // (2 if forward_only else 1))

    def stretch(
        self, positions: range, fields: Sequence[tuple[int, int]], span: int, key_bits: int, mirror_sum: int = 0
    ) -> Stretch:
        """The positions keyed by their (offset, length) fields of at most WORD_LETTERS, within `span` <= MAX_SPAN."""
        source = PackedKeys(
            self.words, np.array(fields, np.int32).reshape(-1, 2), span, key_bits, mirror_sum, use_avx2()
        )
        return Stretch(source, positions.start, positions.stop)


def pack_pair(a: GenomeLike, b: GenomeLike, genetic_code: int | None, mask_lowercase: bool, threads: int) -> PackedPair:
    """A genome that is given as a file is held unpacked only while it is being packed."""
    first, second = ordered_map(lambda genome: pack(as_genome(genome, mask_lowercase), genetic_code), (a, b), threads)
    words = np.concatenate([first.words, second.words])
    return PackedPair(words, first.layout, second.layout, WORD_LETTERS * len(first.words))


def hash_bits(*positions: range) -> int:
    return min(sum(map(len, positions)).bit_length() + _SPARE_KEY_BITS, _MAX_KEY_BITS)
