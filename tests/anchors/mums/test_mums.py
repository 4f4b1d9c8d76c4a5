import csv
import gzip
import random
import shutil
import subprocess

import pytest

from killick import UsageError, find_mums, read_table
from killick.genomes.genome import genome_of
from killick.index import partitions, shared_seeds
from tests.reference.mums import mums
from tests.reference.sequences import mutated, random_bases, random_pair, reverse_complement, rows_of


def found(a, b, **options):
    return rows_of(find_mums(genome_of(a), genome_of(b), **options))


@pytest.mark.parametrize(
    "options",
    [
        *({"min_length": length, "uniqueness": rule} for length in (1, 4, 9, 33) for rule in ("genome", "mummer")),
        *({"min_length": length, "translate": True, "genetic_code": 2} for length in (1, 3, 7)),
    ],
    ids=str,
)
def test_equals_the_definition(backend, options):
    pairs = [random_pair(f"{backend} {options} {seed}", 250 if options["min_length"] > 4 else 60) for seed in range(5)]
    expected = [mums(a, b, **options) for a, b in pairs]
    assert any(expected)
    assert [found(a, b, **options) for a, b in pairs] == expected


@pytest.mark.parametrize("period", [7, 50, 300])
def test_long_tandem_repeats_equal_the_definition(period):
    rng = random.Random(period)
    array = random_bases(rng, period) * 200
    a, b = {"a": "G" + array[:850] + "TC" + array[:100]}, {"b": array[:850] + "N" + mutated(rng, array[:100], 0.01)}
    for rule in ("genome", "mummer"):
        assert found(a, b, uniqueness=rule) == mums(a, b, 20, uniqueness=rule)


def test_a_palindrome_is_no_mum():
    assert found({"a": "GAATTC"}, {"b": "GAATTC"}, min_length=6) == []
    assert len(found({"a": "GAATTC"}, {"b": "GAATTC"}, min_length=6, uniqueness="mummer")) == 2


def test_a_run_of_one_letter_in_both_genomes_is_one_mum():
    a, b = {"a": "C" + "A" * 300_000 + "C"}, {"b": "C" + "T" * 300_000 + "C"}
    assert found(a, b) == [("a", 1, 300_001, "b", 1, 300_001, "-", 0, 0)]


def test_many_equal_contigs_take_linear_time():
    word = random_bases(random.Random(1), 30)
    a = {"first": f"A{word}ACGT"} | {f"c{number}": word for number in range(50_000)}
    assert found(a, {"b": f"C{word}ACGT"}) == [("first", 1, 35, "b", 1, 35, "+", 0, 0)]


@pytest.mark.parametrize("translate", [False, True])
def test_threads_and_passes_change_nothing(monkeypatch, translate):
    rng = random.Random(2)
    bases = random_bases(rng, 20_000)
    a, b = genome_of({"a": bases}), genome_of({"b": reverse_complement(mutated(rng, bases, 0.05))})
    whole = find_mums(a, b, translate=translate)
    monkeypatch.setattr(partitions, "_PARTITION_ENTRIES", 500)
    monkeypatch.setattr(partitions, "_JOB_POSITIONS", 3001)
    monkeypatch.setattr(shared_seeds, "_SMALL_PASS", 1)
    assert len(whole) > 200
    assert find_mums(a, b, translate=translate, threads=3, max_memory=16).equals(whole, check_metadata=True)


@pytest.mark.parametrize(
    "options",
    [
        {"min_length": 0},
        {"uniqueness": "record"},
        {"max_memory": 1},
        {"genetic_code": 7},
        {"threads": 0},
        {"uniqueness": "mummer", "translate": True},
    ],
    ids=str,
)
def test_options_are_checked_before_reading(options):
    with pytest.raises(UsageError):
        find_mums("absent.fa", "absent.fa", **options)


def test_the_tool_writes_a_table_even_of_nothing(run, tmp_path):
    (tmp_path / "a.fa").write_text(">a\nGATTACA\n")
    command = ("find-mums", tmp_path / "a.fa", tmp_path / "a.fa", "-o", tmp_path / "out")
    assert "no MUMs" in run(*command).err
    assert len(read_table(tmp_path / "out")) == 0
    assert "1 MUM to" in run(*command, "-l", 7).err
    assert rows_of(read_table(tmp_path / "out")) == [("a", 0, 7, "a", 0, 7, "+", 0, 0)]


def test_translated_counts_are_the_published_ones(real_data):
    with open(real_data / "pairs.tsv") as table:
        pairs = [row for row in csv.DictReader(table, delimiter="\t") if row["set"].startswith("virus")]
    assert len(pairs) == 36
    for pair in pairs[::12]:
        files = [real_data / "genomes" / f"{pair[side]}.fa.gz" for side in "ab"]
        assert abs(len(find_mums(*files, translate=True, min_length=3)) - int(pair["published_mums"])) <= 1


@pytest.mark.skipif(not shutil.which("mummer"), reason="mummer is not installed")
def test_the_mummer_rule_gives_the_rows_of_mummer(real_data, tmp_path):
    files = [tmp_path / f"{name}.fa" for name in ("Ac", "Bm")]
    for file in files:
        file.write_bytes(gzip.decompress((real_data / "genomes" / f"{file.name}.gz").read_bytes()))
    listing = subprocess.run(["mummer", "-mum", "-b", "-c", "-n", "-l", "12", *files], capture_output=True, check=True)
    expected = []
    for line in listing.stdout.decode().splitlines():
        if line.startswith(">"):
            strand = "-" if line.endswith(" Reverse") else "+"
        else:
            start_a, start_b, length = map(int, line.split())
            expected.append((start_a - 1, start_a - 1 + length, start_b - (length if strand == "-" else 1), strand))
    rows = rows_of(find_mums(*files, min_length=12, uniqueness="mummer"))
    assert sorted((row[1], row[2], row[4], row[6]) for row in rows) == sorted(expected)
