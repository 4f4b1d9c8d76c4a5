"""The GAME filter, a base at a time, on rows of `sequences.ROW_COLUMNS`."""

from fractions import Fraction

from tests.reference.sequences import reverse_complement


def game(a, b, rows, min_identity, min_extension, extend=False):
    stretches = [stretch(a, b, row, min_identity) for row in rows]
    kept = [(row, far) for row, far in zip(rows, stretches, strict=True) if far[2] - far[1] >= min_extension]
    return sorted({far for _, far in kept} if extend else [row for row, _ in kept])


def stretch(a, b, row, min_identity):
    """The row of the anchor with both its extensions."""
    seq_a, start_a, end_a, seq_b, start_b, end_b, strand, _, _ = row
    x, y = a[seq_a], b[seq_b] if strand == "+" else reverse_complement(b[seq_b])
    shift = (start_b if strand == "+" else len(y) - end_b) - start_a
    needed, out_of = Fraction(min_identity).limit_denominator(1000).as_integer_ratio()

    def agree(i):
        return x[i] == y[i + shift] and x[i] in "ACGT"

    def taken(i, step):
        matches, length = sum(map(agree, range(start_a, end_a))), end_a - start_a
        while 0 <= i < len(x) and 0 <= i + shift < len(y) and (matches + agree(i)) * out_of >= needed * (length + 1):
            matches, length, i = matches + agree(i), length + 1, i + step
        return length - (end_a - start_a)

    start, end = start_a - taken(start_a - 1, -1), end_a + taken(end_a, 1)
    in_b = (start + shift, end + shift) if strand == "+" else (len(y) - end - shift, len(y) - start - shift)
    return (seq_a, start, end, seq_b, *in_b, strand, 0, sum(not agree(i) for i in range(start, end)))
