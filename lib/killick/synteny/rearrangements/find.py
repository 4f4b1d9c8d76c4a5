"""From alignments to rearrangements."""

import numpy as np

from killick.genomes.genome import Genome
from killick.repeats.unknown import assembly_gaps
from killick.synteny.one_to_one import mean_spans
from killick.synteny.rearrangements.copies import extra_copies, with_tandem_copies
from killick.synteny.rearrangements.events import Events, along_a
from killick.synteny.rearrangements.gaps import gap_events
from killick.synteny.rearrangements.moves import find_moves
from killick.synteny.rearrangements.pieces import hulls, paired_pieces, pieces_of, repeated_share, run_numbers
from killick.tables.intervals import NO_INTERVALS
from killick.tables.matches import Matches


def find_rearrangements(alignments: Matches, genomes: tuple[Genome, Genome] | None) -> Events:
    """Tell what B has done to A. The genomes show the gaps of N, and which short insertions are duplications."""
    pieces = pieces_of(alignments)
    paired = paired_pieces(pieces)
    run = run_numbers(paired)
    repeated = np.maximum(repeated_share(pieces, paired, "a"), repeated_share(pieces, paired, "b"))
    shares = {"primary": paired["primary"], "repeated": repeated}
    bases = {name: np.bincount(run, share * mean_spans(paired)) for name, share in shares.items()}
    moves = find_moves(hulls(paired, run).with_columns(**bases))

    paired = paired.take(~moves.is_misplaced[run])
    unknown = dict(zip("ab", map(assembly_gaps, genomes) if genomes else [NO_INTERVALS] * 2, strict=True))
    events = along_a([moves.events, *gap_events(paired, extra_copies(pieces, paired), unknown)])
    return along_a([with_tandem_copies(events, alignments.a.lengths, genomes[1])]) if genomes else events
