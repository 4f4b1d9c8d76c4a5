"""The headline facts of a comparison, which summary.json, `show` and the report all state."""

from typing import Any

import numpy as np

from killick.genes.pairs import ORTHOLOG
from killick.genomes.catalog import Catalog
from killick.report.gene_partners import UNPAIRED, WITH_ORTHOLOG, Annotation
from killick.synteny.gene_order import arrangement
from killick.synteny.one_to_one import one_to_one
from killick.tables.intervals import Intervals
from killick.tables.matches import Matches
from killick.tables.measures import identities, knows_identity, spans
from killick.tables.order import dense_numbers


def conservation(matches: Matches, annotation: Annotation | None = None) -> dict[str, Any]:
    """Work out the headline facts, as plain JSON values. None stands for what cannot be known from this table.

    A base is conserved when a kept row covers it. Identity is the mean, weighted by length, over the rows that pair
    places one to one, so that the many pairings among a repeat's copies do not outvote the rest.
    """
    kept = matches.kept()
    best = kept.take(one_to_one(kept))
    has_identity = len(kept) and knows_identity(kept)
    return {
        "measured_on": "alignments" if "cigar" in kept else "anchors",
        "regions": int(dense_numbers(kept["cluster"]).max(initial=-1)) + 1 if "cluster" in kept else len(kept),
        "a": _genome_facts(kept, "a"),
        "b": _genome_facts(kept, "b"),
        "identity": float(np.average(identities(best), weights=spans(best, "a"))) if has_identity else None,
        "identity_of": "residues" if "identity" not in kept and kept["frame"].any() else "bases",
        "arrangement": arrangement(best),
        "genes": _gene_facts(annotation) if annotation and annotation.pairs is not None else None,
    }


def _genome_facts(kept: Matches, side: str) -> dict[str, Any]:
    catalog: Catalog = getattr(kept, side)
    conserved = Intervals.of(kept[f"seq_{side}"], kept[f"start_{side}"], kept[f"end_{side}"]).size
    # A PAF tells nothing of the records that have no match.
    is_whole = catalog.checksums is not None and all(catalog.checksums) and catalog.total_length > 0
    return {
        "length": catalog.total_length if is_whole else None,
        "records": len(catalog) if is_whole else None,
        "matched_records": int(np.count_nonzero(np.bincount(kept[f"seq_{side}"]))),
        "conserved_bases": conserved,
        "conserved_share": conserved / catalog.total_length if is_whole else None,
    }


def _gene_facts(annotation: Annotation) -> dict[str, Any]:
    relations = [pair.relation for pair in annotation.pairs or ()]
    facts: dict[str, Any] = {"pairs": len(relations), "ortholog_pairs": relations.count(ORTHOLOG)}
    for side in annotation.genes:
        status = annotation.status(side)
        facts[side] = {
            "genes": len(status),
            "with_ortholog": int((status == WITH_ORTHOLOG).sum()),
            "unpaired": int((status == UNPAIRED).sum()),
        }
    return facts
