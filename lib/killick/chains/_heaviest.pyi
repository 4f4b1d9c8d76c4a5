from killick.tables.matches import Column

def heaviest_chains(lane: Column, first: Column, last: Column, low: Column, high: Column, weight: Column) -> Column:
    """A mask of each lane's heaviest rising chain. Lanes and ranks count from 0 and must be dense."""

def best_intervals(
    bounds: Column,
    family: Column,
    first: Column,
    last: Column,
    low: Column,
    high: Column,
    reverse: Column,
    weight: Column,
    shadows: Column,
    k: int | None,
    penalty: Column,
    floor: Column,
) -> Column:
    """The first and last box of each chosen chain, in order, for the problems that lie between `bounds`.

    A chain keeps to one `family`. At most `k` are chosen (1 or more, or None for any number, each at a `penalty`),
    and none if they cannot gain more than `floor` together.
    """
