"""A genome read in every way that can match: both strands, or all six frames."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.core.limits import require_choice
from killick.genomes._translate import translate_into
from killick.genomes.constants import GENETIC_CODES, RESIDUES
from killick.genomes.genome import BOUNDARY, MARGIN, UNKNOWN, Codes, Genome

# Residues are numbered as in RESIDUES.
STOP = 20
UNKNOWN_RESIDUE = 21
RESIDUE_BOUNDARY = 22


class Places(NamedTuple):
    """Stretches of a text in forward-strand bases; `frame` is 0 for DNA."""

    record: NDArray[np.int32]
    start: NDArray[np.int64]
    end: NDArray[np.int64]
    reverse: NDArray[np.bool_]
    frame: NDArray[np.int8]

    def take(self, chosen: NDArray[np.int64]) -> "Places":
        return Places._make(column[chosen] for column in self)


@dataclass(frozen=True, eq=False)
class Text:
    """Equally long parts laid end to end, each the whole genome in one reading, the forward ones first.

    DNA has two parts. A translation has six: part p (and, backwards, p + 3) holds the codons that start at
    positions p, p + 3, ... of the genome's codes. Every part begins and ends with at least MARGIN boundaries.
    Letters below `alphabet` can match; the next two codes are the unknown letter and the boundary.
    """

    genome: Genome
    letters: Codes
    translated: bool

    @property
    def alphabet(self) -> int:
        return UNKNOWN_RESIDUE if self.translated else UNKNOWN

    @property
    def width(self) -> int:
        """Bases to a letter."""
        return 3 if self.translated else 1

    @property
    def stride(self) -> int:
        """Letters to a part."""
        return len(self.letters) // (2 * self.width)

    def places(self, positions: NDArray[np.int64], lengths: NDArray[np.int64]) -> Places:
        """Where the stretches of `lengths` letters from `positions` lie in the genome."""
        part, index = np.divmod(positions, self.stride)
        reverse = part >= self.width
        first = np.where(reverse, self.stride - index - lengths, index)
        record, start = self.genome.locate((first - self._lead) * self.width + part % self.width)
        end = start + lengths * self.width
        frame = np.zeros(len(start), np.int8)
        if self.translated:
            frame[:] = np.where(reverse, -1 - (self.genome.catalog.lengths[record] - end) % 3, 1 + start % 3)
        return Places(record, start, end, reverse, frame)

    def positions(
        self, record: NDArray[np.int32], start: NDArray[np.int64], end: NDArray[np.int64], reverse: NDArray[np.bool_]
    ) -> NDArray[np.int64]:
        """The inverse of `places`: where each stretch's first letter lies in `letters`."""
        first, phase = np.divmod(self.genome.starts[record] + np.where(reverse, end - self.width, start), self.width)
        first += self._lead
        ahead, behind = phase * self.stride + first, (self.width + phase + 1) * self.stride - 1 - first
        return np.asarray(np.where(reverse, behind, ahead), np.int64)

    @property
    def _lead(self) -> int:
        return MARGIN if self.translated else 0


def both_strands(genome: Genome) -> Text:
    codes = genome.codes
    letters = np.empty(2 * len(codes), np.uint8)
    letters[: len(codes)] = codes
    mirrored = letters[len(codes) :]
    mirrored[:] = codes[::-1]
    mirrored ^= (mirrored < UNKNOWN).view(np.uint8) * np.uint8(3)
    return Text(genome, letters, translated=False)


def six_frames(genome: Genome, genetic_code: int) -> Text:
    return Text(genome, read_codons(genome.codes, residues_of_codons(genetic_code), UNKNOWN_RESIDUE), translated=True)


def require_genetic_code(genetic_code: int) -> None:
    require_choice("--genetic-code", genetic_code, GENETIC_CODES)


def residues_of_codons(genetic_code: int) -> list[int]:
    """The residue of each codon from AAA to TTT."""
    require_genetic_code(genetic_code)
    return [(RESIDUES + "*").index(letter) for letter in GENETIC_CODES[genetic_code]]


def layout(genome: Genome, translated: bool) -> Text:
    """A text that tells where positions lie but holds no letters; a `Reader` spells them on demand."""
    size = 6 * _frame_stride(genome.codes) if translated else 2 * len(genome.codes)
    return Text(genome, np.broadcast_to(np.uint8(0), size), translated)


def read_codons(codes: Codes, meanings: Sequence[int], unknown: int) -> Codes:
    """Six frames, laid out as in `Text`, of each codon's meaning; `unknown + 1` is the boundary."""
    forward, reverse = codon_tables(tuple(meanings), unknown)
    stride = _frame_stride(codes)
    letters = np.full(6 * stride, unknown + 1, np.uint8)
    translate_into(codes, forward, reverse, letters, stride, MARGIN)
    return letters


@cache
def codon_tables(meanings: tuple[int, ...], unknown: int) -> Codes:
    """The meaning of three codes of three bits each: in one row as read forwards, in another as read backwards."""
    tables = np.full((2, 512), unknown + 1, np.uint8)
    for x, y, z in product(range(BOUNDARY), repeat=3):
        key, known = x << 6 | y << 3 | z, UNKNOWN not in (x, y, z)
        tables[0, key] = meanings[16 * x + 4 * y + z] if known else unknown
        tables[1, key] = meanings[63 - 16 * z - 4 * y - x] if known else unknown
    return tables


def _frame_stride(codes: Codes) -> int:
    return len(codes) // 3 + 2 * MARGIN
