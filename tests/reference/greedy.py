"""MUMmer 2's clustering, by testing every two anchors."""


def is_linked(p, q, gap):
    """Whether `q`, starting no earlier in A, is linked to `p`."""
    space_a = q.start_a - p.end_a
    space_b = q.start_b - p.end_b if p.strand == "+" else p.start_b - q.end_b
    return (
        (p.seq_a, p.seq_b, p.strand) == (q.seq_a, q.seq_b, q.strand)
        and p.start_a <= q.start_a
        and space_a <= gap
        and 100 * abs(space_a - space_b) <= max(500, 12 * space_a)
    )


def components(anchors, gap):
    groups = []
    for p in anchors:
        joined = [group for group in groups if any(is_linked(p, q, gap) or is_linked(q, p, gap) for q in group)]
        groups = [group for group in groups if group not in joined] + [{p}.union(*joined)]
    return groups
