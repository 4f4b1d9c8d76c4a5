"""The GAME filter's sensitivity and specificity on its paper's two pairs of bacteria, beside the published figures.

A MEM is true when it lies on the global alignment of a true gene pair. Sensitivity is the share of the true MEMs that
the filter keeps, and specificity the share of the others that it drops.
"""

import csv
from collections.abc import Iterator

import numpy as np
from Bio import SeqIO
from Bio.Align import PairwiseAligner
from Bio.Seq import reverse_complement
from game import count_mems
from harness import fasta, require_data, truth

import killick

LENGTHS = range(7, 13)
# What the paper's text gives, by minimum length: the sensitivity, and the number of true MEMs kept.
PUBLISHED = {
    ("Mgenitalium", "Mpneumoniae"): ({7: "0.95", **dict.fromkeys(LENGTHS[1:], ">=0.95")}, {}),
    ("Buchnera", "Mpneumoniae"): ({7: "0.38"}, {7: 409, 8: 329, 9: 155, 10: 110, 11: 99, 12: 47}),
}
# The paper used EMBOSS stretcher, and these are its defaults for DNA.
ALIGNER = PairwiseAligner(mode="global", match_score=5, mismatch_score=-4, open_gap_score=-16, extend_gap_score=-4)

# The records, the starts on the forward strands, the strand and the length.
Mem = tuple[str, str, int, int, str, int]


def true_mems(a: str, b: str) -> dict[Mem, int]:
    """Each MEM that an alignment follows, with the most bases for which one does."""
    in_a, in_b = ({record.id: str(record.seq.upper()) for record in SeqIO.parse(fasta(n), "fasta")} for n in (a, b))
    strands = {"+": in_b, "-": {name: reverse_complement(bases) for name, bases in in_b.items()}}
    found: dict[Mem, int] = {}
    with open(truth(a, b)) as table:
        pairs = [pair for pair in csv.DictReader(table, delimiter="\t") if pair["relation"] == "ortholog"]
    for pair in pairs:
        strand = "+" if pair["strand_a"] == pair["strand_b"] else "-"
        x, y = in_a[pair["seq_a"]], strands[strand][pair["seq_b"]]
        start_x, end_x, start_y, end_y = (int(pair[key]) for key in ("start_a", "end_a", "start_b", "end_b"))
        if strand == "-":
            start_y, end_y = len(y) - end_y, len(y) - start_y
        for i, j, aligned in _aligned_matches(x[start_x:end_x], y[start_y:end_y]):
            i, j, length = _maximal(x, y, start_x + i, start_y + j)
            mem = (pair["seq_a"], pair["seq_b"], i, j if strand == "+" else len(y) - j - length, strand, length)
            found[mem] = max(aligned, found.get(mem, 0))
    return found


def _aligned_matches(x: str, y: str) -> Iterator[tuple[int, int, int]]:
    for (i, end_i), (j, end_j) in zip(*ALIGNER.align(x, y)[0].aligned.tolist(), strict=True):
        same = np.frombuffer(x[i:end_i].encode(), np.uint8) == np.frombuffer(y[j:end_j].encode(), np.uint8)
        for start, end in np.flatnonzero(np.diff(same, prepend=False, append=False)).reshape(-1, 2).tolist():
            if end - start >= LENGTHS[0]:
                yield i + start, j + start, end - start


def _maximal(x: str, y: str, i: int, j: int) -> tuple[int, int, int]:
    while i and j and x[i - 1] == y[j - 1]:
        i, j = i - 1, j - 1
    length = 0
    while i + length < len(x) and j + length < len(y) and x[i + length] == y[j + length]:
        length += 1
    return i, j, length


def report(name_a: str, name_b: str) -> None:
    a, b = killick.read_genome(fasta(name_a)), killick.read_genome(fasta(name_b))
    table = killick.game_filter(a, b, min_length=LENGTHS[0], max_occurrences=0)
    columns = (table[name].to_pylist() for name in ("seq_a", "seq_b", "start_a", "start_b", "strand", "weight"))
    survivors, aligned = set(zip(*columns, strict=True)), true_mems(name_a, name_b)
    sensitivities, true_counts = PUBLISHED[name_a, name_b]
    print(f"{name_a}--{name_b}: ours (published)")
    print(f"{'-l':>4}{'MEMs':>13}{'true':>8}{'kept':>8}{'true kept':>15}{'sensitivity':>17}{'specificity':>20}")
    for length in LENGTHS:
        mems, true = count_mems(a, b, length), {mem for mem, bases in aligned.items() if bases >= length}
        kept = {mem for mem in survivors if mem[-1] >= length}
        cells = (
            f"{len(kept & true):,} ({true_counts.get(length, '-')})".rjust(15),
            f"{len(kept & true) / len(true):.3f} ({sensitivities.get(length, '-')})".rjust(17),
            f"{1 - len(kept - true) / (mems - len(true)):.5f} (>0.999)".rjust(20),
        )
        print(f"{length:4}{mems:13,}{len(true):8,}{len(kept):8,}{''.join(cells)}")


def main() -> None:
    require_data()
    for pair in PUBLISHED:
        report(*pair)


if __name__ == "__main__":
    main()
