from killick.chains.boxes import Boxes
from killick.tables.matches import Column

def best_mutations(
    boxes: Boxes,
    family: Column,
    prefix_weights: Column,
    pair_bounds: Column,
    k: int | None,
    cost: Column,
    gain_to_beat: Column,
) -> Column:
    """The first and last box of each chosen chain, along A, for the pairs of records between `pair_bounds`.

    There must be a box, and `prefix_weights` has a row of four for each. A chain keeps to one `family`. A pair gets at
    most `k` chains (1 or more, or None for any number, each at its `cost`), and none unless they pass `gain_to_beat`.
    """
