"""One genome made ready to be compared, as DNA or as protein."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.coding.genetic_code import guess_genetic_code, long_frame_share
from killick.coding.likely_genes import GeneModel, learn_gene_model, likely_genes
from killick.core.parallel import ordered_map, split_range
from killick.genomes._reader import Reader
from killick.genomes._scans import count_letters
from killick.genomes.genome import UNKNOWN, Codes, Genome
from killick.genomes.texts import STOP, UNKNOWN_RESIDUE, Text, layout
from killick.repeats._masking import TandemFinder
from killick.repeats.tandem import masked_frames, masked_strands, satellites, tandem_finder, tandem_repeats
from killick.scoring.parameters import DNA, PROTEIN
from killick.scoring.schemes import Frequencies
from killick.tables.intervals import Intervals

_BASES_A_JOB = 1 << 22
# This least share keeps the scores sensible for a genome that lacks a base altogether.
_RAREST_BASE = 0.04


class Side(NamedTuple):
    """`text` tells where positions lie, and `reader` spells them. `size` counts the letters searched, on both strands.

    `composition` leaves masked letters out, so that a long repeat does not skew it.
    """

    text: Text
    reader: Reader
    composition: Frequencies
    size: int


@dataclass(frozen=True, eq=False)
class PreparedGenome:
    """What a comparison works out about one genome alone, each part on first use. A code of None is guessed."""

    genome: Genome
    given_code: int | None = None
    threads: int = 1

    @cached_property
    def tandems(self) -> Intervals:
        finder = tandem_finder(UNKNOWN, _base_composition(self._base_counts), DNA.tandem_identity, DNA.tandem_nats)
        return tandem_repeats(self.genome, finder, self.threads)

    @cached_property
    def satellites(self) -> Intervals:
        return satellites(self.tandems, self.genome)

    @cached_property
    def dna(self) -> Side:
        genome, tandems = self.genome, self.tandems
        starts = genome.starts[tandems.record] + tandems.start
        counts = self._base_counts - count_letters(genome.codes, starts, starts + tandems.lengths)[:UNKNOWN]
        reader = masked_strands(genome, tandems)
        return Side(layout(genome, translated=False), reader, _base_composition(counts), max(2 * genome.size, 1))

    @cached_property
    def genetic_code(self) -> int:
        return self.given_code or guess_genetic_code(self.genome)

    @cached_property
    def coding_share(self) -> float:
        return long_frame_share(self.genome, self.genetic_code)

    @cached_property
    def gene_model(self) -> GeneModel:
        bases = self.genome.size
        most = PROTEIN.many_residues + bases / PROTEIN.bases_a_residue
        residues = max(min(PROTEIN.gene_share * 2 * bases, most), PROTEIN.fewest_residues)
        return learn_gene_model(self.genome, self.genetic_code, residues)

    @cached_property
    def likely_genes(self) -> Intervals:
        return likely_genes(self.genome, self.gene_model, self.threads)

    @cached_property
    def protein_tandem_finder(self) -> TandemFinder:
        composition = _residue_composition(self.gene_model.proteins)
        return tandem_finder(UNKNOWN_RESIDUE, composition, PROTEIN.tandem_identity, PROTEIN.tandem_nats)

    @cached_property
    def protein(self) -> Side:
        finder, proteins = self.protein_tandem_finder, self.gene_model.proteins.copy()
        if len(proteins):
            finder.mask(proteins)
        reader = masked_frames(self.genome, self.genetic_code, finder)
        size = max(self.likely_genes.size, 1)
        return Side(layout(self.genome, translated=True), reader, _residue_composition(proteins), size)

    @cached_property
    def _base_counts(self) -> NDArray[np.int64]:
        codes = self.genome.codes
        jobs = split_range(len(codes), _BASES_A_JOB)
        counts = ordered_map(lambda job: _letter_counts(codes[job[0] : job[1]]), jobs, self.threads)
        return np.asarray(np.sum(list(counts), axis=0)[:UNKNOWN])


def _letter_counts(letters: Codes) -> NDArray[np.int64]:
    return count_letters(letters, np.zeros(1, np.int64), np.array([len(letters)]))


def _base_composition(forward_counts: NDArray[np.int64]) -> Frequencies:
    both_strands = _shares(forward_counts + forward_counts[::-1])
    return _shares(both_strands.clip(_RAREST_BASE))


def _residue_composition(proteins: Codes) -> Frequencies:
    return _shares(_letter_counts(proteins)[:STOP])


def _shares(counts: NDArray[np.int64] | NDArray[np.float64]) -> Frequencies:
    padded = counts + 1e-3
    shares: Frequencies = padded / padded.sum()
    return shares
