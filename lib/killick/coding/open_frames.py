"""Open reading frames: the stretches between stop codons, in six frames of codons."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.coding import _frames
from killick.genomes._scans import count_letters
from killick.genomes.genome import Codes
from killick.genomes.texts import STOP, read_codons, residues_of_codons

CODONS = 64


class OpenFrames(NamedTuple):
    """Stretches of a six-frame text."""

    starts: NDArray[np.int64]
    ends: NDArray[np.int64]

    @property
    def lengths(self) -> NDArray[np.int64]:
        return self.ends - self.starts

    @property
    def size(self) -> int:
        return int(self.lengths.sum())

    def take(self, rows: NDArray[np.intp] | NDArray[np.bool_]) -> "OpenFrames":
        return OpenFrames(self.starts[rows], self.ends[rows])


def six_frames_of_codons(codes: Codes) -> Codes:
    return read_codons(codes, range(CODONS), CODONS)


def is_stop(genetic_code: int) -> NDArray[np.bool_]:
    """For each codon from AAA to TTT."""
    return np.asarray(np.array(residues_of_codons(genetic_code)) == STOP)


def open_frames(codons: Codes, genetic_code: int, shortest: int) -> OpenFrames:
    """Those of at least `shortest` codons. An unknown codon ends a frame too."""
    ends_a_frame = np.ones(256, np.uint8)
    ends_a_frame[:CODONS] = is_stop(genetic_code)
    return OpenFrames(*_frames.runs_between(codons, ends_a_frame, shortest))


def codon_usage(codons: Codes, frames: OpenFrames | None = None) -> NDArray[np.float64]:
    """Each codon's share of the frames, or of all six whole."""
    starts, ends = frames or (np.zeros(1, np.int64), np.array([len(codons)], np.int64))
    counts = count_letters(codons, starts, ends)[:CODONS] + 1.0
    usage: NDArray[np.float64] = counts / counts.sum()
    return usage


def along_the_dna(codons: Codes, frames: OpenFrames) -> NDArray[np.int64]:
    """Each frame's lowest codon, counted along the forward strand."""
    stride = len(codons) // 6
    part, index = np.divmod(frames.starts, stride)
    return np.where(part < 3, index, stride - index - frames.lengths)


def unshared_parts(codons: Codes, frames: OpenFrames) -> NDArray[np.float64]:
    """How much of each frame's DNA no earlier frame holds, on either strand."""
    first = along_the_dna(codons, frames)
    return _frames.uncovered_shares(first, first + frames.lengths, len(codons) // 6)
