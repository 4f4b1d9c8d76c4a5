"""The measures of `evaluate` and the links of `call-genes`, from sets of single bases. Rows are dicts."""

import re
from collections import Counter, defaultdict


def columns(row):
    """Each gap-free run as a list of (position in A, position in B, whether they match)."""
    a, step = row["start_a"], 1 if row["strand"] == "+" else -1
    b = row["start_b"] if step > 0 else row["end_b"] - 1
    runs = [[]]
    for count, operation in re.findall(r"(\d+)(\D)", row.get("cigar") or f"{row['end_a'] - a}="):
        for _ in range(int(count)):
            if operation in "=X":
                runs[-1].append((a, b, operation == "="))
            else:
                runs.append([])
            a += operation != "I"
            b += step * (operation != "D")
    return runs


def _inside(position, exon):
    return exon.start <= position < exon.end


def _implied(row, a, b):
    return 0 in (a.strand, b.strand) or (a.strand == b.strand) == (row["strand"] == "+")


def measures(rows, true_pairs):
    kept = [row for row in rows if not row.get("noise")]
    bases, hitting = Counter(), set()
    for number, row in enumerate(kept):
        for a, b in true_pairs:
            if (row["seq_a"], row["seq_b"]) == (a.record, b.record) and _implied(row, a.place, b.place):
                for run in columns(row):
                    smaller = min(sum(_inside(c[0], a.place) for c in run), sum(_inside(c[1], b.place) for c in run))
                    bases[a, b] += smaller
                    hitting |= {number} if smaller else set()
    region = [row.get("cluster", number) for number, row in enumerate(kept)]
    return {
        "coverage": sum(total >= 8 for total in bases.values()) / len(true_pairs),
        "anchor_sensitivity": len(hitting) / len(kept),
        "region_sensitivity": len({region[number] for number in hitting}) / len(set(region)),
    }


def _identity(rows):
    """From each row's columns, leaving out the rows that better ones span for over half, in A or in B."""
    taken = []
    for row in sorted(rows, key=lambda row: -sum(same for _, _, same in row)):
        if all(2 * sum(len(_span(row, s) & _span(o, s)) for o in taken) <= len(_span(row, s)) for s in (0, 1)):
            taken.append(row)
    return sum(same for row in taken for _, _, same in row) / sum(map(len, taken))


def _span(row, side):
    return set(range(min(column[side] for column in row), max(column[side] for column in row) + 1))


def links(rows, genes_a, genes_b):
    """For each pair of names: the identity, and the share of each gene that is aligned. Rows are in anchor order."""
    found = defaultdict(lambda: defaultdict(list))
    for number, row in enumerate(rows):
        for column in (column for run in columns(row) for column in run if not row.get("noise")):
            in_a = [(g, p) for g in genes_a if g.record == row["seq_a"] for p in g.exons if _inside(column[0], p)]
            in_b = [(g, p) for g in genes_b if g.record == row["seq_b"] for p in g.exons if _inside(column[1], p)]
            for a, b in [(a, b) for a, exon_a in in_a for b, exon_b in in_b if _implied(row, exon_a, exon_b)]:
                found[a, b][number].append(column)
    result = {}
    for (a, b), by_row in found.items():
        primary = [aligned for number, aligned in by_row.items() if rows[number].get("primary", True)]
        every = [column for aligned in by_row.values() for column in aligned]
        result[a.name, b.name] = (
            _identity(primary or by_row.values()),
            len({column[0] for column in every}) / sum(exon.length for exon in a.exons),
            len({column[1] for column in every}) / sum(exon.length for exon in b.exons),
        )
    return result
