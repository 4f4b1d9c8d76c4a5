"""Small tables written out by hand."""

import pyarrow as pa

from killick.genomes.genome import genome_of
from killick.tables.arrow import to_arrow
from killick.tables.binding import bind
from killick.tables.files import load
from killick.tables.matches import Step

RECORDS_A = {"chr10": "ACGT" * 25, "chr2": "GATTACA" * 10}
RECORDS_B = {"x": "TTGCA" * 20, "empty": ""}
A, B = genome_of(RECORDS_A, "a.fa"), genome_of(RECORDS_B, "b.fa")

PLACES = {
    "seq_a": ["chr10", "chr2", "chr2"],
    "seq_b": ["x", "x", "x"],
    "start_a": [5, 30, 0],
    "end_a": [9, 34, 4],
    "start_b": [1, 96, 10],
    "end_b": [5, 100, 14],
    "strand": ["+", "-", "+"],
}
ALIGNED = {
    "cigar": ["4=", "1=1I1D2X", "4X"],
    "score": [8, -1, 0],
    "evalue": [0.0, 1e-300, 5.0],
    "identity": [1.0, 0.2, 0.0],
    "bases_a": ["CGTA", "TTAC", "GATT"],
    "bases_b": ["TGCA", "TGCA", "TTGC"],
}


def plain(**columns):
    return pa.table({**PLACES, **columns})


def ours(**columns):
    return to_arrow(bind(load(plain(**columns)), A, B).after(Step("test", {"genetic_code": 4}, {"seen": 3})))
