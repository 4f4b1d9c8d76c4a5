"""compare-many as a user meets it: its folder, going on after a stop, and its refusals."""

import csv
import json
import re
from xml.etree import ElementTree

import pytest

from killick.pipeline.many import cost, pairs
from killick.pipeline.settings import files_of_many
from tests.reference.clade import Clade

ODD_NAME = '=<b>O\'Neill</b> $x^$, "2"'


def table(path, delimiter="\t"):
    with open(path) as text:
        return list(csv.DictReader(text, delimiter=delimiter, quoting=csv.QUOTE_NONE if delimiter == "\t" else 0))


@pytest.fixture
def arguments(tmp_path):
    clade = Clade(1)
    files = [clade.save(tmp_path, f"s{number}", clade.genes(), ["g2"] * (number == 1)) for number in range(4)]
    return lambda count=4: [*(a for a, _ in files[:count]), "--genes", *(b for _, b in files[:count])]


def test_the_folder_has_every_file_and_names_stay_text(run, arguments, tmp_path):
    out = tmp_path / "out"
    assert run("compare-many", *arguments(3), "--names", "one", "two", ODD_NAME, "-o", out).status == 0
    assert sorted(path.name for path in out.iterdir()) == sorted([*files_of_many(), "pair_cache"])
    assert json.loads((out / "summary.json").read_text())["families"] == {"core": 16, "shell": 0, "unique": 0}

    presence, as_csv = table(out / "presence.tsv"), table(out / "gene_presence_absence.csv", ",")
    assert presence == as_csv
    assert sorted(list(presence[0])[14:]) == ["'" + ODD_NAME, "one", "two"]
    (lacking,) = (row for row in presence if row["one"] == "g2")
    assert re.fullmatch(r"unannotated:chr:\d+-\d+", lacking["two"]) and lacking["No. isolates"] == "3"
    assert (out / "gene_presence_absence.csv").read_text().startswith('"Gene","Non-unique Gene name"')

    aai = {row.pop("genome"): row for row in table(out / "aai.tsv")}
    (pair,) = (row for row in table(out / "pairs.tsv") if {row["genome_a"], row["genome_b"]} == {"one", "two"})
    assert (aai["one"]["one"], aai["one"]["two"], aai["two"]["one"]) == ("1", pair["aai"], pair["aai"])

    for figure in ("synteny.svg", "heat_map.svg"):
        assert ODD_NAME in [element.text for element in ElementTree.parse(out / figure).iter()]
    assert 'id="tree"' in (out / "heat_map.svg").read_text()
    assert "<b>O" not in (out / "report.html").read_text()
    assert run("compare-many", *arguments(3), "--no-report", "-o", out).status == 0
    assert not (out / "report.html").exists()


def test_a_stopped_run_goes_on_and_an_added_genome_costs_only_its_pairs(run, arguments, tmp_path, monkeypatch):
    out, done, compare_pair = tmp_path / "out", [], pairs.compare_pair

    def stopping(*samples):
        if len(done) == 2:
            raise KeyboardInterrupt
        done.append(samples)
        return compare_pair(*samples)

    with monkeypatch.context() as patch:
        patch.setattr(pairs, "compare_pair", stopping)
        assert run("compare-many", *arguments(3), "--no-report", "-o", out).status == 130
    assert [path.name for path in out.iterdir()] == ["pair_cache"]
    assert "Compared 1 new pair, of 3" in run("compare-many", *arguments(3), "--no-report", "-o", out).err
    damaged = next((out / "pair_cache").iterdir())
    damaged.write_bytes(damaged.read_bytes()[:-20])
    assert "Compared 4 new pairs, of 6" in run("compare-many", *arguments(), "--no-report", "-o", out).err
    run("compare-many", *arguments(), "--no-report", "-o", tmp_path / "fresh")
    assert all((out / file).read_bytes() == (tmp_path / "fresh" / file).read_bytes() for file in files_of_many(True))

    (tmp_path / "s0.bed").write_text("".join((tmp_path / "s0.bed").read_text().splitlines(True)[1:]))
    assert "Compared 3 new pairs" in run("compare-many", *arguments(), "--no-report", "-o", out).err


def test_bare_genomes_get_genes_and_one_without_any_is_searched(run, test_data, tmp_path):
    (tmp_path / "plain.fa").write_text(">x\n" + "TTAATTAATTAA" * 50 + "\n")
    outcome = run("compare-many", test_data / "a.fa", test_data / "b.gb", tmp_path / "plain.fa", "-o", tmp_path / "out")
    assert outcome.status == 0 and "plain has no genes" in outcome.err
    assert [path.name for path in (tmp_path / "out/predicted_genes").iterdir()] == ["a.gff3"]


def test_two_copies_of_one_genome_share_everything(run, test_data, tmp_path):
    genomes = [test_data / "a.gb"] * 2 + [test_data / "b.gb"]
    run("compare-many", *genomes, "--names", "x", "y", "z", "--no-report", "-o", tmp_path)
    (row,) = (row for row in table(tmp_path / "pairs.tsv") if "z" not in (row["genome_a"], row["genome_b"]))
    assert (row["ani"], row["aai"], row["distance"]) == ("1", "1", "0")


def test_mistakes_get_one_sentence_and_write_nothing(run, arguments, test_data, tmp_path, monkeypatch):
    out, a = tmp_path / "out", test_data / "a.gb"
    assert run("compare-many", a, "-o", out).refused("At least two genomes", status=2)
    assert run("compare-many", a, test_data / "a.fa", "-o", out).refused("both be called 'a'", status=2)
    assert run("compare-many", *arguments()[:-1], "-o", out).refused("--genes needs one value for each", status=2)
    assert run("compare-many", a, "--sheet", a, "-o", out).refused("give no others", status=2)
    assert run("compare-many", a, tmp_path / "none.gb", "-o", out).refused("none.gb", "no such file")
    assert run("call-families", *arguments(), "--pairs", a, "-o", out).refused("not a whole file")
    monkeypatch.setattr(cost, "_SECONDS_A_MEGABASE", 1e8)
    assert run("compare-many", *arguments(), "-o", out).refused("6 pairs", "days")
    monkeypatch.setattr(cost, "_machine_bytes", lambda: 1000)
    assert run("compare-many", *arguments(), "-o", out).refused("6 pairs", "GB")
    assert not out.exists()


def test_a_stored_file_of_pairs_opens(run, test_data, tmp_path):
    genomes, stored = [test_data / "a.gb", test_data / "b.gb"], test_data / "galaxy/pairs.parquet"
    assert "30 core" in run("call-families", *genomes, "--pairs", stored, "--no-report", "-o", tmp_path).err


def test_the_figure_can_be_narrowed_to_one_gene(run, arguments, tmp_path):
    run("compare-many", *arguments(), "--no-report", "-o", tmp_path)
    plot = "plot-families", tmp_path / "families.tsv", tmp_path / "records.tsv"
    assert "3 genomes" in run(*plot, "--around", "g2", "--flank", 900, "-o", tmp_path / "g2.svg").err
    texts = [element.text or "" for element in ElementTree.parse(tmp_path / "g2.svg").iter()]
    assert sum(bool(re.match(r"F\d{4}", text)) for text in texts) == 3
    assert run(*plot, "-o", tmp_path / "all.pdf").status == 0 and b"/Font" in (tmp_path / "all.pdf").read_bytes()
    assert run(*plot, "--around", "nothing", "-o", tmp_path / "x.png").refused("No gene, family or product", status=2)
    assert run("plot-families", *plot[:0:-1], "-o", tmp_path / "x.png").refused("lacks the column length")
