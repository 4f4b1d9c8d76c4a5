"""find-segments: gap-free stretches that score too well for chance, as DNA and, where DNA fails, as protein."""

from typing import Any

from killick.anchors.segments.dna import search_dna
from killick.anchors.segments.found import together
from killick.anchors.segments.known import KnownAnchors
from killick.anchors.segments.plans import is_nearly_all
from killick.anchors.segments.protein import search_protein, without_search
from killick.repeats.unknown import lower_case
from killick.scoring.options import effort_of
from killick.scoring.parameters import DNA
from killick.scoring.space import GenomePair
from killick.tables.matches import Matches, Step, build_matches


def segments_of(
    pair: GenomePair, search: str, max_evalue: float, sensitivity: str, known: KnownAnchors | None = None
) -> Matches:
    """Search as DNA, as protein, or both. Given `known` anchors, the work goes to what their genes leave."""
    effort = effort_of(sensitivity)
    found: list[Matches] = []
    findings: dict[str, Any] = {}
    dna = None
    if search != "translated":
        most_share = _share_for_spaced_seeds(pair) if search != "dna" and not known else 1.0
        dna = search_dna(pair, max_evalue, effort, effort * (known.dna_effort if known else 1), most_share)
        found.append(dna.anchors)
        smaller = int(pair.b.size < pair.a.size)
        close_share = dna.close[smaller].size / max((pair.a, pair.b)[smaller].size, 1)
        repeat_share = sum(genome.tandems.size for genome in pair.prepared) / max(pair.a.size + pair.b.size, 1)
        findings = {"dna": dna.findings, "repeat_share": round(repeat_share, 4), "close_share": round(close_share, 4)}
    if search != "dna":
        if dna and is_nearly_all(dna.close, (pair.a, pair.b), effort):
            protein = without_search(dna, known)
        else:
            protein = search_protein(pair, dna, known, max_evalue, effort)
        found.append(protein.anchors)
        findings["translated"] = protein.findings
        findings["genetic_code_a"], findings["genetic_code_b"] = pair.genetic_codes
    if known:
        findings["searched_as_genes"] = round(known.searched_share, 4)
    options = {
        "search": search,
        "max_evalue": max_evalue,
        "genetic_code": pair.given_codes[0] or "auto",
        "mask_lowercase": pair.is_masked,
        "sensitivity": sensitivity,
    }
    masked_a, masked_b = (genome.satellites | lower_case(genome.genome) for genome in pair.prepared)
    steps = (Step("find-segments", options, findings),)
    return build_matches(
        "anchors", pair.a.catalog, pair.b.catalog, together(found).columns, steps, (masked_a, masked_b)
    )


def _share_for_spaced_seeds(pair: GenomePair) -> float:
    return DNA.effort_among_genes if min(pair.coding_shares) >= DNA.mostly_coding else 1.0
