"""From the files that `plot` and `report` are given to a scene."""

from collections.abc import Mapping
from typing import Any

from killick.genes.calling import pair_genes
from killick.genomes.annotation import read_genes
from killick.report.figures.scene import Scene, build_scene
from killick.report.gene_partners import annotation_of
from killick.tables.files import load


def load_scene(files: Mapping[str, Any], **settings: Any) -> Scene:
    """Read a scene's files: the paths, or None, of `table`, `anchors`, `genes_a` and `genes_b`."""
    # The aligned bases are needed only to leave N out of the identity of a pair of genes.
    table = load(files["table"], bases=bool(files["genes_a"] and files["genes_b"]))
    background = load(files["anchors"], bases=False) if files["anchors"] else None
    genes = {side: read_genes(path) for side in "ab" if (path := files[f"genes_{side}"])}
    pairs = pair_genes(table, genes["a"], genes["b"]) if len(genes) == 2 else None
    if pairs is None:
        genes = {side: genes[side].on(getattr(table, side), f"genome {side.upper()}", True) for side in genes}
    annotation = annotation_of(genes.get("a"), genes.get("b"), pairs)
    return build_scene(table, background=background, annotation=annotation, **settings)
