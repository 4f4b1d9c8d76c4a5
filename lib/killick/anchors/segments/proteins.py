"""The likely genes of a genome, translated and laid end to end for the protein search."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.genomes._reader import Reader
from killick.genomes.genome import MARGIN, Codes
from killick.genomes.texts import RESIDUE_BOUNDARY, STOP, Text
from killick.scoring.sides import PreparedGenome
from killick.tables.intervals import Intervals

# In codons: a piece of a gene that is shorter than this is not searched, and one that is gets this much context.
_SHORTEST_PIECE, _CONTEXT = 20, 10


class Proteins(NamedTuple):
    """Masked residues between boundaries. Piece i begins at `offsets[i]`, and at `origins[i]` of the six frames."""

    residues: Codes
    offsets: NDArray[np.int64]
    origins: NDArray[np.int64]

    @property
    def size(self) -> int:
        """The residues that can start a match."""
        return int(np.count_nonzero(self.residues < STOP))

    def reader(self) -> Reader:
        return Reader(self.residues, self.residues, len(self.residues), 0, RESIDUE_BOUNDARY)

    def in_six_frames(self, positions: NDArray[np.int64]) -> NDArray[np.int64]:
        piece = np.searchsorted(self.offsets, positions, "right") - 1
        return self.origins[piece] + positions - self.offsets[piece]


def split_genes(genome: PreparedGenome, close: Intervals) -> tuple[Intervals, Intervals]:
    """The likely genes outside `close` bases, and those inside, as positions in the six frames."""
    text = genome.protein.text
    genes = genome.likely_genes - _in_six_frames(text, genome.satellites)
    open_pieces = (genes - _in_six_frames(text, close)).at_least(_SHORTEST_PIECE)
    with_context = open_pieces.widened(_CONTEXT, np.array([len(text.letters)])) & genes
    return with_context, (genes - open_pieces).at_least(_SHORTEST_PIECE)


def translated(genome: PreparedGenome, pieces: Intervals) -> Proteins:
    lengths = pieces.lengths
    residues = np.full(pieces.size + len(pieces) + 2 * MARGIN, RESIDUE_BOUNDARY, np.uint8)
    genome.protein.reader.end_to_end(pieces.start, lengths, residues[MARGIN:])
    genome.protein_tandem_finder.mask(residues)
    return Proteins(residues, MARGIN + np.cumsum(lengths + 1) - lengths - 1, pieces.start)


def _in_six_frames(text: Text, bases: Intervals) -> Intervals:
    origin = text.genome.starts[bases.record]
    first, stop = (MARGIN + (origin + edge) // 3 for edge in (bases.start, bases.end))
    starts = [part * text.stride + (first if part < 3 else text.stride - stop) for part in range(6)]
    return Intervals.of(0, np.concatenate(starts), np.concatenate(starts) + np.tile(stop - first, 6))
