"""The headline facts of a comparison, which summary.json, `show` and the report all state."""

from collections import Counter
from typing import Any

import numpy as np

from killick.genes.pairs import ABSENT, FATES, GIVEN, NOT_SEARCHED, ORTHOLOG
from killick.genomes.catalog import Catalog
from killick.report.gene_partners import Annotation
from killick.synteny.gene_order import arrangement
from killick.synteny.one_to_one import mean_spans, one_to_one
from killick.tables.intervals import Intervals
from killick.tables.matches import Column, Matches
from killick.tables.measures import covered, knows_identity
from killick.tables.not_searched import not_searched
from killick.tables.order import dense_numbers


def conservation(matches: Matches, annotation: Annotation | None = None) -> dict[str, Any]:
    """Work out the headline facts, as plain JSON values. None stands for what cannot be known from this table.

    A base is conserved when any kept row covers it, primary or secondary. Identity and order are measured on the rows
    that pair places one to one, so that the many pairings among a repeat's copies do not outvote the rest.
    """
    kept = matches.kept()
    best = one_to_one(kept)
    has_identity = len(best) and knows_identity(kept)
    return {
        "measured_on": "alignments" if "cigar" in kept else "anchors",
        "regions": int(dense_numbers(kept["cluster"]).max(initial=-1)) + 1 if "cluster" in kept else len(kept),
        "a": _genome_facts(kept, "a"),
        "b": _genome_facts(kept, "b"),
        "identity": float(np.average(best["identity"], weights=mean_spans(best))) if has_identity else None,
        "identity_of": "residues" if "identity" not in kept and kept["frame"].any() else "bases",
        "arrangement": arrangement(best),
        "genes": _gene_facts(annotation) if annotation and annotation.pairs is not None else None,
    }


def _genome_facts(kept: Matches, side: str) -> dict[str, Any]:
    """Divide a genome's known bases into the conserved, the not searched, and those found in it only."""
    catalog: Catalog = getattr(kept, side)
    unknown = catalog.unknown_bases
    known = catalog.lengths if unknown is None else catalog.lengths - unknown
    # A row may pass over a few unknown bases, and the catalog has only their number.
    conserved = np.minimum(_bases_by_record(covered(kept, side), catalog), known)
    skipped = np.minimum(_bases_by_record(not_searched(kept, side), catalog), known - conserved)
    known_bases, conserved_bases, skipped_bases = int(known.sum()), int(conserved.sum()), int(skipped.sum())
    # A PAF tells nothing of the records that have no match.
    is_whole = catalog.checksums is not None and all(catalog.checksums) and catalog.total_length > 0
    return {
        "length": catalog.total_length if is_whole else None,
        "records": len(catalog) if is_whole else None,
        "matched_records": int(np.count_nonzero(np.bincount(kept[f"seq_{side}"]))),
        "conserved_bases": conserved_bases,
        "conserved_share": conserved_bases / max(known_bases, 1) if is_whole else None,
        "not_searched_bases": skipped_bases,
        "not_searched_share": skipped_bases / max(known_bases, 1) if is_whole else None,
        "only_here_bases": known_bases - conserved_bases - skipped_bases if is_whole else None,
        "unknown_bases": int(unknown.sum()) if is_whole and unknown is not None else None,
    }


def _bases_by_record(bases: Intervals, catalog: Catalog) -> Column:
    return np.bincount(bases.record, bases.lengths, len(catalog)).astype(np.int64)


def _gene_facts(annotation: Annotation) -> dict[str, Any]:
    pairs = annotation.pairs or ()
    orthologs = sum(pair.relation == ORTHOLOG for pair in pairs)
    facts: dict[str, Any] = {"pairs": len(pairs), "ortholog_pairs": orthologs}
    facts["by_proteins"] = any(pair.bit_score is not None for pair in pairs)
    for side, genes in annotation.genes.items():
        paired = {(pair.gene_a, pair.seq_a) if side == "a" else (pair.gene_b, pair.seq_b) for pair in pairs}
        counts = Counter(row.fate for row in annotation.fates_of(side))
        facts[side] = {
            "genes": len(genes),
            "origin": annotation.origins.get(side, GIVEN),
            "with_ortholog": orthologs,
            "unpaired": sum((gene.name, gene.record) not in paired for gene in genes.genes),
            "only_here": counts[ABSENT],
            "not_searched": counts[NOT_SEARCHED],
            "fates": {fate: counts[fate] for fate in FATES},
        }
    return facts
