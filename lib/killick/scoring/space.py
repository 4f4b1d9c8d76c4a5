"""Two genomes made ready to be compared as DNA or as protein, and the E-values of what is found there."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.coding import _scans
from killick.coding.frames import Frames, guess_genetic_code, likely_genes
from killick.core.parallel import ordered_map, spans
from killick.genomes.genome import Codes, Genome
from killick.genomes.texts import STOP, Text, both_strands, six_frames
from killick.scoring.schemes import Frequencies, Scheme, dna_scheme, protein_scheme

# For tandem repeats: how often a letter equals the one a period earlier, and the evidence that hides a stretch.
_REPEAT_IDENTITY = {False: 0.85, True: 0.45}
_REPEAT_NATS = {False: 13.0, True: 11.0}
_UNITS_PER_NAT = 8
_SCAN_LETTERS = 1 << 22
# The share of the chance alignments allowed that is left for frames that do not look like genes.
_UNLIKELY_FRAME_SHARE = 0.1


class Side(NamedTuple):
    """`text` has every letter. In `plain`, masked letters and tandem repeats are unknown. `genes` is None for DNA.

    `composition` is that of `plain`, so that a long repeat does not skew it.
    """

    text: Text
    plain: Codes
    genes: Frames | None
    composition: Frequencies

    @property
    def size(self) -> int:
        """The letters searched, on both strands."""
        return max(2 * self.text.genome.size if self.genes is None else self.genes.size, 1)


@dataclass(frozen=True, eq=False)
class Space:
    a: Side
    b: Side
    scheme: Scheme

    @property
    def translated(self) -> bool:
        return self.a.text.translated

    @property
    def size(self) -> float:
        """The pairs of letters at which an alignment can start. In DNA, a pair and its mirror image are one."""
        return self.a.size * self.b.size / (1 if self.translated else 2)

    @property
    def density(self) -> float:
        """How many of those pairs there are to a pair of bases, on one relative strand."""
        return self.size / max(2 * self.a.text.genome.size * self.b.text.genome.size, 1)

    def surcharge(self, positions_a: NDArray[np.int64], positions_b: NDArray[np.int64]) -> NDArray[np.float64]:
        """The nats that an alignment around these text positions owes for lying outside the likely genes."""
        if self.a.genes is None or self.b.genes is None:
            return np.zeros(len(positions_a))
        every_frame = 4 * self.a.text.genome.size * self.b.text.genome.size / _UNLIKELY_FRAME_SHARE
        likely = self.a.genes.hold(positions_a) & self.b.genes.hold(positions_b)
        return np.where(likely, 0.0, math.log(max(every_frame / self.size, 1)))


@dataclass(frozen=True, eq=False)
class GenomePair:
    """Builds each space on first use. A genetic code of None is worked out from the genome."""

    a: Genome
    b: Genome
    given_codes: tuple[int | None, int | None] = (None, None)
    threads: int = 1

    @property
    def is_masked(self) -> bool:
        return self.a.is_masked or self.b.is_masked

    @cached_property
    def strands_b(self) -> Text:
        return both_strands(self.b, unmasked=True)

    @cached_property
    def genetic_codes(self) -> tuple[int, int]:
        code_a, code_b = self.given_codes
        return code_a or guess_genetic_code(self.a), code_b or guess_genetic_code(self.b)

    @cached_property
    def dna(self) -> Space:
        a, b = (_dna_side(text, self.threads) for text in (both_strands(self.a, unmasked=True), self.strands_b))
        return Space(a, b, dna_scheme(a.composition, b.composition))

    @cached_property
    def protein(self) -> Space:
        a, b = (_protein_side(*side, self.threads) for side in zip((self.a, self.b), self.genetic_codes, strict=True))
        return Space(a, b, protein_scheme(a.composition, b.composition))


def _dna_side(text: Text, threads: int) -> Side:
    plain = both_strands(text.genome).letters if text.genome.is_masked else text.letters.copy()
    forward = plain[: text.stride]
    _hide_tandems(text, plain, text.stride, _base_composition(forward), threads)
    np.putmask(plain[text.stride :], forward[::-1] == text.alphabet, text.alphabet)
    return Side(text, plain, None, _base_composition(forward))


def _base_composition(strand: Codes) -> Frequencies:
    counts = _scans.count_letters(strand, np.zeros(1, np.int64), np.array([len(strand)]))[:4]
    # The floor keeps the scores sensible for a genome that lacks a base altogether.
    return _shares(_shares(counts + counts[::-1]).clip(0.04))


def _protein_side(genome: Genome, genetic_code: int, threads: int) -> Side:
    text, genes = six_frames(genome, genetic_code, unmasked=True), likely_genes(genome, genetic_code)
    plain = six_frames(genome, genetic_code).letters if genome.is_masked else text.letters.copy()
    _hide_tandems(text, plain, len(plain), _shares(_scans.count_letters(plain, *genes)[:STOP]), threads)
    return Side(text, plain, genes, _shares(_scans.count_letters(plain, *genes)[:STOP]))


def _shares(counts: NDArray[np.int64] | NDArray[np.float64]) -> Frequencies:
    padded = counts + 1e-3
    shares: Frequencies = padded / padded.sum()
    return shares


def _hide_tandems(text: Text, plain: Codes, stop: int, composition: Frequencies, threads: int) -> None:
    identity = _REPEAT_IDENTITY[text.translated]
    chance = min(float(composition @ composition), identity / 2)
    reward = round(_UNITS_PER_NAT * math.log(identity / chance))
    penalty = round(_UNITS_PER_NAT * math.log((1 - chance) / (1 - identity)))
    scores = (text.alphabet, reward, penalty, round(_UNITS_PER_NAT * _REPEAT_NATS[text.translated]))
    pieces = spans(stop, _SCAN_LETTERS)
    list(ordered_map(lambda piece: _scans.hide_tandems(text.letters, plain, *piece, *scores), pieces, threads))
