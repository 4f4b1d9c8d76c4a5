from killick.tables.matches import Column

def noisy_clusters(
    record: Column, group: Column, a: Column, b: Column, weight: Column, k: int, gap: int, min_size: int, fewest: bool
) -> tuple[Column, Column]:
    """Each row's cluster (-1 for none) and whether it is noise. Within a `group`, `a` and `b` must both rise."""

def linked_components(group: Column, start: Column, end: Column, entry: Column, exit: Column, gap: int) -> Column:
    """A label below the row count for each row. `entry` and `exit` are the diagonals at its `start` and `end` in A."""
