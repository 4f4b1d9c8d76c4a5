"""Score alignments of simulated genomes base by base: `python benchmarks/true_bases.py PAIR_FOLDER ALIGNMENTS`.

Recall is the share of B's inherited bases that a primary row aligns to their true place in A. Precision is the share of
the primary rows' aligned pairs of bases that are true. It holds one record of B at a time.
"""

import sys
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq

from killick.tables.cigar import cut_at_gaps
from killick.tables.columns import PLACE_COLUMNS
from killick.tables.files import load
from killick.tables.intervals import Intervals
from killick.tables.matches import Column, Matches


def diagonals(blocks: Matches | dict[str, Column]) -> Column:
    """A number that two gap-free blocks of one strand share if they pair the same bases where they overlap."""
    forward, reverse = blocks["start_a"] - blocks["start_b"], blocks["start_a"] + blocks["end_b"]
    return np.where(blocks["strand"], reverse, forward)


def score_record(truth: Matches, found: Matches) -> tuple[int, int, int]:
    """For one record of B: its bases that are rightly aligned, the pairs that are true, and all aligned pairs."""
    truth = truth.take(np.argsort(truth["start_b"]))
    true_diagonals = diagonals(truth)
    as_in_truth = np.array([truth.a.numbers.get(name, -1) for name in found.a.ids])
    starts, ends, aligned = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)], 0
    for batch in found.batches():
        blocks = cut_at_gaps(batch)
        aligned += int((blocks["end_b"] - blocks["start_b"]).sum())
        # Pair each block with every true one that it overlaps in B.
        first = np.searchsorted(truth["end_b"], blocks["start_b"], side="right")
        counts = np.searchsorted(truth["start_b"], blocks["end_b"]) - first
        block = np.repeat(np.arange(len(counts)), counts)
        true = np.arange(len(block)) + (first - np.cumsum(counts) + counts)[block]
        agrees = diagonals(blocks)[block] == true_diagonals[true]
        agrees &= blocks["strand"][block] == truth["strand"][true]
        agrees &= as_in_truth[blocks["seq_a"]][block] == truth["seq_a"][true]
        starts.append(np.maximum(blocks["start_b"][block], truth["start_b"][true])[agrees])
        ends.append(np.minimum(blocks["end_b"][block], truth["end_b"][true])[agrees])
    start, end = np.concatenate(starts), np.concatenate(ends)
    return Intervals.of(np.zeros(len(start)), start, end).size, int((end - start).sum()), aligned


def recall_and_precision(folder: Path, alignments: Path) -> tuple[float, float]:
    truth_file = folder / "true_alignment.parquet"
    records: set[str] = set()
    for batch in pq.ParquetFile(truth_file).iter_batches(columns=["seq_b"]):
        records.update(batch["seq_b"].unique().to_pylist())
    has_primary = "primary" in pq.read_schema(alignments).names
    inherited, totals = 0, np.zeros(3, np.int64)
    for record in records:
        chosen = [("seq_b", "=", record)]
        truth = load(pq.read_table(truth_file, filters=chosen))
        inherited += int((truth["end_b"] - truth["start_b"]).sum())
        chosen_rows = [*chosen, ("primary", "=", True)] if has_primary else chosen
        rows = pq.read_table(
            alignments, columns=[*PLACE_COLUMNS, "cigar", "score", "evalue", "identity"], filters=chosen_rows
        )
        if len(rows):
            totals += score_record(truth, load(rows))
    right_bases, right_pairs, aligned = totals.tolist()
    return right_bases / inherited, right_pairs / max(aligned, 1)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    print("recall {:.4f}, precision {:.4f}".format(*recall_and_precision(Path(sys.argv[1]), Path(sys.argv[2]))))
