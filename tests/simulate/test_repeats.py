"""Genomes with repeats and chromosomes, and the true alignment of any pair."""

import hashlib
from collections import Counter

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from killick import UsageError
from killick.simulate import files
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from tests.reference.sequences import reverse_complement

MAMMAL = Settings(length=300_000, chromosomes=3, repeats=0.45, satellites=0.05, divergence=0.15, reversals=3)


def read_fasta(path):
    records = (record.split("\n", 1) for record in path.read_text().split(">")[1:])
    return {header.split()[0]: lines.replace("\n", "") for header, lines in records}


def true_columns(settings, folder):
    """The two rows of the true alignment, as written, after checking that no base is in it twice."""
    files.write_simulation(simulate(settings), folder)
    genomes = {side: read_fasta(folder / f"{side}.fa") for side in "ab"}
    used = {side: {name: np.zeros(len(bases), int) for name, bases in genomes[side].items()} for side in "ab"}
    rows = {"a": [], "b": []}
    for block in pq.read_table(folder / "true_alignment.parquet").to_pylist():
        for side in "ab":
            record, stretch = block[f"seq_{side}"], slice(block[f"start_{side}"], block[f"end_{side}"])
            used[side][record][stretch] += 1
            bases = genomes[side][record][stretch].upper()
            rows[side].append(reverse_complement(bases) if side == "b" and block["strand"] == "-" else bases)
    assert max(counts.max() for side in "ab" for counts in used[side].values()) == 1
    return "".join(rows["a"]), "".join(rows["b"])


def test_without_change_all_of_b_is_truly_aligned_to_the_same_bases(tmp_path):
    a, b = true_columns(MAMMAL._replace(divergence=0, unshared=0, contigs=9, reversed_transpositions=1), tmp_path)
    assert a == b and len(a) == MAMMAL.length


@pytest.mark.parametrize("settings", [MAMMAL, Settings(length=60_000, divergence=0.15)], ids=["repeats", "compact"])
def test_the_true_alignment_keeps_its_place_through_indels(tmp_path, settings):
    a, b = true_columns(settings._replace(indels=0.3, contigs=7), tmp_path)
    same = np.frombuffer(a.encode(), np.uint8) == np.frombuffer(b.encode(), np.uint8)
    assert 0.75 < len(a) / settings.length < 0.92
    # One block out of step would make a stretch agree only by chance.
    assert np.convolve(same, np.ones(100) / 100, "valid").min() > 0.65
    if settings.repeats:
        assert 1 - same.mean() == pytest.approx(0.125, abs=0.015)


def test_the_benchmark_scores_the_truth_as_right_and_a_shifted_half_as_wrong(tmp_path):
    benchmark = pytest.importorskip("benchmarks.true_bases", reason="the benchmarks are not part of this copy")
    files.write_simulation(simulate(MAMMAL._replace(length=150_000, transpositions=0)), tmp_path)
    rows = pq.read_table(tmp_path / "true_alignment.parquet").to_pylist()
    for row in rows:
        row |= {"cigar": f"{row['end_a'] - row['start_a']}=", "score": 1, "evalue": 0.0, "identity": 1.0}
    assert {row["strand"] for row in rows} == {"+", "-"}
    for row in rows[::2]:
        row |= {"start_a": row["start_a"] + 1, "end_a": row["end_a"] + 1}
    pq.write_table(pa.Table.from_pylist(rows), tmp_path / "found.parquet")
    lengths = [row["end_a"] - row["start_a"] for row in rows]
    assert (
        benchmark.recall_and_precision(tmp_path, tmp_path / "found.parquet") == (sum(lengths[1::2]) / sum(lengths),) * 2
    )


def test_a_has_the_length_chromosomes_and_share_of_repeats_asked_for():
    simulation = simulate(MAMMAL)
    lengths = {name: len(bases) for name, bases in simulation.a.sequences.items()}
    assert lengths == simulation.a.lengths and list(lengths) == ["chrA1", "chrA2", "chrA3"]
    assert sum(lengths.values()) == MAMMAL.length and lengths["chrA1"] > 2 * lengths["chrA3"]
    for genome in (simulation.a, simulation.b):
        bases = "".join(genome.sequences.values())
        assert sum(map(str.islower, bases)) / len(bases) == pytest.approx(0.5, abs=0.02)
        assert all(genome.sequences[gene.record][slice(*gene.place[:2])].isupper() for gene in genome.genes.genes)


def test_repeats_recur_and_satellites_do_so_in_tandem():
    def commonest(settings):
        bases = simulate(settings).a.sequences["chrA"].upper()
        word, count = Counter(bases[start : start + 20] for start in range(len(bases))).most_common(1)[0]
        return count, bases.rindex(word) - bases.index(word)

    plain = Settings(length=200_000, divergence=0.02, paralogs=0)
    assert commonest(plain)[0] <= 2
    count, reach = commonest(plain._replace(repeats=0.45))
    assert count > 8 and reach > 100_000
    count, reach = commonest(plain._replace(satellites=0.1))
    assert count > 8 and reach < 20_000


def test_a_seed_keeps_its_genomes():
    sequences = simulate(MAMMAL._replace(length=100_000, reversals=0, transpositions=0)).b.sequences
    assert hashlib.sha256("".join(sequences.values()).encode()).hexdigest()[:12] == "19a6c68f90ef"


def test_a_genome_too_long_for_genbank_leaves_no_earlier_one_behind(run, tmp_path, monkeypatch):
    assert run("simulate", "-o", tmp_path, "--length", 20_000).status == 0
    monkeypatch.setattr(files, "MAX_COMPACT_LENGTH", 20_000)
    assert "a.fa" in run("simulate", "-o", tmp_path, "--length", 30_000).err
    assert not list(tmp_path.glob("*.gb"))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"length": 3_000_000_000}, "needs --chromosomes 15"),
        ({"length": 5000}, "at least 20,000"),
        ({"chromosomes": 500}, "too few for 500 chromosomes"),
    ],
)
def test_impossible_settings(changes, message):
    with pytest.raises(UsageError, match=message):
        simulate(MAMMAL._replace(**changes))
