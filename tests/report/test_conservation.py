import json
import random
from itertools import product
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest

import killick
from killick.genes.calling import pair_genes
from killick.genomes.annotation import read_genes
from killick.report.annotation import annotation_of
from killick.report.conservation import conservation
from killick.report.phrases import percent, verdict
from killick.synteny.arrangement import _heaviest_rising
from killick.tables.files import load

A, B = {"x": 100_000}, {"y": 100_000}
MOVES = ("in_order", "inverted", "moved", "translocated")


def shuffled(order):
    """Ten stretches of A, which B has in this order; a negative one is turned."""
    return [("x", 10_000 * (abs(n) - 1), "y", 10_000 * at, 9000, "+-"[n < 0]) for at, n in enumerate(order)]


def moves(matches):
    return tuple(conservation(matches)["arrangement"][key] for key in MOVES)


@pytest.mark.parametrize(
    ("order", "expected", "words"),
    [
        ([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], (1, 0, 0, 0), "Collinear"),
        ([-10, -9, -8, -7, -6, -5, -4, -3, -2, -1], (1, 0, 0, 0), "Collinear"),
        ([7, 8, 9, 10, 1, 2, 3, 4, 5, 6], (2, 0, 0, 0), "Collinear"),
        ([-3, -2, -1, -10, -9, -8, -7, -6, -5, -4], (2, 0, 0, 0), "Collinear"),
        ([1, 2, 3, -6, -5, -4, 7, 8, 9, 10], (2, 1, 0, 0), "Rearranged"),
        ([1, 2, 4, 5, 6, 7, 3, 8, 9, 10], (3, 0, 1, 0), "Mostly collinear"),
        ([8, 9, 10, 1, 2, -4, -3, 5, 6, 7], (3, 1, 0, 0), "Mostly collinear"),
        ([10, -2, 8, -4, 6, 5, -7, 3, -9, 1], (1, 4, 5, 0), "Heavily rearranged"),
    ],
)
def test_rearrangements_are_counted_whatever_the_strand_and_origin(make, order, expected, words):
    matches = make(shuffled(order), A, B)
    assert moves(matches) == expected
    assert verdict(conservation(matches)["arrangement"]) == words


def test_a_genome_written_on_the_other_strand_is_noted(make):
    found = [conservation(make(shuffled(order), A, B))["arrangement"] for order in ([1, -2, 3], [-3, 2, -1])]
    assert [arrangement["opposite_strands"] for arrangement in found] == [False, True]


@pytest.mark.parametrize("seed", range(20))
def test_the_main_order_is_the_heaviest_rising_series(seed):
    rng = np.random.default_rng(seed)
    ranks, sizes = rng.permutation(8), rng.integers(1, 9, 8)
    series = (np.array(mask) for mask in product((False, True), repeat=8))
    best = max(sizes[mask].sum() for mask in series if (np.diff(ranks[mask]) > 0).all())
    chosen = _heaviest_rising(ranks, sizes)
    assert sizes[chosen].sum() == best and (np.diff(ranks[chosen]) > 0).all()


def test_repeats_and_strays_are_no_rearrangements(make):
    extras = [("x", 1000, "y", 71_000, 3000, "-"), ("x", 19_200, "y", 59_300, 100, "+")]
    assert moves(make(shuffled(range(1, 11)) + extras, A, B)) == (1, 0, 0, 0)


def test_contigs_are_no_rearrangements_but_an_exchange_of_arms_is(make):
    contigs = [("x", 10_000 * n, f"c{9 - n}", 0, 9000, "+-"[n % 2]) for n in range(10)]
    assert moves(make(contigs, A, {f"c{n}": 9000 for n in range(10)})) == (10, 0, 0, 0)
    sizes = {"1": 10_000, "2": 10_000}
    arms = [(a, 0, a, 0, 7000, "+") for a in "12"] + [(a, 7000, b, 7000, 3000, "+") for a, b in ("12", "21")]
    assert moves(make(arms, sizes, sizes)) == (2, 0, 0, 2)


@pytest.mark.parametrize("seed", range(5))
def test_a_base_is_conserved_once_however_many_rows_cover_it(make, seed):
    rng = random.Random(seed)
    rows = [(rng.choice("pq"), rng.randrange(400), "y", rng.randrange(900), rng.randint(1, 99), "+") for _ in range(12)]
    facts = conservation(make(rows, {"p": 500, "q": 500, "unmatched": 1000}, {"y": 1000}))
    for side, at, size in (("a", 0, 2000), ("b", 2, 1000)):
        covered = {(row[at], row[at + 1] + step) for row in rows for step in range(row[4])}
        assert facts[side]["conserved_share"] == len(covered) / size


def test_identity_is_weighted_by_length_and_leaves_out_second_copies(make):
    rows = [("x", 0, "y", 0, 3000, "+"), ("x", 5000, "y", 5000, 1000, "+"), ("x", 0, "y", 9000, 2000, "+")]
    assert conservation(make(rows, A, B, mismatches=[300, 500, 1000]))["identity"] == pytest.approx(0.8)
    translated = conservation(make(rows[:1], A, B, mismatches=[100], frame=[2]))
    assert (translated["identity"], translated["identity_of"]) == (pytest.approx(0.9), "residues")


def test_what_a_table_cannot_tell_is_none(make):
    place = {"start_a": [0], "end_a": [50], "start_b": [0], "end_b": [50]}
    facts = conservation(load(pa.table({"seq_a": ["x"], "seq_b": ["y"], "strand": ["+"], **place})))
    assert (facts["identity"], facts["a"]["conserved_share"], facts["a"]["conserved_bases"]) == (None, None, 50)
    empty = json.loads(json.dumps(conservation(make([], A, B)), allow_nan=False))
    assert (empty["identity"], empty["a"]["conserved_share"], empty["arrangement"]["blocks"]) == (None, 0, 0)


def test_simulated_genomes_show_their_true_rearrangements_and_genes(test_data):
    anchors = load(killick.find_mums(test_data / "a.fa", test_data / "b.fa"))
    genes = [read_genes(test_data / f"{side}.bed") for side in "ab"]
    pairs = pair_genes(anchors, *genes)
    facts = json.loads(json.dumps(conservation(anchors, annotation_of(*genes, pairs))))
    assert (facts["arrangement"]["inverted"], facts["arrangement"]["moved"]) == (1, 1)
    assert facts["genes"]["ortholog_pairs"] == (test_data / "truth.tsv").read_text().count("ortholog")
    assert facts["genes"]["a"]["unpaired"] == len(genes[0]) - len({pair.gene_a for pair in pairs}) > 0


def test_a_share_is_never_rounded_to_all_or_nothing():
    assert [percent(share) for share in (0, 1e-5, 0.5, 0.99999, 1)] == ["0.0%", "<0.1%", "50.0%", ">99.9%", "100.0%"]


def test_show_sums_up_a_table(run, make):
    rows = shuffled([1, 2, 3, -5, -4, 6])
    make(rows, A, B, "t.parquet", cluster=[0, 0, 0, 1, 1, 2], noise=[False, True, *[False] * 4])
    text = run("show", "t.parquet", "-n", "2").out.decode()
    for words in ("5 anchors in 3 clusters, and 1 set aside", "45.0% (45 kb) of A", "1 inverted", "and 4 more"):
        assert words in text
    assert text.splitlines()[-2].split()[:7] == ["x", "y", "10000", "19000", "10000", "19000", "+"]


def test_show_gives_the_commands_that_made_a_table(run, test_data):
    run("find-mums", test_data / "a.fa", test_data / "b.fa", "--translate", "-l", "9", "-o", "first.parquet")
    made_by = run("show", "first.parquet").out.decode().split("Made by")[1].split("(version")[0].split()
    run(*made_by[1:], test_data / "a.fa", test_data / "b.fa", "-o", "again.parquet")
    assert Path("again.parquet").read_bytes() == Path("first.parquet").read_bytes()


def test_show_copes_with_no_rows_and_spells_out_control_characters(run, make):
    make([], A, B, "t.parquet")
    assert b"0 anchors" in run("show", "t.parquet").out
    make([("\x1b[2J", 0, "y", 0, 5, "+")], {"\x1b[2J": 9}, B, "t.parquet")
    text = run("show", "t.parquet").out
    assert b"\x1b" not in text and text.count(b"\\x1b[2J") == 2
