from killick.tables.matches import Column

def chain_weights(
    bounds: Column,
    circle_a: Column,
    circle_b: Column,
    max_gap: Column,
    start_a: Column,
    end_a: Column,
    start_b: Column,
    end_b: Column,
    weight: Column,
    max_overlap: int,
) -> tuple[Column, Column]:
    """The weight of the heaviest chain, rising in A and in B, that ends at each row, and the bases of A that it spans.

    Each group of rows lies between two `bounds`, in order of `end_a`. It has a `max_gap`, and for each genome the
    length of its record if that is a circle, else 0.
    """
