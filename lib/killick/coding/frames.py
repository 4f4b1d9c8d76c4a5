"""Which reading frames look like genes, and in which genetic code, learnt from the genome alone."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.coding import _scans
from killick.genomes.genome import Codes, Genome
from killick.genomes.texts import STOP, read_codons, residues_of_codons

_CODONS = 64
_SHORTEST_FRAME = 24
# One frame in six can be a gene; the rest of this share is the margin for error.
_SEARCHED_SHARE = 0.22
_SEARCHED_AT_LEAST = 70_000
_TRAINING_SHARE = 0.08
_SHADOW_DISCOUNT = 0.25
_STEPS_A_NAT = 32
# Robinson and Robinson (1991), in the order of RESIDUES.
_PROTEIN_COMPOSITION = np.array([78, 51, 45, 54, 19, 43, 63, 74, 22, 51, 90, 57, 22, 39, 52, 71, 58, 13, 32, 64]) / 1000

# Codes that read TGA, TAG, or TAA and TAG as a residue.
_RIVAL_CODES = (4, 15, 6)
_STANDARD_BONUS = 1.12
_FEWEST_FRAMES = 4
_CHANCE_STOPS = 7
_LEAST_COVERED = 0.25
_LARGEST_MITOCHONDRION = 30_000
_SAMPLE_BASES = 4_000_000


class Frames(NamedTuple):
    """Stretches of a six-frame text, in order."""

    starts: NDArray[np.int64]
    ends: NDArray[np.int64]

    @property
    def size(self) -> int:
        return int((self.ends - self.starts).sum())

    def hold(self, positions: NDArray[np.int64]) -> NDArray[np.bool_]:
        inside: NDArray[np.bool_] = np.searchsorted(self.starts, positions, "right") > np.searchsorted(
            self.ends, positions, "right"
        )
        return inside

    def take(self, rows: NDArray[np.intp]) -> "Frames":
        return Frames(self.starts[rows], self.ends[rows])


def likely_genes(genome: Genome, genetic_code: int) -> Frames:
    """The stop-to-stop frames whose codon usage is most like that of the genome's best frames."""
    codons = read_codons(genome.codes, range(_CODONS), _CODONS)
    residues = np.array(residues_of_codons(genetic_code))
    background = _usage(codons, _everything(codons))
    frames = _open_frames(codons, genetic_code, _SHORTEST_FRAME)
    if frames.size <= _SEARCHED_AT_LEAST:
        return frames
    # To begin with: an ordinary protein, spelt in the genome's own bases.
    usage = (
        background
        * (np.append(_PROTEIN_COMPOSITION, 0) / np.bincount(residues, background, STOP + 1).clip(1e-9))[residues]
    )
    for _ in range(2):
        trusted = _best_frames(codons, frames, usage, background, _TRAINING_SHARE * len(codons))
        usage = _usage(codons, trusted)
    # Half the weight stays on "any codon but a stop", for genes that came from elsewhere.
    usage = (usage + background / background[residues != STOP].sum()) / 2
    return _best_frames(codons, frames, usage, background, max(_SEARCHED_SHARE * len(codons), _SEARCHED_AT_LEAST))


def guess_genetic_code(genome: Genome) -> int:
    """The annotated code, else the standard one unless another leaves clearly more frames too long for chance."""
    if genome.declared_genetic_code is not None:
        return genome.declared_genetic_code
    middle = max((len(genome.codes) - _SAMPLE_BASES) // 2, 0)
    codons = read_codons(genome.unmasked[middle : middle + _SAMPLE_BASES], range(_CODONS), _CODONS)
    background = _usage(codons, _everything(codons))
    evidence = {code: _evidence(codons, background, code) for code in (1, *_RIVAL_CODES)}
    best = max(evidence, key=lambda code: evidence[code] * (_STANDARD_BONUS if code == 1 else 1))
    # Vertebrate mitochondria also read TGA, and stop at AGA and AGG instead.
    if best == 4 and genome.size < _LARGEST_MITOCHONDRION and _evidence(codons, background, 2) > evidence[4]:
        return 2
    return best


def _evidence(codons: Codes, background: NDArray[np.float64], genetic_code: int) -> float:
    """The stops that long frames lack beyond what chance explains, times the share of the DNA that they hold."""
    stop_chance = background[np.array(residues_of_codons(genetic_code)) == STOP].sum()
    frames = _open_frames(codons, genetic_code, math.ceil(_CHANCE_STOPS / stop_chance))
    covered = float(_fresh_shares(codons, frames) @ (frames.ends - frames.starts)) / (len(codons) / 6)
    if genetic_code != 1 and (len(frames.starts) < _FEWEST_FRAMES or covered < _LEAST_COVERED):
        return 0.0
    return covered * float(frames.size * stop_chance - _CHANCE_STOPS * len(frames.starts))


def _everything(codons: Codes) -> Frames:
    return Frames(np.zeros(1, np.int64), np.array([len(codons)], np.int64))


def _usage(codons: Codes, frames: Frames) -> NDArray[np.float64]:
    counts = _scans.count_letters(codons, *frames)[:_CODONS] + 1.0
    usage: NDArray[np.float64] = counts / counts.sum()
    return usage


def _open_frames(codons: Codes, genetic_code: int, shortest: int) -> Frames:
    is_stop = np.ones(256, np.uint8)
    is_stop[:_CODONS] = np.array(residues_of_codons(genetic_code)) == STOP
    return Frames(*_scans.runs_between(codons, is_stop, shortest))


def _fresh_shares(codons: Codes, frames: Frames) -> NDArray[np.float64]:
    """How much of each frame's DNA no earlier frame holds, on either strand."""
    stride = len(codons) // 6
    part, index = np.divmod(frames.starts, stride)
    lengths = frames.ends - frames.starts
    first = np.where(part < 3, index, stride - index - lengths)
    return _scans.uncovered_shares(first, first + lengths, stride)


def _ranking(scores: NDArray[np.float64]) -> NDArray[np.intp]:
    """Best first. NumPy sorts 16-bit keys in linear time."""
    return np.argsort(-(_STEPS_A_NAT * scores).clip(0, 2**15 - 1).astype(np.int16), kind="stable")


def _best_frames(
    codons: Codes, frames: Frames, usage: NDArray[np.float64], background: NDArray[np.float64], room: float
) -> Frames:
    scores = _scans.best_stretch_scores(codons, *frames, np.log(usage.clip(1e-9) / background))
    order = _ranking(scores)
    # The other frames of a gene's DNA look somewhat like genes too.
    scores[order] *= _SHADOW_DISCOUNT + (1 - _SHADOW_DISCOUNT) * _fresh_shares(codons, frames.take(order))
    order = _ranking(scores)
    count = np.searchsorted(np.cumsum((frames.ends - frames.starts)[order]), room) + 1
    return frames.take(np.sort(order[:count]))
