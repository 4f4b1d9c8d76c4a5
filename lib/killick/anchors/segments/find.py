"""find-segments: gap-free stretches that score too well for chance, as DNA and, where DNA fails, as protein."""

from typing import Any

import pyarrow as pa

from killick.anchors.finder_options import memory_bytes
from killick.anchors.segments.dna import search_dna
from killick.anchors.segments.found import together
from killick.anchors.segments.protein import search_protein
from killick.core.limits import require_choice
from killick.genomes.reading import GenomeLike, as_genome
from killick.repeats.unknown import lower_case
from killick.scoring.options import SEARCHES, SEGMENT_EVALUE, checked_evalue, effort_of, given_code
from killick.scoring.space import GenomePair
from killick.tables.arrow import to_arrow
from killick.tables.matches import Matches, Step, build_matches


def find_segments(
    a: GenomeLike,
    b: GenomeLike,
    *,
    search: str = "auto",
    max_evalue: float = SEGMENT_EVALUE,
    genetic_code: int | str = "auto",
    mask_lowercase: bool = False,
    sensitivity: str = "default",
    max_memory: int | None = None,
    threads: int = 1,
) -> pa.Table:
    """Find anchors at any distance: `search` is "dna", "translated", or "auto" for DNA and then protein in the rest."""
    require_choice("--search", search, SEARCHES)
    effort_of(sensitivity)
    max_evalue, code, memory = checked_evalue(max_evalue), given_code(genetic_code), memory_bytes(max_memory)
    pair = GenomePair(as_genome(a, mask_lowercase), as_genome(b, mask_lowercase), (code, code), threads, memory)
    return to_arrow(segments_of(pair, search, max_evalue, sensitivity))


def segments_of(pair: GenomePair, search: str, max_evalue: float, sensitivity: str) -> Matches:
    effort = effort_of(sensitivity)
    found: list[Matches] = []
    findings: dict[str, Any] = {}
    dna = None
    if search != "translated":
        dna = search_dna(pair, max_evalue, effort)
        found.append(dna.anchors)
        smaller = int(pair.b.size < pair.a.size)
        close_share = dna.close[smaller].size / max((pair.a, pair.b)[smaller].size, 1)
        repeat_share = sum(genome.tandems.size for genome in pair.prepared) / max(pair.a.size + pair.b.size, 1)
        findings = {"dna": dna.findings, "repeat_share": round(repeat_share, 4), "close_share": round(close_share, 4)}
    if search != "dna":
        protein = search_protein(pair, dna, max_evalue, effort)
        found.append(protein.anchors)
        findings["translated"] = protein.findings
        findings["genetic_code_a"], findings["genetic_code_b"] = pair.genetic_codes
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
