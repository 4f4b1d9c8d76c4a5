"""The aligned bases of a table's rows, spelled from the genomes."""

import numpy as np
from numpy.typing import NDArray

from killick.genomes.genome import Genome
from killick.tables import _strings
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans


def with_bases(matches: Matches, a: Genome, b: Genome) -> Matches:
    """The table, which must be bound to the genomes, with the columns `bases_a` and `bases_b`."""
    return matches.with_columns(bases_a=_as_strings(matches, a, "a"), bases_b=_as_strings(matches, b, "b"))


def spell_bases(matches: Matches, genome: Genome, side: str) -> NDArray[np.uint8]:
    """Spell the forward strand of each row's span in genome `side`, end to end."""
    starts, sizes = genome.starts[matches[f"seq_{side}"]] + matches[f"start_{side}"], spans(matches, side)
    letters = np.empty(sizes.sum(), np.uint8)
    _strings.spell_bases(genome.unmasked, starts, sizes, letters)
    return letters


def _as_strings(matches: Matches, genome: Genome, side: str) -> Column:
    strings: list[str] = []
    for batch in matches.batches():
        strings += _strings.split(spell_bases(batch, genome, side), spans(batch, side))
    return np.array(strings, object)
