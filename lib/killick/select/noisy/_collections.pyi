from killick.tables.matches import Column

def noisy_clusters(
    record: Column, group: Column, a: Column, b: Column, weight: Column, k: int, gap: int, min_size: int, fewest: bool
) -> tuple[Column, Column]:
    """Each row's cluster (-1 for none) and whether it is noise. A chain keeps to a `group`, and rises in `a` and `b`.

    The clusters are as few as possible if `fewest`; else the lightest is as heavy as possible.
    """
