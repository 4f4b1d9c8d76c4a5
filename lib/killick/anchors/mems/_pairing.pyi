import numpy as np
from numpy.typing import NDArray

from killick.anchors.mems._seeds import SharedSeeds
from killick.anchors.mems.gate import Gate
from killick.anchors.mems.search import MemSearch
from killick.index.seed_index import SeedIndex

class RowBuffer:
    low: int
    high: int
    def __init__(self, low: int, high: int, capacity: int) -> None: ...
    def merge(self, other: RowBuffer) -> None: ...
    def release(self) -> NDArray[np.uint32]: ...

def sort_rows(rows: NDArray[np.uint32]) -> None: ...
def split_rows(rows: NDArray[np.uint32], count: int) -> None: ...

class Pairing(SharedSeeds):
    def __init__(self, search: MemSearch, indexes: list[SeedIndex], buffer: RowBuffer, gate: Gate | None) -> None: ...
