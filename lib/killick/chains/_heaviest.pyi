from killick.tables.matches import Column

def heaviest_chains(
    lane: Column, first_a: Column, last_a: Column, first_b: Column, last_b: Column, weight: Column
) -> Column:
    """A mask of each lane's heaviest chain of boxes that rises in A and B. Lanes and ranks count densely from 0."""
