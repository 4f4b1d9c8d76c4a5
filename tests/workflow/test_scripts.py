"""The workflow's plan, which needs no Snakemake."""

import pytest

from killick import KillickError
from killick.formats.sample_sheet import SampleFiles as Sample
from workflow.scripts.plan import read_plan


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
        ("a,a.fa\nb,b.fa\n", {"families": True, "reference": "a"}, "Families need all pairs"),
    ],
)
def test_mistakes_are_named(tmp_path, rows, settings, message):
    with pytest.raises(KillickError, match=message):
        plan_of(tmp_path, "name,genome\n" + rows, **settings)


def test_families_are_made_of_all_pairs_of_small_genomes_with_genes(tmp_path):
    sheet = "name,genome\na,a.fa\nb,b.fa\n"
    assert plan_of(tmp_path, sheet).families is None
    assert plan_of(tmp_path, sheet, families=True).families is not None
    for name in ("a.fa", "b.fa"):
        (tmp_path / name).write_text(">x\nACGT\n")
    plan = plan_of(tmp_path, sheet, options="--genetic-code 4 --mask-lowercase --preset msa")
    assert plan.pair_flags() == ["--genetic-code=4", "--mask-lowercase"]
    for settings in ({"families": "false"}, {"reference": "a"}, {"options": "--no-genes"}):
        assert plan_of(tmp_path, sheet, **settings).families is None
