"""Small alignments built column by column, and a literal check of a PAF line against the letters."""

import random
import re

from killick.formats.importing import imported
from killick.genomes.genome import genome_of
from tests.reference.sequences import reverse_complement


def aligned_genomes(seed, count=12):
    """Two genomes of two records each, and the PAF lines (with M in their CIGARs) of the alignments planted in them."""
    rng = random.Random(seed)
    a, b, planted = {"a1": "", "a2": ""}, {"b1": "", "b2": ""}, []

    def letters(length):
        return "".join(rng.choices("ACGTN", (9, 9, 9, 9, 1), k=length))

    for _ in range(count):
        top = bottom = cigar = ""
        for code in "M" + "".join(rng.choice(("IM", "DM", "IDM")) for _ in range(rng.randrange(4))):
            run = letters(rng.randint(1, 70))
            top += run * (code != "I")
            bottom += "".join(letters(1) if rng.random() < 0.1 else letter for letter in run) * (code != "D")
            cigar += f"{len(run)}{code}"
        target, query, strand = rng.choice(list(a)), rng.choice(list(b)), rng.choice("+-")
        planted.append((query, len(b[query]), len(bottom), strand, target, len(a[target]), len(top), cigar))
        a[target] += top + letters(rng.randrange(20))
        b[query] += (bottom if strand == "+" else reverse_complement(bottom)) + letters(rng.randrange(20))
    lines = [
        f"{q}\t{len(b[q])}\t{qs}\t{qs + qn}\t{strand}\t{t}\t{len(a[t])}\t{ts}\t{ts + tn}\t1\t{tn}\t60\tcg:Z:{cigar}\n"
        for q, qs, qn, strand, t, ts, tn, cigar in planted
    ]
    return a, b, "".join(lines)


def check_paf_line(line, a, b):
    """Everything that SyRI, D-GENIES and JBrowse demand, and that the CIGAR is true of the letters."""
    fields = line.split("\t")
    query, query_length, query_start, query_end, strand, target, target_length, start, end = fields[:9]
    assert all(fields[column].isdigit() for column in (1, 2, 3, 6, 7, 8, 9, 10, 11))
    assert (int(query_length), int(target_length), fields[11]) == (len(b[query]), len(a[target]), "255")
    assert strand in "+-"
    assert all(re.fullmatch(r"[A-Za-z]{2}:[AifZ]:\S+", tag) for tag in fields[12:])
    (cigar,) = (tag[5:] for tag in fields[12:] if tag.startswith("cg:Z:"))
    assert re.fullmatch(r"([1-9]\d*[=XID])+", cigar)
    columns = "".join(code * int(length) for length, code in re.findall(r"(\d+)(.)", cigar))
    assert (int(fields[9]), int(fields[10])) == (columns.count("="), len(columns))
    top, bottom = a[target][int(start) : int(end)], b[query][int(query_start) : int(query_end)]
    assert (len(top), len(bottom)) == (len(columns.replace("I", "")), len(columns.replace("D", "")))
    top, bottom = iter(top), iter(bottom if strand == "+" else reverse_complement(bottom))
    for code in columns:
        upper, lower = next(top) if code != "I" else None, next(bottom) if code != "D" else None
        assert (code == "=") == (upper == lower != "N")


def table_of_paf(a, b, paf, folder):
    """The alignment table of a PAF, and its two genomes."""
    genomes = genome_of(a), genome_of(b)
    (folder / "planted.paf").write_text(paf)
    return imported(folder / "planted.paf", genomes, source_format="paf"), *genomes


def planted_table(seed, folder):
    return table_of_paf(*aligned_genomes(seed), folder)


def columns_of(table, row):
    """Each column's kind and its places in A and B. In a gap, the place is that of the next base along the row."""
    step = -1 if table["strand"][row] else 1
    a, b = int(table["start_a"][row]), int(table["end_b"][row] - 1 if step < 0 else table["start_b"][row])
    columns = []
    for length, kind in re.findall(r"(\d+)(.)", table["cigar"][row]):
        for _ in range(int(length)):
            columns.append((kind, a, b))
            a, b = a + (kind != "I"), b + step * (kind != "D")
    return columns
