"""Texts packed into bit planes, in which one word operation compares 32 letters. `_packed.pxd` reads them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.parallel import ordered_map
from killick.genomes._packed import pack_into
from killick.genomes.genome import UNKNOWN, Genome
from killick.genomes.reading import GenomeLike, as_genome
from killick.genomes.texts import UNKNOWN_RESIDUE, Text, six_frames

WORD_LETTERS = 32
# Letters: the longest seed that can be read at every position of a packed text.
MAX_SEED_SPAN = 512
# Seeds are read 32 positions at a time, up to a span and two words beyond the last position.
_SPARE_WORDS = MAX_SEED_SPAN // WORD_LETTERS + 4

SIDE_A, SIDE_B = 0, 1


class PackedText(NamedTuple):
    """One packed genome. `layout` tells where a position lies, but holds no letters, so that those can be freed."""

    words: NDArray[np.uint32]
    layout: Text


class PackedPair(NamedTuple):
    """Two packed texts in one array: A's from position 0, and B's from `b_start`."""

    words: NDArray[np.uint32]
    a: Text
    b: Text
    b_start: int

    @property
    def translated(self) -> bool:
        return self.a.translated

    def positions(self, side: int) -> range:
        """The positions of one genome's text: both strands, or all six frames."""
        start, text = (0, self.a) if side == SIDE_A else (self.b_start, self.b)
        return range(start, start + len(text.letters))

    def forward_positions(self, side: int) -> range:
        """The positions of the forward strand, or of the three forward frames."""
        positions = self.positions(side)
        return positions[: len(positions) // 2]

    def distinct_positions(self, side: int) -> range:
        """The positions that a search must visit. In DNA, the reverse strand holds only mirror images."""
        return self.positions(side) if self.translated else self.forward_positions(side)

    def mirror_sum(self, side: int) -> int:
        """What the start of a stretch of DNA and the end of its reverse complement add up to."""
        positions = self.positions(side)
        return positions.start + positions.stop


def pack(genome: Genome, genetic_code: int | None = None) -> PackedText:
    """Pack both strands or, given a genetic code, all six frames, at the positions that they have in a `Text`."""
    translated = genetic_code is not None
    if genetic_code is None:
        letters, size, alphabet = genome.codes, 2 * len(genome.codes), UNKNOWN
    else:
        letters = six_frames(genome, genetic_code).letters
        size, alphabet = len(letters), UNKNOWN_RESIDUE
    planes = (alphabet - 1).bit_length()
    words = np.empty((size // WORD_LETTERS + _SPARE_WORDS, planes + 1), np.uint32)
    pack_into(letters, alphabet, not translated, words)

    no_bases = np.zeros(0, np.uint8)
    outline = replace(genome, codes=no_bases, unmasked=no_bases, genes=None)
    # This has the text's length, and takes one byte.
    stand_in = np.broadcast_to(np.uint8(alphabet), size)
    return PackedText(words, Text(outline, stand_in, translated))


def pack_pair(a: GenomeLike, b: GenomeLike, genetic_code: int | None, mask_lowercase: bool, threads: int) -> PackedPair:
    """Pack two genomes. One that is given as a file is held unpacked only while it is being packed."""

    def read_and_pack(genome: GenomeLike) -> PackedText:
        return pack(as_genome(genome, mask_lowercase), genetic_code)

    first, second = ordered_map(read_and_pack, (a, b), threads)
    words = np.empty((len(first.words) + len(second.words), first.words.shape[1]), np.uint32)
    halves = zip(np.split(words, [len(first.words)]), (first.words, second.words), strict=True)
    list(ordered_map(lambda half: np.copyto(*half), list(halves), threads))
    return PackedPair(words, first.layout, second.layout, b_start=WORD_LETTERS * len(first.words))
