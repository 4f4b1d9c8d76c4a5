from killick.anchors.mems.search import MemSearch
from killick.index.seed_index import SeedIndex
from killick.repeats.occurrence_cap import OccurrenceCap

class SharedSeeds:
    def run(self, first_key: int, stop_key: int) -> None: ...

class SeedCounter(SharedSeeds):
    pairs: int
    skipped_pairs: int
    skipped_seeds: int
    def __init__(self, search: MemSearch, indexes: list[SeedIndex], cap: OccurrenceCap) -> None: ...
