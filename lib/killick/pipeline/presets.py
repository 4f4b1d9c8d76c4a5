"""How each preset finds and selects its anchors. Stages are imported when used, since a run needs only two."""

from collections.abc import Callable
from typing import Any, NamedTuple

from killick.anchors.segments.known import KnownAnchors
from killick.scoring.options import SEGMENT_EVALUE
from killick.scoring.space import GenomePair
from killick.tables.intervals import Intervals
from killick.tables.matches import Matches

# The papers use DNA for genomes of which exact matches of 20 bases cover about this much, and protein below it.
_CLOSE_SHARE = 0.05
# Up to this size, the papers' settings for viruses: every translated MUM, and small clusters.
_VIRUS_BASES = 500_000
_VIRUS_MIN_LENGTH = 3
# The papers state no cluster settings. At these, both their coverage and their sensitivity are met on their viruses.
# Such MUMs lie about five bases apart, so a cluster steps over dozens. A gap of 90 bases is MUMmer's own.
VIRUS_NOISY_CLUSTERS: dict[str, Any] = {"k": 60, "gap": 250, "min_size": 36, "merge_frames": True}
VIRUS_GREEDY_CLUSTERS: dict[str, Any] = {"gap": 90, "min_size": 27, "merge_frames": True}
VIRUS_CLUSTER_BONUS = 3.0


class Selection(NamedTuple):
    """`compared` is "dna", "translated" or "both", and `reason` says why."""

    anchors: Matches
    clusters: Matches
    compared: str
    reason: str


def select(pair: GenomePair, preset: str, max_evalue: float, sensitivity: str, known: KnownAnchors | None) -> Selection:
    """Find and select anchors. Only the automatic preset uses the `known` ones."""
    return _automatic(pair, max_evalue, sensitivity, known) if preset == "auto" else _from_paper(pair, preset)


def _automatic(pair: GenomePair, max_evalue: float, sensitivity: str, known: KnownAnchors | None) -> Selection:
    from killick.anchors.segments.account import search_account
    from killick.anchors.segments.find import segments_of
    from killick.select.chain_cluster.cluster import best_chains

    anchors = segments_of(pair, "auto", max(max_evalue, SEGMENT_EVALUE), sensitivity, known)
    clusters = best_chains(anchors, threads=pair.threads)
    translated = clusters["frame"] != 0
    compared = "both" if translated.any() and not translated.all() else "translated" if translated.any() else "dna"
    return Selection(anchors, clusters, compared, search_account(anchors.steps[-1]))


def _from_paper(pair: GenomePair, preset: str) -> Selection:
    from killick.anchors.mums.find import find_mums

    mums = find_mums.stream(pair.a, pair.b, threads=pair.threads).collect()
    covered = Intervals.of(mums["seq_a"], mums["start_a"], mums["end_a"]).size
    share = min(covered / max(min(pair.a.size, pair.b.size), 1), 1)
    translate = share < _CLOSE_SHARE
    is_small = translate and max(pair.a.size, pair.b.size) <= _VIRUS_BASES
    options: dict[str, Any] = {"translate": translate, "threads": pair.threads}
    if translate:
        # These finders take one code, and a rarer one only turns stops into residues.
        options["genetic_code"] = next((code for code in pair.genetic_codes if code not in (1, 11)), 1)
    if preset in _FINDERS:
        anchors = _FINDERS[preset](pair, options)
    elif translate:
        min_length = _VIRUS_MIN_LENGTH if is_small else None
        anchors = find_mums.stream(pair.a, pair.b, min_length=min_length, **options).collect()
    else:
        anchors = mums
    clusters = _selected(anchors, preset, is_small, pair.threads)
    verdict = "too little, so the six-frame translations were" if translate else "enough, so the DNA was"
    reason = f"Exact unique matches cover {share:.1%} of the smaller genome: {verdict} compared."
    return Selection(anchors, clusters, "translated" if translate else "dna", reason)


def _xmismatch_anchors(pair: GenomePair, options: dict[str, Any]) -> Matches:
    from killick.anchors.xmismatch.find import find_xmismatch

    # Five mismatches in 13 residues is a search for viruses; between bacteria, chance alone would fill it.
    if options["translate"] and max(pair.a.size, pair.b.size) > _VIRUS_BASES:
        options = {**options, "mismatches": 2}
    return find_xmismatch.stream(pair.a, pair.b, **options).collect()


def _game_anchors(pair: GenomePair, options: dict[str, Any]) -> Matches:
    from killick.anchors.game.find import game_filter

    return game_filter.stream(pair.a, pair.b, extend=True, **options).collect()


_FINDERS: dict[str, Callable[[GenomePair, dict[str, Any]], Matches]] = {
    "xmismatch": _xmismatch_anchors,
    "game": _game_anchors,
}


def _selected(anchors: Matches, preset: str, is_virus: bool, threads: int) -> Matches:
    from killick.select.chain_cluster.cluster import best_chains
    from killick.select.greedy import select_greedy
    from killick.select.msa.select import MsaOptions, select_msa
    from killick.select.noisy.cluster import select_noisy

    if preset == "game":
        return best_chains(anchors, threads=threads)
    if preset in ("msa", "xmismatch"):
        return select_msa(anchors, threads=threads)
    merging: dict[str, Any] = {"merge_frames": bool(anchors["frame"].any())}
    if preset == "mummer":
        return select_greedy(anchors, **VIRUS_GREEDY_CLUSTERS if is_virus else merging)
    clusters = select_noisy(anchors, **VIRUS_NOISY_CLUSTERS if is_virus else merging)
    if preset == "noisy-clusters":
        return clusters
    options = MsaOptions(cluster_bonus=VIRUS_CLUSTER_BONUS) if is_virus else MsaOptions()
    return select_msa(anchors, options, clusters=clusters, threads=threads)
