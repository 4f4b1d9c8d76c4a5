"""The aligned bases of a table's rows, spelled from the genomes."""

import numpy as np

from killick.genomes.genome import LETTERS, Genome
from killick.tables.matches import Column, Matches

_SPELLING = LETTERS.ljust(256, b"N")


def with_bases(matches: Matches, a: Genome, b: Genome) -> Matches:
    """The table, which must be bound to the genomes, with the columns `bases_a` and `bases_b`."""
    return matches.with_columns(bases_a=_spelled(matches, a, "a"), bases_b=_spelled(matches, b, "b"))


def _spelled(matches: Matches, genome: Genome, side: str) -> Column:
    origin, codes = genome.starts[matches[f"seq_{side}"]], genome.unmasked.data
    places = zip((origin + matches[f"start_{side}"]).tolist(), (origin + matches[f"end_{side}"]).tolist(), strict=True)
    return np.array([bytes(codes[start:end]).translate(_SPELLING).decode() for start, end in places], object)
