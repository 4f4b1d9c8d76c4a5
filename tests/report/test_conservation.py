import json
import random

import pyarrow as pa
import pytest

import killick
from killick.genomes.annotation import read_genes
from killick.report.conservation import conservation
from killick.report.figures.loading import paired_by_table
from killick.report.phrases import percent, whole_percent
from killick.tables.files import load

A, B = {"x": 100_000}, {"y": 100_000}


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
    annotation = paired_by_table(anchors, *genes)
    facts = json.loads(json.dumps(conservation(anchors, annotation)))
    assert (facts["arrangement"]["inverted"], facts["arrangement"]["moved"]) == (1, 1)
    assert facts["genes"]["ortholog_pairs"] == (test_data / "truth.tsv").read_text().count("ortholog")
    assert facts["genes"]["a"]["unpaired"] == len(genes[0]) - len({pair.gene_a for pair in annotation.pairs}) > 0


def test_a_share_is_never_rounded_to_all_or_nothing():
    assert [percent(share) for share in (0, 1e-5, 0.5, 0.99999, 1)] == ["0.0%", "<0.1%", "50.0%", ">99.9%", "100.0%"]
    assert [whole_percent(share) for share in (0, 0.005, 0.5, 0.995, 1)] == ["0%", "<1%", "50%", ">99%", "100%"]
