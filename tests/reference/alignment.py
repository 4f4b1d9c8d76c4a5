"""Literal dynamic programming, and replaying a CIGAR."""

import re

from tests.reference.sequences import reverse_complement


def best_extension(a, b, scheme, diagonals=None):
    """The best score of any alignment of a prefix of a with a prefix of b (Gotoh), perhaps within some diagonals."""
    worst, best = -(10**9), 0
    first, extend = scheme.gap_open + scheme.gap_extend, scheme.gap_extend
    above = [0, *(-scheme.gap_open - extend * j for j in range(1, len(b) + 1))]
    above = [score if not diagonals or j in diagonals else worst for j, score in enumerate(above)]
    vertical = [worst] * (len(b) + 1)
    for i, x in enumerate(a, 1):
        row, horizontal = [], worst
        for j in range(len(b) + 1):
            vertical[j] = max(vertical[j] - extend, above[j] - first)
            horizontal = max(horizontal - extend, row[-1] - first) if j else worst
            diagonal = above[j - 1] + int(scheme.matrix[x, b[j - 1]]) if j else worst
            row.append(max(diagonal, vertical[j], horizontal))
            if diagonals and j - i not in diagonals:
                row[-1] = vertical[j] = horizontal = worst
        above, best = row, max(best, *row)
    return best


def path_score(a, b, blocks, scheme):
    """The score of (a, b, length) blocks."""
    score, previous = 0, None
    for start_a, start_b, length in blocks:
        if previous:
            gaps = start_a - previous[0], start_b - previous[1]
            assert min(gaps) >= 0
            score -= sum(scheme.gap_open + gap * scheme.gap_extend for gap in gaps if gap)
        score += sum(int(scheme.matrix[a[start_a + i], b[start_b + i]]) for i in range(length))
        previous = start_a + length, start_b + length
    return score


def replay(row, a, b):
    """Check one alignment row letter for letter against the genomes, and return its aligned pairs of positions."""
    in_a, in_b = (genome[row[f"seq_{s}"]][row[f"start_{s}"] : row[f"end_{s}"]] for s, genome in (("a", a), ("b", b)))
    assert (row["bases_a"], row["bases_b"]) == (in_a, in_b)
    in_b = reverse_complement(in_b) if row["strand"] == "-" else in_b
    columns = "".join(operation * int(count) for count, operation in re.findall(r"(\d+)([=XID])", row["cigar"]))
    i = j = unknown = 0
    pairs = []
    for operation in columns:
        if operation in "=X":
            assert (operation == "=") == (in_a[i] == in_b[j] != "N")
            unknown += "N" in (in_a[i], in_b[j])
            place_b = row["end_b"] - 1 - j if row["strand"] == "-" else row["start_b"] + j
            pairs.append((row["seq_a"], row["start_a"] + i, row["seq_b"], place_b, row["strand"]))
        i, j = i + (operation != "I"), j + (operation != "D")
    assert (i, j) == (len(in_a), len(in_b))
    assert columns[0] in "=X" and columns[-1] in "=X"
    assert row["identity"] == columns.count("=") / max(len(columns) - unknown, 1)
    assert row["mismatches"] == columns.count("X")
    return pairs
