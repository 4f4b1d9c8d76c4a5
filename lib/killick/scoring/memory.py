"""How `--max-memory` is shared out. The genomes and the tables are held whole, and the seed index gets the rest."""

import math

from killick.core.errors import warn
from killick.genomes.genome import Genome

# In bytes, measured on human chromosome 20: Python and its libraries, and the tables for each base of both genomes.
_LIBRARIES, _TABLES_A_BASE = 130_000_000, 0.5
# In bytes: an entry of the index, and its share of the offsets and of the filter.
_AN_ENTRY = 12
# Each pass's index also holds the repeats and one stray seed in sixteen, so more passes would save little.
_MOST_PASSES = 8


def index_room(a: Genome, b: Genome, max_memory: int | None) -> float:
    """The bytes that a seed index may take. Warns if there are none to spare."""
    if max_memory is None:
        return math.inf
    held = sum(genome.codes.nbytes * (1 + genome.is_masked) for genome in (a, b))
    needed = _LIBRARIES + held + _TABLES_A_BASE * (a.size + b.size)
    if needed > max_memory:
        warn(f"These genomes need at least {needed / 1e6:,.0f} MB, so the run will use more than --max-memory.")
    return max(max_memory - needed, 1)


def index_passes(entries: float, room: float) -> int:
    """Into how many parts a search is cut, each of which needs only its own seeds indexed."""
    return max(min(math.ceil(_AN_ENTRY * entries / room), _MOST_PASSES), 1)
