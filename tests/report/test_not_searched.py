"""What the search left out is neither conserved nor absent, wherever the facts are told."""

import json
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from killick.report.conservation import conservation
from killick.report.figures.loading import load_scene
from killick.report.page.tables import page_tables
from killick.report.phrases import headline_lines, nothing_found
from killick.tables.arrow import to_arrow
from killick.tables.files import write_table
from killick.tables.intervals import NO_INTERVALS, Intervals
from tests.reference.sequences import random_bases

GENES = {"paired": 1000, "skipped": 12_000, "mostly_skipped": 29_400, "partly_skipped": 29_600, "lost": 50_000}


@pytest.fixture
def table(make):
    """A's bases 8,000 to 30,000 started no match, but one reaches 2,000 bases into them."""
    matches = make([("x", 0, "y", 0, 10_000, "+")], {"x": 100_000}, {"y": 50_000})
    matches = replace(matches, not_searched=(Intervals.of([0], [8000], [30_000]), NO_INTERVALS))
    write_table(to_arrow(matches), "t.parquet")
    Path("a.bed").write_text("".join(f"x\t{start}\t{start + 1000}\t{name}\t0\t+\n" for name, start in GENES.items()))
    Path("b.bed").write_text("y\t1000\t2000\tpartner\t0\t+\n")
    return matches


def test_the_three_states_divide_the_known_bases(table):
    table = replace(table, a=replace(table.a, unknown_bases=np.array([20_000])))
    facts = conservation(table)["a"]
    assert [facts[f"{state}_bases"] for state in ("conserved", "not_searched", "only_here")] == [10_000, 20_000, 50_000]
    assert (facts["conserved_share"], facts["not_searched_share"]) == (0.125, 0.25)
    assert dict(headline_lines(conservation(table)))["Conserved"].endswith("unknown bases (N) aside")


def test_a_gene_that_was_mostly_not_searched_is_never_only_in_its_genome(table):
    scene = load_scene({"table": "t.parquet", "anchors": None, "genes_a": "a.bed", "genes_b": "b.bed"})
    listed = {table.key: [row[0] for row in table.rows] for table in page_tables(scene, 100)}
    assert (listed["only-a"], listed["not-searched-a"]) == (["partly_skipped", "lost"], ["skipped", "mostly_skipped"])
    assert "not-searched-b" not in listed
    lines = dict(headline_lines(conservation(scene.table, scene.annotation)))
    assert "2 of 5 genes only in A, and 2 not searched" in lines["Genes"]


def test_show_and_the_report_say_how_much(run, table):
    assert "Not searched  20.0% (20 kb) of A\n" in run("show", "t.parquet").out.decode()
    assert run("report", "t.parquet", "-o", "r.html").status == 0
    assert "20.0% (20 kb) of Genome A. This counts as neither" in Path("r.html").read_text()


def test_share_nothing_is_said_only_if_all_was_searched(table):
    empty = table.take(slice(0))
    said = nothing_found(conservation(empty), "A", "B", preset="auto", masked=True)
    assert "share nothing" not in said and "22.0% (22 kb) of A" in said and "--mask-lowercase" in said
    searched = conservation(replace(empty, not_searched=(NO_INTERVALS, NO_INTERVALS)))
    assert "share nothing" in nothing_found(searched, "A", "B", preset="auto", masked=True)
    assert "--preset auto" in nothing_found(searched, "A", "B", preset="msa", masked=False)


def test_a_sliver_is_not_called_0_percent(table):
    facts = conservation(replace(table, not_searched=(NO_INTERVALS, Intervals.of([0], [20_000], [20_010]))))
    assert dict(headline_lines(facts))["Not searched"] == "<0.1% (10 bp) of B"


def test_compare_does_not_call_a_masked_genome_unrelated(run):
    Path("a.fa").write_text(f">a\n{random_bases(random.Random(1), 3000).lower()}\n")
    said = run("compare", "a.fa", "a.fa", "--mask-lowercase", "--no-report", "-o", "out").err
    assert "share nothing" not in said and "Leave out --mask-lowercase" in said
    facts = json.loads(Path("out/summary.json").read_text())["conservation"]["a"]
    assert (facts["not_searched_share"], facts["only_here_bases"]) == (1, 0)
