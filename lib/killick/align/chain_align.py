"""chain-align: anchors in, significant gapped alignments out, no pair of bases aligned twice."""

from typing import Any

import numpy as np
import pyarrow as pa

from killick.align._paths import Footprint
from killick.align.exons import with_flanking_exons
from killick.align.extension import add_to_footprint, extend_anchors
from killick.align.gap_search import gap_search_maker
from killick.align.paths import Paths, end_to_end
from killick.align.polishing import polished
from killick.align.primary import with_primary
from killick.align.rows import alignment_columns
from killick.align.seeds import anchors_of, gap_free_rows, identical_paths, is_identical_record
from killick.align.significance import (
    certain_places,
    significant,
    with_search_spaces,
    without_crumbs,
    without_faint_claims,
)
from killick.align.strays import without_needless_strays
from killick.align.trimming import without_assembly_gaps, without_overlaps
from killick.core.heap import release_freed
from killick.genomes.reading import GenomeLike, as_genome
from killick.repeats.unknown import lower_case
from killick.scoring.options import ALIGNMENT_EVALUE, checked_evalue, effort_of, given_code
from killick.scoring.parameters import DNA
from killick.scoring.space import GenomePair, Space
from killick.tables.arrow import to_arrow
from killick.tables.bases import with_bases
from killick.tables.binding import bind
from killick.tables.files import TableLike, load
from killick.tables.gaps import hides_gaps
from killick.tables.matches import Column, Matches, Step, build_matches
from killick.tables.measures import is_mostly_translated
from killick.tables.order import sort_columns


def chain_align(
    table: TableLike,
    a: GenomeLike,
    b: GenomeLike,
    *,
    max_evalue: float = ALIGNMENT_EVALUE,
    genetic_code: int | str = "auto",
    mask_lowercase: bool = False,
    sensitivity: str = "default",
    no_bases: bool = False,
    threads: int = 1,
) -> pa.Table:
    """Align the kept rows of any table: translated ones as protein, by default in the code that found them."""
    alignments, pair = align_table(table, a, b, max_evalue, genetic_code, mask_lowercase, sensitivity, threads)
    return to_arrow(alignments if no_bases else with_bases(alignments, pair.a, pair.b))


def align_table(
    table: TableLike,
    a: GenomeLike,
    b: GenomeLike,
    max_evalue: float,
    genetic_code: int | str,
    mask_lowercase: bool,
    sensitivity: str,
    threads: int,
) -> tuple[Matches, GenomePair]:
    """The alignments without their bases, and the genomes that those can be spelt from."""
    effort_of(sensitivity)
    max_evalue, code = checked_evalue(max_evalue), given_code(genetic_code)
    rows = load(table, bases=False)
    if hides_gaps(rows):
        # Without aligning, minimap2 calls an inversion secondary because a longer chain spans it.
        rows = rows.with_columns(primary=np.ones(len(rows), bool))
    codes = (code or _recorded_code(rows, "a"), code or _recorded_code(rows, "b"))
    pair = GenomePair(as_genome(a, mask_lowercase), as_genome(b, mask_lowercase), codes, threads)
    return align_chains(bind(rows, pair.a, pair.b), pair, max_evalue, sensitivity), pair


def align_chains(table: Matches, pair: GenomePair, max_evalue: float, sensitivity: str) -> Matches:
    release_freed(pair.a.size)
    rows, threads = gap_free_rows(table), pair.threads
    groups = _significant_paths(rows, pair, max_evalue, effort_of(sensitivity))
    anchor_count, has_translated, size = len(rows), rows["frame"].any(), pair.a.size
    # Each step lets go of what the last one made: for mammals, one copy of the paths is gigabytes.
    del rows
    table = table.thinned(0)
    release_freed(size)
    groups[0] = polished(groups[0], threads)
    groups = [_without_gaps(paths, pair) for paths in groups]
    release_freed(size)
    groups = with_primary(groups, threads)
    release_freed(size)
    groups = without_overlaps(groups, threads)
    groups = [without_crumbs(paths, max_evalue) for paths in groups]
    release_freed(size)
    columns = alignment_columns(groups, threads)
    del groups
    release_freed(size)
    findings: dict[str, Any] = {"anchors": anchor_count, "alignments": len(columns["frame"])}
    findings["translated_alignments"] = int(np.count_nonzero(columns["frame"]))
    if has_translated:
        findings["genetic_code_a"], findings["genetic_code_b"] = pair.genetic_codes
    elif table.setting("genetic_code_a"):
        findings |= {name: table.setting(name) for name in ("genetic_code_a", "genetic_code_b")}
    options = {"max_evalue": max_evalue, "mask_lowercase": pair.is_masked, "sensitivity": sensitivity}
    steps = (*table.steps, Step("chain-align", options, findings))
    not_searched = table.not_searched[0] | lower_case(pair.a), table.not_searched[1] | lower_case(pair.b)
    sort_columns(columns)
    return build_matches("alignments", table.a, table.b, columns, steps, not_searched)


def _recorded_code(rows: Matches, side: str) -> int | None:
    recorded = rows.setting(f"genetic_code_{side}") or rows.setting("genetic_code")
    return given_code(recorded) if isinstance(recorded, int) and rows["frame"].any() else None


def _significant_paths(rows: Matches, pair: GenomePair, max_evalue: float, effort: float) -> list[Paths]:
    """DNA comes first, and its certain alignments vouch for translated neighbours."""
    is_identical, is_translated, threads = is_identical_record(rows), rows["frame"] != 0, pair.threads
    identical = identical_paths(pair.dna, rows.take(is_identical))
    identical = identical.where(identical["evalue"] <= max_evalue)
    groups: list[Paths] = []
    certain = None
    # Between genomes that match mostly as protein, the gaps in a chain of DNA hold little for DNA to find.
    if is_mostly_translated(rows):
        effort *= DNA.effort_among_genes
    for space, chosen in _by_space(pair, ~is_translated & ~is_identical, is_translated):
        paths = _paths_from(space, rows.where(chosen), identical, max_evalue, effort, threads)
        paths = with_search_spaces(paths, certain, max_evalue, threads)
        if space.translated:
            paths = with_flanking_exons(paths, groups[0], max_evalue, threads)
        groups.append(significant(paths, max_evalue))
        certain = certain_places(groups[-1])
    if len(groups) == 2:
        groups[0] = without_faint_claims(*groups)
    groups = [paths.with_facts(is_identical=np.zeros(len(paths))) for paths in groups]
    identical = identical.with_facts(nats=identical.scores(threads).nats, is_identical=np.ones(len(identical)))
    identical = identical.with_facts(search_space=np.ones(len(identical)), chain=np.arange(len(identical)))
    return [*groups, identical]


def _by_space(pair: GenomePair, is_dna: Column, is_translated: Column) -> list[tuple[Space, Column]]:
    """The protein space is made only if it is needed."""
    return [(pair.dna, is_dna), (pair.protein, is_translated)] if is_translated.any() else [(pair.dna, is_dna)]


def _paths_from(space: Space, rows: Matches, identical: Paths, max_evalue: float, effort: float, threads: int) -> Paths:
    """The rows that may be `primary` go first, and only between those are the gaps searched."""
    parts: list[Paths] = []
    footprint, chains = Footprint(), 0
    add_to_footprint(footprint, identical)
    new_search = None if space.translated else gap_search_maker(space, max_evalue, effort)
    for primary in (True, False):
        chosen = rows.where(rows["primary"] == primary)
        if not primary:
            chosen = without_needless_strays(chosen, parts[0])
        anchors = anchors_of(space, chosen, new_search)
        del chosen
        paths = extend_anchors(space, anchors, footprint, new_search if primary else None, threads)
        parts.append(paths.with_facts(chain=paths["chain"] + chains, primary=np.full(len(paths), primary)))
        chains += len(anchors.blocks)
    del footprint, anchors
    release_freed(space.a.text.genome.size)
    return end_to_end(space, parts)


def _without_gaps(paths: Paths, pair: GenomePair) -> Paths:
    parts = without_assembly_gaps(without_assembly_gaps(paths, "a", pair.a), "b", pair.b)
    return parts if parts is paths else parts.with_facts(nats=parts.scores(pair.threads).nats)
