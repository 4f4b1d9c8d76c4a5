import random
import re
from itertools import groupby

import numpy as np
import pytest

from killick.genomes.genome import genome_of
from killick.tables import cigar
from killick.tables.bases import with_bases
from killick.tables.matches import build_matches
from tests.reference.sequences import reverse_complement


def planted(seed):
    """Two genomes, a table of the alignments between them, and each alignment's two gapped rows."""
    rng = random.Random(seed)
    a, b, rows, gapped = "", "", [], []
    for _ in range(20):
        top = bottom = ""
        for kind in "M" + "".join(rng.choice(("IM", "DM", "DIM")) for _ in range(rng.randrange(4))):
            run = "".join(rng.choices("ACGTN", (20, 20, 20, 20, 1), k=rng.randint(1, 60)))
            copy = "".join(rng.choice("ACGTN") if rng.random() < 0.05 else letter for letter in run)
            top += "-" * len(run) if kind == "I" else run
            bottom += "-" * len(run) if kind == "D" else copy
        in_a, in_b, reverse = top.replace("-", ""), bottom.replace("-", ""), rng.random() < 0.5
        rows.append((len(a), len(a + in_a), len(b), len(b + in_b), reverse, spelled(top, bottom)))
        a, b = a + in_a, b + (reverse_complement(in_b) if reverse else in_b)
        gapped.append((top, bottom))
    a, b = genome_of({"a": a}), genome_of({"b": b})
    names = ("start_a", "end_a", "start_b", "end_b", "strand", "cigar")
    columns = {name: [row[number] for row in rows] for number, name in enumerate(names)}
    columns["seq_a"] = columns["seq_b"] = [0] * len(rows)
    columns["identity"] = [kinds(*pair).count("=") / len(pair[0]) for pair in gapped]
    return a, b, build_matches("alignments", a.catalog, b.catalog, columns), gapped


def kinds(top, bottom):
    pairs = zip(top, bottom, strict=True)
    return "".join("I" if x == "-" else "D" if y == "-" else "=" if x == y != "N" else "X" for x, y in pairs)


def spelled(top, bottom):
    return "".join(f"{len(list(run))}{kind}" for kind, run in groupby(kinds(top, bottom)))


def unresolved(table):
    return table.with_columns(cigar=np.array([re.sub("[=X]", "M", text) for text in table["cigar"]], object))


@pytest.mark.parametrize("seed", range(10))
def test_blocks_and_cigars_turn_into_each_other(seed):
    a, b, table, gapped = planted(seed)
    parts = cigar.cut_at_gaps(table)
    lengths = parts["end_a"] - parts["start_a"]
    blocks = np.column_stack([a.starts[0] + parts["start_a"], b.starts[0] + parts["start_b"], lengths])
    bounds = np.searchsorted(parts["row"], np.arange(len(table) + 1))
    written = cigar.write_cigars(a.codes, b.codes, blocks, bounds, table["strand"])
    for cigars, counts in (written, cigar.resolve_cigars(unresolved(table), a, b)):
        assert cigars.tolist() == table["cigar"].tolist()
        assert np.transpose(counts).tolist() == [[kinds(*pair).count(kind) for kind in "=XIDM"] for pair in gapped]
        assert np.array_equal(counts, cigar.count_columns(cigars))


@pytest.mark.parametrize("seed", range(3))
def test_gapped_rows(seed):
    a, b, table, gapped = planted(seed)
    assert list(zip(*cigar.gapped_rows(with_bases(table, a, b)), strict=True)) == gapped


@pytest.mark.parametrize("seed", range(3))
def test_matching_bases_in_any_stretch(seed):
    _, _, table, gapped = planted(seed)
    rng = np.random.default_rng(seed)
    row = rng.integers(len(table), size=200)
    first, stop = np.sort(rng.integers((table["end_a"] - table["start_a"])[row] + 1, size=(2, 200)), axis=0)
    along_a = [kinds(*pair).replace("I", "") for pair in gapped]
    found = cigar.matching_bases(table, row, table["start_a"][row] + first, table["start_a"][row] + stop)
    assert found.tolist() == [along_a[r][i:j].count("=") for r, i, j in zip(row, first, stop, strict=True)]
    whole = cigar.matching_bases(unresolved(table), np.arange(len(table)), table["start_a"], table["end_a"])
    assert whole == pytest.approx([columns.count("=") for columns in along_a])


def literal_cs(top, bottom):
    tag = ""
    columns = zip(kinds(top, bottom), top.lower(), bottom.lower(), strict=True)
    for kind, run in groupby(columns, key=lambda column: column[0]):
        pairs = [(x + y).replace("-", "") for _, x, y in run]
        if kind == "=":
            tag += f":{len(pairs)}"
        else:
            tag += {"X": "*", "I": "+", "D": "-"}[kind] + ("*" if kind == "X" else "").join(pairs)
    return tag


@pytest.mark.parametrize("seed", range(5))
def test_cs_tags(seed):
    a, b, table, gapped = planted(seed)
    for tags, with_m, _ in (cigar.write_cs(unresolved(table), (a, b)), cigar.write_cs(with_bases(table, a, b), None)):
        assert tags.tolist() == [literal_cs(*pair) for pair in gapped]
        assert [cigar.cigar_of_cs(tag) for tag in tags] == table["cigar"].tolist()
        spelled_out = ["".join(kind * int(n) for n, kind in re.findall(r"(\d+)(.)", text)) for text in with_m]
        assert spelled_out == [re.sub("[=X]", "M", kinds(*pair)) for pair in gapped]


def test_the_long_form_of_cs_and_introns():
    assert cigar.cigar_of_cs("=ACG*at*cg~gt90ag-c:2+tt") == "3=2X91D2=2I"


@pytest.mark.parametrize("tag", ["", "4M", ":4*a", ":4+2", ":4 ", ":" + "9" * 30])
def test_a_malformed_cs_gives_no_cigar(tag):
    assert cigar.cigar_of_cs(tag) == ""


def test_short_gaps_do_not_cut():
    places = {"seq_a": [0], "seq_b": [0], "start_a": [10], "end_a": [32], "start_b": [0], "end_b": [24], "strand": [1]}
    table = build_matches("alignments", None, None, places | {"cigar": ["5=2D5=9I5=5D"]})
    parts = cigar.cut_at_gaps(table, min_gap=3)
    assert [parts[name].tolist() for name in ("start_a", "end_a", "start_b", "end_b")] == [
        *([10, 22], [22, 27]),
        *([14, 0], [24, 5]),
    ]


@pytest.mark.parametrize("text", ["", "4", "=", "0=", "4=7", "4=2S", "4é", f"{2**64 + 4}=", "9999999999999=" * 3])
def test_a_malformed_cigar_has_no_columns(text):
    assert cigar.count_columns(np.array([text, "3M1I"], object)).columns.tolist() == [0, 4]
