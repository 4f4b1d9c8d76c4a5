"""From the files that `plot` and `report` are given to a scene."""

from collections.abc import Mapping
from typing import Any

from killick.genes.calling import pair_genes
from killick.genes.fates import gene_fates
from killick.genes.overlap import on_table
from killick.genomes.annotation import read_genes
from killick.genomes.genes import Genes
from killick.report.figures.scene import Scene, build_scene
from killick.report.gene_partners import Annotation
from killick.tables.bases import genomes_in
from killick.tables.files import load
from killick.tables.matches import Matches


def load_scene(files: Mapping[str, Any], **settings: Any) -> Scene:
    """Read a scene's files: the paths, or None, of `table`, `anchors`, `genes_a` and `genes_b`."""
    # The aligned bases are needed only to leave N out of a pair of genes' identity, and to read genes for their fates.
    table = load(files["table"], bases=bool(files["genes_a"] and files["genes_b"]))
    background = load(files["anchors"], bases=False) if files["anchors"] else None
    genes = {side: read_genes(path) for side in "ab" if (path := files[f"genes_{side}"])}
    if len(genes) == 2:
        annotation = paired_by_table(table, genes["a"], genes["b"])
    else:
        annotation = Annotation(
            {side: genes[side].on(getattr(table, side), f"genome {side.upper()}", True) for side in genes}
        )
    return build_scene(table, background=background, annotation=annotation, **settings)


def paired_by_table(table: Matches, genes_a: Genes, genes_b: Genes) -> Annotation:
    """Pair genes and tell their fates by what the table holds, without the genomes."""
    a, b = on_table(table, genes_a, genes_b, keep_strays=not table.a.is_measured)
    pairs = pair_genes(table, a, b)
    code_a, code_b = (
        genes.genetic_code or table.setting(f"genetic_code_{side}") or 1 for genes, side in ((a, "a"), (b, "b"))
    )
    return Annotation({"a": a, "b": b}, pairs, gene_fates(table, (a, b), pairs, genomes_in(table), (code_a, code_b)))
