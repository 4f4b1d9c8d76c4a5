"""find-segments: gap-free stretches that score too well for chance, as DNA and, where DNA fails, as protein."""

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from killick.anchors.segments.search import Found, pieces_of, search_pieces
from killick.anchors.segments.seeds import plan_search
from killick.coding import _scans
from killick.core.limits import require_choice
from killick.genomes.genome import MARGIN, UNKNOWN, Codes
from killick.genomes.reading import GenomeLike, as_genome
from killick.genomes.texts import STOP
from killick.scoring.settings import SEARCHES, SEGMENT_EVALUE, checked_evalue, given_code
from killick.scoring.space import GenomePair, Side, Space
from killick.tables.arrow import to_arrow
from killick.tables.intervals import Intervals
from killick.tables.matches import Matches, Step, build_matches

_CLOSE_IDENTITY = 0.72
_SHORTEST_REPEAT = 30


def find_segments(
    a: GenomeLike,
    b: GenomeLike,
    *,
    search: str = "auto",
    max_evalue: float = SEGMENT_EVALUE,
    genetic_code: int | str = "auto",
    mask_lowercase: bool = False,
    threads: int = 1,
) -> pa.Table:
    """Anchors for any distance: `search` is "dna", "translated", or "auto" for DNA and then protein in what is left."""
    require_choice("--search", search, SEARCHES)
    max_evalue, code = checked_evalue(max_evalue), given_code(genetic_code)
    pair = GenomePair(as_genome(a, mask_lowercase), as_genome(b, mask_lowercase), (code, code), threads)
    return to_arrow(segments_of(pair, search, max_evalue))


def segments_of(pair: GenomePair, search: str = "auto", max_evalue: float = SEGMENT_EVALUE) -> Matches:
    found: list[Matches] = []
    findings: dict[str, Any] = {}
    dna = None
    if search != "translated":
        dna = _search_dna(pair.dna, max_evalue, pair.threads)
        found.append(dna.found.rows)
        findings = {"dna": dna.found.findings, "repeat_share": dna.repeat_share, "close_share": dna.close_share}
    if search != "dna":
        protein = _search_protein(pair.protein, dna, max_evalue, pair.threads)
        found.append(protein.rows)
        findings["translated"] = protein.findings
        findings["genetic_code_a"], findings["genetic_code_b"] = pair.genetic_codes
    code = pair.given_codes[0] or "auto"
    options = {"search": search, "max_evalue": max_evalue, "genetic_code": code, "mask_lowercase": pair.is_masked}
    columns = {name: np.concatenate([rows[name] for rows in found]) for name in found[0].columns}
    step = Step("find-segments", options, findings)
    return build_matches("anchors", pair.a.catalog, pair.b.catalog, columns, (step,))


class _DnaSearch(NamedTuple):
    """`settled` marks, in each genome's codes, what is close DNA or a high-copy repeat, and so needs no translating."""

    found: Found
    settled: tuple[NDArray[np.bool_], NDArray[np.bool_]]
    close_share: float
    repeat_share: float


def _search_dna(space: Space, max_evalue: float, threads: int) -> _DnaSearch:
    # The search hides high-copy repeats in these copies.
    hidden_a, hidden_b = space.a.plain[: space.a.text.stride].copy(), space.b.plain.copy()
    plan = plan_search(space, _known(hidden_a), _known(hidden_b))
    found = search_pieces(space, (pieces_of(hidden_a), pieces_of(hidden_b)), plan, None, max_evalue, threads)
    hidden_b = hidden_b[: space.b.text.stride]
    rows = found.certain
    close = rows.take(rows["mismatches"] <= (1 - _CLOSE_IDENTITY) * (rows["end_a"] - rows["start_a"]))
    settled = _settled(space.a, hidden_a, close, "a"), _settled(space.b, hidden_b, close, "b")
    known, seeded = (
        _known(space.a.text.genome.codes) + _known(space.b.text.genome.codes),
        _known(hidden_a) + _known(hidden_b),
    )
    return _DnaSearch(found, settled, _share(close), round(1 - seeded / known, 4) if known else 0.0)


def _known(bases: Codes) -> int:
    return int(np.count_nonzero(bases < UNKNOWN))


def _settled(side: Side, hidden: Codes, close: Matches, name: str) -> NDArray[np.bool_]:
    settled = np.zeros(len(hidden), np.uint8)
    is_repeat = (hidden != side.plain[: len(hidden)]).view(np.uint8)
    _scans.fill_stretches(settled, *_scans.runs_between(is_repeat, np.array([1, 0], np.uint8), _SHORTEST_REPEAT), 1)
    origin = side.text.genome.starts[close[f"seq_{name}"]]
    starts, ends = (np.sort(origin + close[f"{edge}_{name}"]) for edge in ("start", "end"))
    _scans.fill_stretches(settled, starts, ends, 1)
    return settled.view(bool)


def _share(rows: Matches) -> float:
    """How much of the smaller genome the rows cover."""
    side, size = min((("a", rows.a.total_length), ("b", rows.b.total_length)), key=lambda genome: genome[1])
    return round(Intervals.of(rows[f"seq_{side}"], rows[f"start_{side}"], rows[f"end_{side}"]).size / max(size, 1), 4)


def _search_protein(space: Space, dna: _DnaSearch | None, max_evalue: float, threads: int) -> Found:
    settled_a, settled_b = dna.settled if dna else (None, None)
    seedable_a, seedable_b = _seedable(space.a, settled_a), _seedable(space.b, settled_b)
    sides = ((space.a, seedable_a), (space.b, seedable_b))
    sizes = [int(np.count_nonzero(side.plain[seedable] < STOP)) for side, seedable in sides]
    plan = plan_search(space, sizes[0], sizes[1], dna.close_share if dna else 0.0)
    pieces = pieces_of(space.a.plain, seedable_a), pieces_of(space.b.plain, seedable_b)
    return search_pieces(space, pieces, plan, dna.found.certain if dna else None, max_evalue, threads)


def _seedable(side: Side, settled: NDArray[np.bool_] | None) -> NDArray[np.bool_]:
    """The likely genes with their stops, less the codons whose first base is settled."""
    assert side.genes is not None
    seedable = np.zeros(len(side.plain), bool)
    _scans.fill_stretches(seedable.view(np.uint8), side.genes.starts, side.genes.ends + 1, 1)
    if settled is not None:
        parts = seedable.reshape(6, -1)[:, MARGIN:-MARGIN]
        for phase in range(3):
            is_open = ~settled[phase::3][: parts.shape[1]]
            parts[phase] &= is_open
            parts[phase + 3] &= is_open[::-1]
    return seedable
