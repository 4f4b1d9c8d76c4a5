from killick.tables.matches import Column

def net(
    order: Column, start_a: Column, end_a: Column, start_b: Column, end_b: Column, reverse: Column, min_part: int
) -> Column:
    """Let the rows of `order` claim, in turn, their parts that no earlier row has claimed in either genome.

    Places count along all of a genome's records. A part needs `min_part` bases, or half of its row.
    Returns row, start_a, end_a, start_b and end_b for each part.
    """
