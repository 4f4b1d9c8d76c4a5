from killick.tables.matches import Column

def linked_components(
    group: Column, start: Column, end: Column, start_diagonal: Column, end_diagonal: Column, gap: int
) -> Column:
    """Each row's component, as a label below the row count. `start` and `end` are in A; links keep to a `group`."""
