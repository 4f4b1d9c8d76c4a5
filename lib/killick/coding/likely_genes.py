"""Which reading frames look like genes, learnt from the genome alone. Only they seed the protein search."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.coding import _frames
from killick.coding.open_frames import (
    OpenFrames,
    along_the_dna,
    codon_usage,
    is_stop,
    open_frames,
    six_frames_of_codons,
    unshared_parts,
)
from killick.core.parallel import ordered_map, split_range
from killick.core.ranges import expanded
from killick.genomes.genome import MARGIN, Codes, Genome
from killick.genomes.texts import STOP, layout, residues_of_codons
from killick.repeats.sample import unrepetitive_sample
from killick.tables.intervals import Intervals

# In codons: a shorter frame cannot hold a significant match.
_SHORTEST_FRAME = 24
# Enough for half a thousand genes.
_SAMPLED_BASES = 600_000
# The best frames that fill this share of the six teach the codon usage: half of what a bacterium's genes fill.
_TRAINING_SHARE = 0.08
# What is left of a frame's score where better frames hold its DNA, since a gene's other frames look like genes too.
_OVERLAP_DISCOUNT = 0.25
_STEPS_A_NAT = 32
# In bases, and multiples of 3. A job also reads the context, so that it sees whole frames and their rivals.
_BASES_A_JOB, _CONTEXT = 999_999, 15_000
# Robinson and Robinson (1991), in the order of RESIDUES.
_PROTEIN_COMPOSITION = np.array([78, 51, 45, 54, 19, 43, 63, 74, 22, 51, 90, 57, 22, 39, 52, 71, 58, 13, 32, 64]) / 1000


class GeneModel(NamedTuple):
    """A frame is a likely gene when its best stretch scores `threshold`, in nats, by `codon_scores`.

    Such frames fill about `share` of the six. `proteins` are those of the sample that the model was learnt from.
    """

    genetic_code: int
    codon_scores: NDArray[np.float64]
    threshold: float
    share: float
    proteins: Codes


def learn_gene_model(genome: Genome, genetic_code: int, residues: float) -> GeneModel:
    """A model that takes about `residues` of the genome's six frames for genes."""
    codons = six_frames_of_codons(unrepetitive_sample(genome.codes, _SAMPLED_BASES))
    meanings, background = np.array(residues_of_codons(genetic_code)), codon_usage(codons)
    frames = open_frames(codons, genetic_code, _SHORTEST_FRAME)
    # To begin with: an ordinary protein, spelt in the genome's own bases.
    by_chance = np.bincount(meanings, background, STOP + 1).clip(1e-9)
    usage = background * (np.append(_PROTEIN_COMPOSITION, 0) / by_chance)[meanings]
    for _ in range(2):
        scores = _scores(codons, frames, _log_odds(usage, background))
        trusted = scores >= _threshold(frames, scores, _TRAINING_SHARE * len(codons))
        usage = codon_usage(codons, frames.take(trusted))
    # Half the weight stays on "any codon but a stop", for genes that came from elsewhere.
    usage = (usage + background / background[~is_stop(genetic_code)].sum()) / 2
    codon_scores = _log_odds(usage, background)
    scores = _scores(codons, frames, codon_scores)
    threshold = _threshold(frames, scores, residues * len(codons) / (2 * len(genome.codes)))
    genes = frames.take(scores >= threshold)
    _, inside = expanded(genes.starts, genes.ends)
    proteins = meanings.astype(np.uint8)[codons[inside]]
    return GeneModel(genetic_code, codon_scores, threshold, genes.size / len(codons), proteins)


def likely_genes(genome: Genome, model: GeneModel, threads: int) -> Intervals:
    """The likely genes as positions in the six-frame text, all in record 0."""
    stride = layout(genome, translated=True).stride

    def search(job: tuple[int, int]) -> OpenFrames:
        start, stop = job
        first = max(start - _CONTEXT, 0)
        codons = six_frames_of_codons(genome.codes[first : stop + _CONTEXT])
        frames = open_frames(codons, model.genetic_code, _SHORTEST_FRAME)
        frames = frames.take(_scores(codons, frames, model.codon_scores) >= model.threshold)
        part, lowest = frames.starts // (len(codons) // 6), along_the_dna(codons, frames) + first // 3
        starts = part * stride + np.where(part < 3, lowest, stride - lowest - frames.lengths)
        middle = 3 * (lowest - MARGIN + frames.lengths // 2)
        return OpenFrames(starts, starts + frames.lengths).take((start <= middle) & (middle < stop))

    jobs = split_range(len(genome.codes), _BASES_A_JOB)
    starts, ends = np.concatenate(list(ordered_map(search, jobs, threads, "Reading frames")), axis=1)
    return Intervals.of(np.zeros_like(starts), starts, ends)


def _log_odds(usage: NDArray[np.float64], background: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.asarray(np.log(usage.clip(1e-9) / background))


def _scores(codons: Codes, frames: OpenFrames, codon_scores: NDArray[np.float64]) -> NDArray[np.float64]:
    scores = _frames.best_stretch_scores(codons, *frames, codon_scores)
    order = _best_first(scores)
    scores[order] *= _OVERLAP_DISCOUNT + (1 - _OVERLAP_DISCOUNT) * unshared_parts(codons, frames.take(order))
    return scores


def _threshold(frames: OpenFrames, scores: NDArray[np.float64], residues: float) -> float:
    """The score of the best frames that hold so many residues."""
    order = _best_first(scores)
    count = int(np.searchsorted(np.cumsum(frames.lengths[order]), residues))
    return float(scores[order[count]]) if count < len(order) else -math.inf


def _best_first(scores: NDArray[np.float64]) -> NDArray[np.intp]:
    """NumPy sorts 16-bit keys in linear time."""
    return np.argsort(-(_STEPS_A_NAT * scores).clip(0, 2**15 - 1).astype(np.int16), kind="stable")
