"""Which genes come together, and what is said of those that seem to be missing."""

from collections import defaultdict

import pytest

import killick
from tests.reference.clade import Clade


def compared(files, **options):
    genomes, genes = zip(*files, strict=True)
    return killick.compare_many(genomes, genes=genes, **options)


def families_of(result):
    """Each family as its set of (genome, gene)."""
    members = defaultdict(set)
    for row in result.families.to_pylist():
        members[row["family"]].add((row["genome"], row["gene"]))
    return {frozenset(each) for each in members.values()}


def by_gene_name(result, name_of=lambda gene: gene):
    members = defaultdict(set)
    for row in result.families.to_pylist():
        members[name_of(row["gene"])].add((row["genome"], row["gene"]))
    return {frozenset(each) for each in members.values()}


@pytest.mark.parametrize("seed", range(3))
def test_old_paralogs_stay_apart_and_young_copies_together(tmp_path, seed):
    clade = Clade(seed)
    clade.proteins["paralog"] = clade.changed(clade.proteins["g3"], 0.4)
    files = []
    for number in range(5):
        genes = clade.genes(0.15)
        genes["g7-copy" if number < 2 else f"own{number}"] = (
            genes["g7"] if number < 2 else clade.gene(clade.protein(200))
        )
        if number == 4:
            del genes["g3"]
        files.append(clade.save(tmp_path, f"s{number}", genes, reverse=number == 1))
    result = compared(files)
    assert families_of(result) == by_gene_name(result, lambda gene: gene.removesuffix("-copy"))
    kinds = {row["gene"]: row["kind"] for row in result.families.to_pylist()}
    assert (kinds["g0"], kinds["g3"], kinds["own2"]) == ("core", "shell", "unique")


def test_genes_too_far_apart_for_a_pair_are_linked_through_others(tmp_path):
    clade = Clade(1)
    files, drifting = [], clade.proteins["g5"]
    for number in range(7):
        files.append(clade.save(tmp_path, f"s{number}", clade.genes() | {"g5": clade.gene(drifting)}))
        drifting = clade.changed(drifting, 0.5)
    ends = compared([files[0], files[-1]])
    assert frozenset({("s0", "g5")}) in families_of(ends)
    result = compared(files)
    assert families_of(result) == by_gene_name(result)


@pytest.mark.parametrize(("most_unseeded", "least_found"), [(10**9, 27), (0, 24)])
def test_a_profile_finds_most_remote_relatives_even_out_of_line(tmp_path, monkeypatch, most_unseeded, least_found):
    monkeypatch.setattr("killick.genes.families.remote._MOST_UNSEEDED", most_unseeded)
    clade = Clade(7, count=30)
    files = [clade.save(tmp_path, f"s{number}", clade.genes(0.25)) for number in range(10)]
    names = clade.rng.sample(list(clade.proteins), 30)
    genes = {name: clade.gene(clade.drifted(clade.proteins[name], 2)) for name in names}
    result = compared([*files, clade.save(tmp_path, "remote", genes)])
    assert result.summary["families"]["core"] >= least_found
    assert all(len({gene for _, gene in family}) == 1 for family in families_of(result))


def test_a_run_of_acidic_residues_makes_no_family(tmp_path):
    clade = Clade(4, count=12)
    acidic, files = clade.protein(40) + clade.protein(60, "EEEDDK") + clade.protein(60), []
    for number in range(6):
        genes = clade.genes(0.25) | {"g6": clade.gene(clade.changed(acidic, 0.25))}
        files.append(clade.save(tmp_path, f"s{number}", genes))
    genes = {"stranger": clade.gene(clade.protein(20) + clade.protein(60, "EEEDDK") + clade.protein(15))}
    genes |= clade.genes(0.25)
    del genes["g6"]
    assert frozenset({("other", "stranger")}) in families_of(compared([*files, clade.save(tmp_path, "other", genes)]))


def test_plain_proteins_are_joined_by_place_and_composition(tmp_path):
    clade = Clade(2)
    files = []
    for number, residues in enumerate(["RRRSY", "RRRSY", "RRSSY", "PPEEK"]):
        files.append(
            clade.save(tmp_path, f"s{number}", clade.genes() | {"g8": clade.gene(clade.protein(60, residues))})
        )
    found = families_of(compared(files))
    assert {frozenset({("s0", "g8"), ("s1", "g8"), ("s2", "g8")}), frozenset({("s3", "g8")})} <= found


def test_an_unrelated_genome_joins_no_family(tmp_path):
    clade, stranger = Clade(3), Clade(4, count=40)
    files = [clade.save(tmp_path, f"s{number}", clade.genes(0.3)) for number in range(4)]
    result = compared([*files, stranger.save(tmp_path, "stranger", stranger.genes())])
    assert all(len(family) == 1 for family in families_of(result) if "stranger" in dict(family))
    assert "stranger" not in result.fates["genome"].to_pylist()
    assert result.summary["families"] == {"core": 0, "shell": 16, "unique": 40}


@pytest.mark.parametrize("reverse", [False, True])
def test_absent_is_told_from_unannotated_disrupted_partial_and_not_searched(tmp_path, reverse):
    clade = Clade(5)
    repeat = {"repeat": "ATG" + "CAGGAACCA" * 60 + "TAA"}
    files = [clade.save(tmp_path, f"s{number}", clade.genes() | (repeat if number == 0 else {})) for number in range(3)]
    genes = clade.genes()
    genes["g2"] = genes["g2"][:200] + genes["g2"][201:]
    genes["g3"] = genes["g3"][:180] + "TAA" + genes["g3"][183:]
    genes["g4"] = genes["g4"][:210]
    del genes["g5"]
    files.append(clade.save(tmp_path, "damaged", genes, ("g1", "g2", "g3", "g4"), reverse))
    result = compared(files)
    rows = result.families.to_pylist()
    name_of = {row["family"]: row["gene"] for row in rows}
    fates = {
        name_of[row["family"]]: (row["fate"], row["damage"])
        for row in result.fates.to_pylist()
        if row["genome"] == "damaged"
    }
    assert fates == {
        "g1": ("unannotated", None),
        "g2": ("disrupted", "frameshift"),
        "g3": ("disrupted", "stop"),
        "g4": ("partial", None),
        "repeat": ("not_searched", None),
    }
    kinds = {row["gene"]: row["kind"] for row in rows}
    assert (kinds["g1"], kinds["g2"]) == ("core", "shell")


def test_nothing_depends_on_the_order_the_threads_or_the_jobs(tmp_path):
    clade = Clade(6)
    files = [clade.save(tmp_path, f"s{number}", clade.genes(0.1 * number), [f"g{number}"]) for number in range(5)]
    genomes, genes = zip(*files, strict=True)
    shares = [killick.pair_genomes(a, genomes, genes_a=genes_a, genes_b=genes, share=True) for a, genes_a in files]
    expected = compared(files)
    for result in (compared(files[::-1], threads=2), killick.call_families(genomes, genes=genes, pairs=shares)):
        assert (result.families, result.fates, result.pairs) == (expected.families, expected.fates, expected.pairs)
        assert result.tree == expected.tree
    with pytest.raises(killick.DataError, match=r"No file of --pairs has 's\d' with 's\d'"):
        killick.call_families(genomes, genes=genes, pairs=shares[:1])


def test_the_measures_are_those_of_compare(test_data):
    a, b = test_data / "a.gb", test_data / "b.gb"
    (row,) = killick.compare_many([a, b]).pairs.to_pylist()
    full = killick.compare(*((a, b) if row["genome_a"] == "a" else (b, a))).summary["similarity"]
    for key in ("ani", "aligned_a", "aligned_b", "intergenomic", "aai", "pocp"):
        assert row[key] == pytest.approx(full[key], abs=0.002)
    assert row["shared_genes"] == 30
