import random
from itertools import product

import pytest
from Bio.Seq import Seq

import killick
from killick.variants import finding
from tests.reference.sequences import random_bases, reverse_complement
from tests.reference.variants import effect

# The first exon ends within a codon.
EXONS = [(50, 150), (200, 280)]


@pytest.fixture
def call(aligned, tmp_path):
    """The variants once `old` bases from `start` of a genome with one gene have become `new`."""

    def variants(a, start, old, new, strand="+", code=1):
        (tmp_path / "a.bed").write_text(f"x\t50\t280\tg;1\t0\t{strand}\t50\t280\t0\t2\t100,80\t0,150\n")
        b, shared = a[:start] + new + a[start + old :], min(old, len(new))
        gap = f"{old - shared}D" * (old > shared) + f"{len(new) - shared}I" * (len(new) > shared)
        row = 0, len(a), 0, len(b), f"{start + shared}M{gap}{len(a) - start - old}M"
        return killick.call_variants(*aligned(a, b, row), genes_a=tmp_path / "a.bed", genetic_code=code).to_pylist()

    return variants


def with_gene(rng, strand="+", code=1, second_codon="CTT"):
    sense = [codon for codon in map("".join, product("ACGT", repeat=3)) if Seq(codon).translate(code) != "*"]
    gene = "ATG" + second_codon + "".join(rng.choices(sense, k=57)) + "TAA"
    gene = gene if strand == "+" else reverse_complement(gene)
    return f"{random_bases(rng, 49)}C{gene[:100]}GT{random_bases(rng, 46)}AG{gene[100:]}{random_bases(rng, 50)}"


@pytest.mark.parametrize("seed", range(150))
def test_effects_are_those_of_translating_the_whole_gene(call, seed):
    rng = random.Random(seed)
    strand, code = rng.choice("+-"), rng.choice([1, 2, 4])
    a = with_gene(rng, strand, code)
    if rng.random() < 0.6:
        start, old = rng.choice([rng.randrange(53, 150), rng.randrange(200, 277), 149, 200, 201]), 1
        new = rng.choice("ACGT".replace(a[start], ""))
    else:
        start, size = rng.choice([rng.randrange(70, 130), rng.randrange(220, 260)]), rng.choice([1, 2, 3, 3, 6])
        old, new = rng.choice([(size, ""), (0, random_bases(rng, size))])
    (row,) = call(a, start, old, new, strand, code)
    expected, change = effect(a, EXONS, strand, (row["position_a"], row["ref"], row["alt"]), code)
    assert (row["genes"], row["effects"]) == (["g;1"], [expected])
    assert change in (None, *row["changes"])


@pytest.mark.parametrize(
    ("start", "old", "new", "expected"),
    [
        (51, 1, "C", ["start_lost"]),
        (277, 1, "C", ["stop_lost"]),
        (279, 1, "G", ["stop_retained"]),
        (150, 1, "A", ["splice_donor"]),
        (199, 1, "A", ["splice_acceptor"]),
        (170, 1, "", ["intron"]),
        (20, 1, "", []),
        (50, 0, "GG", []),
    ],
)
def test_the_ends_of_a_gene_and_its_intron(call, start, old, new, expected):
    assert [row["effects"] for row in call(with_gene(random.Random(0)), start, old, new)] == [expected]


def test_substitutions_in_one_codon_are_read_together(call):
    # Alone, the first would be synonymous and the second change leucine to histidine.
    rows = call(with_gene(random.Random(0), second_codon="CTA"), 53, 2, "TA")
    assert [(row["effects"], row["changes"]) for row in rows] == [(["stop_gained"], ["L2*"])] * 2


def test_a_stop_in_one_genetic_code_is_a_residue_in_another(call):
    a = with_gene(random.Random(0), second_codon="TGG")
    assert [call(a, 55, 1, "A", code=code)[0]["effects"] for code in (1, 4)] == [["stop_gained"], ["synonymous"]]


def test_a_codon_is_read_whole_wherever_the_work_is_divided(call, monkeypatch):
    a = with_gene(random.Random(1), second_codon="CTT")
    for job_bases in range(50, 58):
        monkeypatch.setattr(finding, "_JOB_BASES", job_bases)
        assert [row["changes"] for row in call(a, 53, 3, "ATG")] == [["L2M"]] * 2
