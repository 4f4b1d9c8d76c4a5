"""How the MEM search divides a memory budget between its index and the rows that wait to be written."""

from typing import NamedTuple

# Rows (64 MB) that may wait without a budget, or one for every 8 letters if that is more.
_USUAL_ROWS = 1 << 22
_LETTERS_PER_ROW = 8
# A waiting row has 16 bytes, but may be held by a job, by the buffer with its spare room, and as the buffer's result.
_BYTES_PER_ROW = 64
# The index has 4 bytes for each position, and 8 more while it is built; and 4 for each key, in each genome.
_BYTES_PER_POSITION = 12
_BYTES_PER_KEY = 8
# The codes, the texts, the packed bases and the marks on skipped seeds.
_FIXED_BYTES_PER_LETTER = 2.5
# A batch of rows on its way to the file.
_BYTES_FOR_WRITING = 40_000_000
# Each part of the index reads both texts again, so the budget is exceeded before more parts than this are made.
_MAX_INDEX_PARTS = 64


class MemoryPlan(NamedTuple):
    buffered_rows: int
    index_parts: int


def plan_memory(letters: int, key_count: int, budget: int | None) -> MemoryPlan:
    """Decide how many rows may wait, and in how many parts the index is built. `budget` is in bytes."""
    usual_rows = max(_USUAL_ROWS, letters // _LETTERS_PER_ROW)
    if budget is None:
        return MemoryPlan(usual_rows, index_parts=1)
    fixed_bytes = int(_FIXED_BYTES_PER_LETTER * letters) + _BYTES_FOR_WRITING
    # A budget that the genomes alone use up still leaves the search a quarter of itself.
    free_bytes = max(budget - fixed_bytes, budget // 4)
    # The rows get a third at most, and the index the rest.
    buffered_rows = min(free_bytes // 3 // _BYTES_PER_ROW, usual_rows)
    index_room = free_bytes - buffered_rows * _BYTES_PER_ROW
    index_bytes = _BYTES_PER_POSITION * letters + _BYTES_PER_KEY * key_count
    return MemoryPlan(buffered_rows, min(-(-index_bytes // index_room), _MAX_INDEX_PARTS))
