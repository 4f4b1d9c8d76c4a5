import random

import pytest

import killick
from killick.variants import finding
from tests.reference.sequences import random_bases, reverse_complement
from tests.reference.variants import applied


def edited(seed):
    """Repetitive bases, a heavily edited copy, and the CIGAR of the edits, whose gaps lie anywhere."""
    rng = random.Random(seed)
    alphabet = rng.choice(["ACGT", "AAAAT", "AC", "AACCGTN"])
    a = b = cigar = ""
    for kind in ["M", *(kind for _ in range(40) for kind in rng.choice(["IM", "DM", "XM", "IDM", "XDM"]))]:
        run = random_bases(rng, rng.randint(1, 9 if kind == "M" else 4), alphabet)
        a += run * (kind != "I")
        b += (random_bases(rng, len(run), alphabet) if kind == "X" else run) * (kind != "D")
        cigar += f"{len(run)}{kind.replace('X', 'M')}"
    return a, b, cigar


def triples(table):
    return [(row["position_a"], row["ref"], row["alt"]) for row in table.to_pylist()]


@pytest.mark.parametrize("seed", range(60))
def test_variants_give_b_back_and_are_normalised_whatever_the_strand_and_the_jobs(aligned, monkeypatch, seed):
    a, b, cigar = edited(seed)
    row = 0, len(a), 0, len(b), cigar
    variants = triples(killick.call_variants(*aligned(a, b, row)))
    assert applied(a, variants) == b
    for position, ref, alt in variants:
        assert ref[-1] != alt[-1] or position == 1
        assert ref[0] != alt[0] or min(len(ref), len(alt)) == 1
    assert triples(killick.call_variants(*aligned(a, reverse_complement(b), row, strand="-"))) == variants
    monkeypatch.setattr(finding, "_JOB_BASES", 16)
    assert applied(a, triples(killick.call_variants(*aligned(a, b, row), threads=2))) == b


@pytest.mark.parametrize("seed", range(8))
def test_bcftools_changes_nothing_and_gives_b_back(aligned, outside, tmp_path, seed):
    a, b, cigar = edited(seed)
    fasta, vcf = tmp_path / "a.fa", tmp_path / "v.vcf"
    fasta.write_text(f">x\n{a}\n")
    killick.call_variants(*aligned(a, b, (0, len(a), 0, len(b), cigar)), output=vcf)
    lines = [line for line in vcf.read_text().splitlines() if line[0] != "#"]
    assert [line for line in outside("bcftools", "norm", "-f", fasta, vcf).splitlines() if line[0] != "#"] == lines
    outside("bcftools", "view", "-Oz", "-o", f"{vcf}.gz", vcf)
    outside("bcftools", "index", f"{vcf}.gz")
    assert "".join(outside("bcftools", "consensus", "-f", fasta, f"{vcf}.gz").splitlines()[1:]) == b


def changed(bases, *places):
    return "".join({"A": "C"}.get(base, "A") if at in places else base for at, base in enumerate(bases))


def test_a_variant_has_its_place_in_b_on_either_strand(aligned):
    a = random_bases(random.Random(0), 300)
    b = "GG" + changed(a, 100)
    (forward,) = killick.call_variants(*aligned(a, b, (0, 300, 2, 302, "300M"))).to_pylist()
    (reverse,) = killick.call_variants(
        *aligned(a, reverse_complement(b), (0, 300, 0, 300, "300M"), strand="-")
    ).to_pylist()
    assert [(row["position_a"], row["position_b"], row["strand"]) for row in (forward, reverse)] == [
        (101, 103, "+"),
        (101, 200, "-"),
    ]


def test_only_unknown_bases_and_doubtful_places_are_filtered(aligned):
    rng = random.Random(1)
    unique, repeat, flank = (random_bases(rng, 500) for _ in range(3))
    a = flank + unique + flank[::-1] + repeat + repeat
    b = "T" + changed(unique[:300], 200, 298) + "N" + changed(unique, 498)[301:] + "T" + changed(repeat, 250)
    rows = (500, 1000, 1, 501, "500M"), (1500, 2000, 502, 1002, "500M"), (2000, 2500, 502, 1002, "500M", "\ttp:A:S")
    called = killick.call_variants(*aligned(a, b, *rows))
    assert dict(zip(called["position_a"].to_pylist(), called["filter"].to_pylist(), strict=True)) == {
        701: "PASS",
        799: "PASS",
        801: "unknown_base",
        999: "ragged_end",
        1751: "ambiguous_place",
    }


def test_an_ambiguity_code_of_a_is_never_spelt_as_n(tmp_path):
    b = random_bases(random.Random(4), 900)
    (tmp_path / "b").write_text(f">y\n{changed(b, 600)}\n")
    for letter, positions in (("N", [301, 601]), ("Y", [601])):
        (tmp_path / "a").write_text(f">x\n{b[:300]}{letter}{b[301:]}\n")
        genomes = tmp_path / "a", tmp_path / "b"
        called = killick.call_variants(killick.compare(*genomes).alignments, *genomes)
        assert called["position_a"].to_pylist() == positions


def test_of_two_copies_in_b_the_better_gives_the_variants(aligned):
    a = random_bases(random.Random(2), 400)
    b = changed(a, 100, 150, 200) + changed(a, 300)
    called = killick.call_variants(*aligned(a, b, (0, 400, 0, 400, "400M"), (0, 400, 400, 800, "400M")))
    assert called["position_a"].to_pylist() == [301]


def test_the_command_equals_compare_and_refuses_what_it_cannot_use(run, test_data, tmp_path):
    a, b, out = test_data / "a.gb", test_data / "b.fa", tmp_path / "v.vcf"
    run("compare", a, b, "-o", tmp_path / "all", "--no-report")
    table = tmp_path / "all" / "alignments.parquet"
    assert "proteins changed" in run("call-variants", table, a, b, "-o", out).err
    assert out.read_bytes() == (tmp_path / "all" / "variants.vcf").read_bytes()
    assert run("call-variants", table, b, a, "-o", out).refused("swap")
    assert run("call-variants", test_data / "anchors.parquet", a, b, "-o", out).refused("chain-align")


def test_an_id_that_vcf_cannot_hold_is_refused_but_does_not_stop_compare(run, tmp_path):
    fasta = tmp_path / "a.fa"
    fasta.write_text(f">x,y\n{random_bases(random.Random(3), 2000)}\n")
    outcome = run("compare", fasta, fasta, "-o", tmp_path, "--no-report")
    assert outcome.status == 0 and "variants.vcf" in outcome.err and not (tmp_path / "variants.vcf").exists()
    assert run("call-variants", tmp_path / "alignments.parquet", fasta, fasta, "-o", "-").refused("x,y", "rename")
