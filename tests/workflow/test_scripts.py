"""The workflow's plan and heat map, which need no Snakemake."""

import json
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

from killick import KillickError
from workflow.scripts.heat_map import draw, matrices, similar_together
from workflow.scripts.plan import Sample, read_plan


def plan_of(folder, sheet, **settings):
    (folder / "samples.csv").write_text(sheet)
    return read_plan({"samples": str(folder / "samples.csv"), **settings})


def test_a_spreadsheets_sample_sheet(tmp_path):
    plan = plan_of(tmp_path, 'My strains\nGenes;Name;Genome\n;"../K-12; MG";k.gb\n\nz.bed;1;/genomes/z.fa\n')
    assert plan.samples == {
        "K-12_MG": Sample("../K-12; MG", str(tmp_path / "k.gb"), ""),
        "1": Sample("1", "/genomes/z.fa", str(tmp_path / "z.bed")),
    }
    assert plan.pairs == [("1", "K-12_MG")]


def test_nine_samples_make_36_pairs_or_8(tmp_path):
    sheet = "name,genome\n" + "".join(f"{n},{n}.fa\n" for n in range(9))
    assert len({frozenset(pair) for pair in plan_of(tmp_path, sheet).pairs}) == 36
    assert plan_of(tmp_path, sheet, reference=0).pairs == [("0", str(n)) for n in range(1, 9)]


@pytest.mark.parametrize(
    ("rows", "settings", "message"),
    [
        ("a b,a.fa\nA_B,b.fa\n", {}, "line 3.*too like the name on line 2"),
        ("a,a.fa\n..,b.fa\n", {}, "line 3.*needs a name"),
        ("a,a.fa\nb,\n", {}, "line 3.*and a genome"),
        ("a,a.fa\n", {}, "fewer than two"),
        ("a,a.fa\nb,b.fa\n", {"refrence": "a"}, "no setting 'refrence'"),
        ("a,a.fa\nb,b.fa\n", {"options": "--preset best"}, "'best' is not one of"),
        ("a,a.fa\nb,b.fa\n", {"options": "--preset 'msa"}, "unclosed quote"),
    ],
)
def test_mistakes_are_named(tmp_path, rows, settings, message):
    with pytest.raises(KillickError, match=message):
        plan_of(tmp_path, "name,genome\n" + rows, **settings)


def test_a_pairs_row_says_how_much_was_not_searched(run, test_data, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "workflow" / "scripts")
    run("compare", test_data / "a.fa", test_data / "b.fa", "--no-report", "-o", tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    summary["conservation"]["a"]["not_searched_share"] = 0.25
    del summary["conservation"]["b"]["not_searched_share"]
    (tmp_path / "summary.json").write_text(json.dumps(summary))
    row = import_module("summarise").row_of(tmp_path, "pair")
    assert list(row.items())[-2:] == [("not_searched_a", 0.25), ("not_searched_b", None)]


def test_similar_genomes_stand_together():
    family = np.array([0, 1, 2, 0, 1, 2, 0])
    shares = np.where(family[:, None] == family, 0.9, 0.1)
    shares[0, 1] = shares[1, 0] = np.nan
    order = similar_together(shares)
    assert sorted(order) == list(range(7))
    assert np.count_nonzero(np.diff(family[order])) == 2


def test_without_genes_the_map_shows_the_shorter_genomes_conserved_share(tmp_path):
    row = {"name_a": "$x^$", "name_b": "b", "length_a": 90, "length_b": 50, "conserved_a": 0.5, "conserved_b": 0.9}
    names, shares, labels = matrices([row], has_genes=False)
    assert (names, shares[0, 1], labels[1, 0]) == (["$x^$", "b"], 0.9, "90%")
    draw([row | {"shared_genes": None}], str(tmp_path / "map.svg"))
    assert "Conserved sequence" in (tmp_path / "map.svg").read_text()
