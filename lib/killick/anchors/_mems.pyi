import numpy as np
from numpy.typing import NDArray

from killick.anchors.mem_search import Cap, Gate, MemSearch
from killick.index.seed_index import SeedIndex

TAG_LETTERS: tuple[int, int]

class Window:
    low: int
    high: int
    def __init__(self, low: int, high: int, capacity: int) -> None: ...
    def absorb(self, other: Window) -> None: ...
    def release(self) -> NDArray[np.uint32]: ...

class SharedSeeds:
    def run(self, first_key: int, stop_key: int) -> None: ...

class Census(SharedSeeds):
    pairs: int
    skipped_pairs: int
    skipped_seeds: int
    def __init__(self, search: MemSearch, indexes: list[SeedIndex], cap: Cap) -> None: ...

class Pairing(SharedSeeds):
    def __init__(self, search: MemSearch, indexes: list[SeedIndex], window: Window, gate: Gate | None) -> None: ...
