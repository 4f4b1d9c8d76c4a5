"""Counting the variants that pass the filters: by kind, by effect, and by the gene that they hit."""

from collections import Counter
from typing import Any

import numpy as np

from killick.genomes.genes import Genes
from killick.tables.matches import Column
from killick.variants.effects import EFFECTS, Hits
from killick.variants.finding import Variants

KINDS = ("substitutions", "insertions", "deletions", "complex")
# The effects that probably cost a protein its function, and all those that change it.
DISRUPTING = EFFECTS[: EFFECTS.index("inframe_insertion")]
PROTEIN_CHANGING = EFFECTS[: EFFECTS.index("coding_sequence")]


class VariantCounts:
    """`by_gene` has a row for each gene of A and a column for each of the EFFECTS."""

    def __init__(self, genes: Genes | None) -> None:
        self.genes = genes
        self.by_gene = np.zeros((len(genes or ()), len(EFFECTS)), np.int64)
        self._by_kind: Counter[str] = Counter()
        self._by_effect = np.zeros(len(EFFECTS), np.int64)

    def add(self, variants: Variants, hits: Hits) -> None:
        passed = variants.rows["filters"] == 0
        old, new = variants.rows["old_length"][passed], variants.rows["new_length"][passed]
        masks = old == new, old == 0, new == 0, (old != new) & (old > 0) & (new > 0)
        self._by_kind.update({kind: int(mask.sum()) for kind, mask in zip(KINDS, masks, strict=True)})
        self._by_kind["filtered"] += len(passed) - len(old)

        variant, gene, effect, _ = hits.rows[passed[hits.rows[:, 0]]].T
        np.add.at(self.by_gene.reshape(-1), gene * len(EFFECTS) + effect, 1)
        gravest = np.minimum.reduceat(effect, np.flatnonzero(np.diff(variant, prepend=-1)))
        self._by_effect += np.bincount(gravest, minlength=len(EFFECTS))

    def by_gene_with(self, effects: tuple[str, ...]) -> Column:
        """Each gene's number of variants with one of these effects."""
        counts: Column = self.by_gene[:, [EFFECTS.index(effect) for effect in effects]].sum(axis=1)
        return counts

    def facts(self) -> dict[str, Any]:
        """The counts as plain JSON values. A variant in several genes counts once, under its gravest effect."""
        has_genes = self.genes is not None
        return {
            "total": sum(self._by_kind[kind] for kind in KINDS),
            **{kind: self._by_kind[kind] for kind in (*KINDS, "filtered")},
            "effects": dict(zip(EFFECTS, self._by_effect.tolist(), strict=True)) if has_genes else None,
            "genes_changed": int(np.count_nonzero(self.by_gene_with(PROTEIN_CHANGING))) if has_genes else None,
            "genes_disrupted": int(np.count_nonzero(self.by_gene_with(DISRUPTING))) if has_genes else None,
        }
