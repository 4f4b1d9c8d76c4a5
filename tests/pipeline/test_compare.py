import json
import random

import pytest

import killick
from killick.genomes.genome import genome_of
from killick.pipeline.settings import FILES, PRESETS
from killick.simulate.files import write_simulation
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from killick.tables.schemas import schema_violation
from tests.reference.sequences import mutated, random_bases

FOUND_GENES = {"genes_a.gff3", "genes_b.gff3"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def distant(tmp_path_factory):
    folder = tmp_path_factory.mktemp("distant")
    write_simulation(simulate(Settings(length=20_000, divergence=2.5)), folder)
    return folder


def test_it_writes_every_file_and_says_what_it_compared(run, test_data, tmp_path):
    outcome = run("compare", test_data / "a.gb", test_data / "b.gb", "-o", tmp_path / "new" / "out")
    written = contents(tmp_path / "new" / "out")
    summary = json.loads(written["summary.json"])
    assert outcome.status == 0 and summary["reason"] in outcome.err
    assert set(written) == set(FILES) - FOUND_GENES == set(summary["files"])
    assert schema_violation(summary, "summary") is None
    assert summary["conservation"]["genes"]["ortholog_pairs"] == 30
    assert written["regions.tsv"].count(b"\n") - 1 == written["alignments.paf"].count(b"\n") == summary["alignments"]


def test_a_second_run_replaces_only_its_own_files(run, test_data, tmp_path):
    run("compare", test_data / "a.gb", test_data / "b.gb", "-o", tmp_path, "--no-report")
    (tmp_path / "report.html").write_text("mine")
    assert (tmp_path / "genes.tsv").exists()
    run("compare", test_data / "a.fa", test_data / "b.fa", "-o", tmp_path, "--no-report", "--no-genes")
    assert not (tmp_path / "genes.tsv").exists()
    assert (tmp_path / "report.html").read_text() == "mine"


def test_a_failed_run_leaves_nothing_and_an_input_is_never_replaced(run, test_data, tmp_path):
    a, b, out = test_data / "a.fa", test_data / "b.fa", tmp_path / "out"
    assert run("compare", a, b, "--genes-a", test_data / "b.bed", "-o", out).refused("chrB", "chrA")
    assert not out.exists()
    (tmp_path / "genes.tsv").write_bytes((test_data / "a.bed").read_bytes())
    assert run("compare", a, b, "--genes-a", tmp_path / "genes.tsv", "-o", tmp_path).refused("overwrite")
    assert run("compare", a, b, "-o", tmp_path / "genes.tsv").refused("is a file")


@pytest.mark.parametrize("threads", [1, 2])
def test_nothing_is_to_be_seen_of_the_anchors_until_all_is_written(test_data, tmp_path, monkeypatch, threads):
    def fail(*_):
        assert list(tmp_path.iterdir()) == []
        raise MemoryError

    monkeypatch.setattr("killick.pipeline.compare.align_chains", fail)
    with pytest.raises(MemoryError):
        killick.compare(test_data / "a.fa", test_data / "b.fa", output=tmp_path / "new/results", threads=threads)
    assert list(tmp_path.iterdir()) == []


def test_the_files_do_not_depend_on_the_threads(run, distant, tmp_path):
    for threads in (1, 4):
        run("compare", distant / "a.gb", distant / "b.gb", "-o", tmp_path / str(threads), "--threads", threads)
    assert set(FILES) - set(contents(tmp_path / "1")) == {"variants.vcf", *FOUND_GENES}
    assert contents(tmp_path / "1") == contents(tmp_path / "4")


@pytest.mark.parametrize("suffix", ["fa", "gb"])
def test_its_parts_rebuild_it(distant, suffix):
    a, b = distant / f"a.{suffix}", distant / f"b.{suffix}"
    whole = killick.compare(a, b)
    anchors = killick.find_segments(a, b)
    clusters = killick.chain_cluster(anchors)
    assert whole.anchors.equals(anchors) and whole.clusters.equals(clusters)
    assert whole.alignments.equals(killick.chain_align(clusters, a, b), check_metadata=True)


@pytest.mark.parametrize("preset", PRESETS)
def test_each_preset_picks_dna_for_close_genomes_and_protein_for_distant_ones(preset, test_data, distant):
    for folder, expected in ((test_data, "dna"), (distant, "translated")):
        result = killick.compare(folder / "a.fa", folder / "b.fa", preset=preset)
        assert result.summary["compared"] == expected or (preset, result.summary["compared"]) == ("auto", "both")
        assert killick.evaluate(result.alignments, folder / "truth.tsv")["coverage"] > (
            0.9 if expected == "dna" else 0.6
        )


def test_a_genome_with_a_close_and_a_distant_part_gets_both():
    close, far = (simulate(Settings(length=20_000, divergence=d, seed=seed)) for seed, d in enumerate((0.05, 5)))
    a = genome_of({"close": close.a.sequences["chrA"], "far": far.a.sequences["chrA"]})
    b = genome_of({"close": close.b.sequences["chrB"], "far": far.b.sequences["chrB"]})
    aligned = {}
    for row in killick.compare(a, b).alignments.to_pylist():
        key = row["seq_a"], row["seq_b"], row["frame"] != 0
        aligned[key] = aligned.get(key, 0) + row["end_a"] - row["start_a"]
    assert aligned["close", "close", False] > 12_000
    assert aligned["far", "far", True] > 7000


def test_a_genome_against_itself_is_conserved_from_end_to_end(test_data):
    result = killick.compare(test_data / "a.fa", test_data / "a.fa")
    assert f"{killick.read_genome(test_data / 'a.fa').size}=" in result.alignments["cigar"].to_pylist()
    assert result.summary["conservation"]["identity"] == 1


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("other", [random_bases(random.Random(1), 20_000), "GATTACA", "A" * 5000], ids=len)
def test_an_unrelated_or_tiny_genome_succeeds_with_nothing_found(run, test_data, tmp_path, other, preset):
    (tmp_path / "other.fa").write_text(f">other\n{other}\n")
    report = [] if preset == "auto" else ["--no-report"]
    outcome = run(
        "compare", tmp_path / "other.fa", test_data / "a.fa", "-o", tmp_path / "out", "--preset", preset, *report
    )
    assert outcome.status == 0 and "Wrote 0 alignments" in outcome.err
    assert ("share nothing" in outcome.err) == (preset == "auto" and "Not searched" not in outcome.err)
    assert (tmp_path / "out" / "alignments.paf").read_bytes() == b""


def test_lower_case_is_ignored_unless_it_is_masked(tmp_path):
    rng = random.Random(5)
    first, second = random_bases(rng, 2000), random_bases(rng, 2000)
    (tmp_path / "a").write_text(f">x\n{first.lower()}\n>y\n{second[:900]}{second[900:1100].lower()}{second[1100:]}\n")
    (tmp_path / "b").write_text(f">x\n{mutated(rng, first, 0.1)}\n>y\n{second}\n")
    assert killick.compare(tmp_path / "a", tmp_path / "b").alignments["seq_a"].to_pylist() == ["x", "y"]
    with pytest.warns(killick.KillickWarning):
        masked = killick.compare(tmp_path / "a", tmp_path / "b", mask_lowercase=True)
    assert masked.alignments["cigar"].to_pylist() == ["2000="]


def test_two_real_viruses_share_most_of_their_genes(real_data):
    result = killick.compare(real_data / "genomes/Ac.fa.gz", real_data / "genomes/Op.fa.gz")
    assert killick.evaluate(result.clusters, real_data / "truth/Ac--Op.tsv")["coverage"] >= 0.95
