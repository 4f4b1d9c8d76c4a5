"""From the files that `plot` and `report` are given to a scene."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from killick.genes.calling import pair_genes
from killick.genes.fates import gene_fates
from killick.genes.overlap import on_table
from killick.genomes.annotation import read_genes
from killick.genomes.genes import Genes
from killick.report.differences import Differences
from killick.report.figures.scene import Scene, build_scene
from killick.report.gene_partners import Annotation
from killick.tables.bases import genomes_in
from killick.tables.files import load
from killick.tables.matches import Matches

_ONLY_IN_COMPARE = "It needs the genomes: run 'killick similarity', or 'killick compare'."


def load_scene(files: Mapping[str, Any], with_differences: bool = False, **settings: Any) -> Scene:
    """Read a scene's files: the paths, or None, of `table`, `anchors`, `genes_a` and `genes_b`."""
    # A picture needs the aligned bases only to tell what became of genes.
    table = load(files["table"], bases=with_differences or bool(files["genes_a"] and files["genes_b"]))
    background = load(files["anchors"], bases=False) if files["anchors"] else None
    genes = {side: read_genes(path) for side in "ab" if (path := files[f"genes_{side}"])}
    if len(genes) == 2:
        annotation = paired_by_table(table, genes["a"], genes["b"])
    else:
        annotation = Annotation(
            {side: genes[side].on(getattr(table, side), f"genome {side.upper()}", True) for side in genes}
        )
    differences = _differences_in(table, annotation.genes.get("a")) if with_differences else None
    return build_scene(table, background=background, annotation=annotation, differences=differences, **settings)


def _differences_in(table: Matches, genes_a: Genes | None) -> Differences | None:
    """How the genomes differ, as far as a table's own bases show."""
    if "cigar" not in table or not (genomes := genomes_in(table)):
        return None
    code = table.setting("genetic_code_a") or 1
    if genes_a:
        code = genes_a.genetic_code or code
        genes_a = replace(genes_a, genes=[gene for gene in genes_a.genes if gene.record in table.a.numbers])
    return Differences(table, (replace(genomes[0], genes=genes_a), genomes[1]), _ONLY_IN_COMPARE, False, code)


def paired_by_table(table: Matches, genes_a: Genes, genes_b: Genes) -> Annotation:
    """Pair genes and tell their fates by what the table holds, without the genomes."""
    a, b = on_table(table, genes_a, genes_b, keep_strays=not table.a.is_measured)
    pairs = pair_genes(table, a, b)
    code_a, code_b = (
        genes.genetic_code or table.setting(f"genetic_code_{side}") or 1 for genes, side in ((a, "a"), (b, "b"))
    )
    return Annotation({"a": a, "b": b}, pairs, gene_fates(table, (a, b), pairs, genomes_in(table), (code_a, code_b)))
