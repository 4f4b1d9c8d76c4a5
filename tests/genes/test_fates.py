import random
from dataclasses import replace

import pytest
from Bio.Seq import Seq

import killick
from killick.genomes.genes import genes_of
from killick.genomes.genome import genome_of
from killick.report.figures.loading import paired_by_table
from killick.report.figures.scene import build_scene
from killick.report.page.tables import page_tables
from killick.tables.files import load
from tests.genes.cases import build_gene
from tests.reference.proteins import diverged, random_protein, spelt
from tests.reference.sequences import random_bases

# What is done to each gene's 603 bases in B, whether B still labels it, and its fate and damage.
CHANGES = {
    "kept": (lambda bases: bases, True, "ortholog", None),
    "unlabelled": (lambda bases: bases, False, "unannotated", None),
    "shorter_by_a_codon": (lambda bases: bases[:300] + bases[303:], False, "unannotated", None),
    "shifted": (lambda bases: bases[:300] + bases[301:], False, "disrupted", "frameshift"),
    "stopped": (lambda bases: bases[:150] + "TAA" + bases[153:], False, "disrupted", "stop"),
    "stopped_at_the_end": (lambda bases: bases[:594] + "TAA" + bases[597:], False, "unannotated", None),
    "stopped_but_labelled": (lambda bases: bases[:150] + "TAG" + bases[153:], True, "disrupted", "stop"),
    "jumped_into": (
        lambda x: x[:300] + random_bases(random.Random(1), 1200) + x[300:],
        False,
        "disrupted",
        "insertion",
    ),
    "halved": (lambda bases: bases[:300], False, "partial", None),
    "deleted": (lambda bases: "", False, "absent", None),
    "deleted_paralog": (lambda bases: "", False, "absent", None),
    "replaced": (lambda bases: random_bases(random.Random(2), len(bases)), False, "absent", None),
    "lost_copy": (lambda bases: "", False, "homolog", None),
}


def annotated(record, parts, is_reversed):
    """A genome of these names and bases in a row. Those with a name are genes."""
    bases, genes, total = "", [], sum(len(letters) for _, letters in parts)
    for name, letters in parts:
        start, end = len(bases), len(bases) + len(letters)
        if name:
            genes.append(
                build_gene(name, record, [(total - end, total - start, -1) if is_reversed else (start, end, 1)])
            )
        bases += letters
    genome = genome_of({record: str(Seq(bases).reverse_complement()) if is_reversed else bases})
    return replace(genome, genes=genes_of(record, genes, 11), declared_genetic_code=11)


def changed_pair(reverse_a, reverse_b):
    chance = random.Random(0)
    proteins = {name: random_protein(chance, 200) for name in CHANGES}
    proteins["deleted_paralog"] = diverged(chance, proteins["kept"], 0.5)
    spellings = {name: spelt(chance, protein + "*") for name, protein in proteins.items()}
    spellings["lost_copy"] = spellings["kept"]
    parts_a, parts_b = [], []
    for name, (change, is_labelled, _, _) in CHANGES.items():
        between = [("", random_bases(chance, 60)), (f"before_{name}", spelt(chance, random_protein(chance, 150) + "*"))]
        parts_a += [*between, (name, spellings[name])]
        parts_b += [*between, (name if is_labelled else "", change(spellings[name]))]
    end = ("", random_bases(chance, 500))
    return annotated("a", [*parts_a, end], reverse_a), annotated("b", [*parts_b, end], reverse_b)


@pytest.mark.parametrize(("reverse_a", "reverse_b"), [(False, False), (True, False), (False, True)])
@pytest.mark.parametrize("side", "ab")
def test_each_change_gives_its_fate_on_any_strand_and_side(side, reverse_a, reverse_b):
    whole, changed = changed_pair(reverse_a, reverse_b)
    rows = killick.compare(*((whole, changed) if side == "a" else (changed, whole))).fates.to_pylist()
    assert len(rows) == len(whole.genes) + len(changed.genes)
    own = {row["gene"]: row for row in rows if row["genome"] == side}
    assert {name: (own[name]["fate"], own[name]["damage"]) for name in CHANGES} == {
        name: tuple(expected) for name, (_, _, *expected) in CHANGES.items()
    }
    assert all(own[f"before_{name}"]["fate"] == "ortholog" for name in CHANGES)
    row = own["unlabelled"]
    assert (row["other_end"] - row["other_start"], row["other_strand"]) == (603, "-" if reverse_b else "+")


def test_the_headline_the_report_and_the_figure_use_the_fates():
    a, b = changed_pair(False, False)
    result = killick.compare(a, b)
    facts = result.summary["conservation"]["genes"]["a"]
    assert (facts["only_here"], facts["fates"]["disrupted"], facts["fates"]["unannotated"]) == (3, 4, 3)
    assert killick.call_fates(result.alignments, a, b).equals(result.fates)

    table = load(result.alignments)
    scene = build_scene(table, annotation=paired_by_table(table, a.genes, b.genes))
    listed = {each.key: {row[0] for row in each.rows} for each in page_tables(scene, 100)}
    assert listed["only-a"] == {"deleted", "deleted_paralog", "replaced"}
    assert {"unlabelled", "shifted", "stopped", "halved"} <= listed["changed-a"]
    assert scene.placed_genes("a").only_here.sum() == 3 and scene.shows_broken_genes


def test_an_intron_that_only_b_has_is_no_damage_if_the_genomes_have_introns():
    chance = random.Random(3)
    gene, flank, intron = (
        spelt(chance, random_protein(chance, 300) + "*"),
        random_bases(chance, 900),
        "GT" + "TAA" * 22 + "AG",
    )
    for other_exons, fate in (([(0, 300, 1), (400, 700, 1)], "unannotated"), ([(0, 600, 1)], "disrupted")):
        other = build_gene("other", "r", other_exons)
        genes = genes_of("a", [other, build_gene("gene", "r", [(900, 1803, 1)])])
        a = replace(genome_of({"r": flank + gene}), genes=genes)
        b = replace(genome_of({"r": flank + gene[:450] + intron + gene[450:]}), genes=genes_of("b", [other]))
        assert killick.compare(a, b, genetic_code=1).fates["fate"].to_pylist()[1] == fate


def test_the_tool_refuses_anchors_and_a_genome_without_genes(run, test_data):
    genomes = test_data / "a.gb", test_data / "b.fa"
    assert run("call-fates", test_data / "alignments.parquet", *genomes, "-o", "-").refused("b.fa has no genes")
    assert run("call-fates", test_data / "anchors.parquet", *genomes, "-o", "-").refused("alignment")
