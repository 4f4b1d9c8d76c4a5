"""The papers' tables again, ours beside theirs. Name parts (selectors, anchors, noise, game) to run only those.

Each cell is the mean coverage in percent, with the sensitivity in brackets. docs/algorithms/selection.md says why
some differ.
"""

import sys
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from statistics import mean

import pyarrow as pa
import reproduce_game
from harness import fasta, pairs, truth

import killick
from killick.pipeline.presets import VIRUS_CLUSTER_BONUS, VIRUS_GREEDY_CLUSTERS, VIRUS_NOISY_CLUSTERS

Selector = Callable[[pa.Table], pa.Table]
Pair = tuple[str, str]

greedy = partial(killick.greedy_cluster, **VIRUS_GREEDY_CLUSTERS)
maxmin = partial(killick.maxmin_cluster, **VIRUS_NOISY_CLUSTERS)
msa_20 = partial(killick.msa, k=20)
hybrid = partial(msa_20, cluster_bonus=VIRUS_CLUSTER_BONUS)

# The clusters have the presets' settings for viruses. The rows without a published figure undo one of them.
SELECTORS: dict[str, tuple[Selector, Sequence[str]]] = {
    "greedy-cluster": (greedy, ("66 (71)", "43 (62)")),
    "  greedy, frames apart": (partial(greedy, merge_frames=False), ("", "")),
    "maxmin-cluster": (maxmin, ("69 (75)", "45 (59)")),
    "  frames apart": (partial(maxmin, merge_frames=False), ("", "")),
    "  -k 3": (partial(maxmin, k=3), ("", "")),
    "  --gap 2000": (partial(maxmin, gap=2000), ("", "")),
    "msa -k 20": (msa_20, ("78 (87)", "36 (53)")),
    "greedy, then msa": (lambda table: hybrid(table, clusters=greedy(table)), ("79 (75)", "48 (43)")),
    "maxmin, then msa": (lambda table: hybrid(table, clusters=maxmin(table)), ("79 (82)", "51 (53)")),
    "  the default bonus": (lambda table: msa_20(table, clusters=maxmin(table)), ("", "")),
}
FINDERS = {
    "MUMs": partial(killick.find_mums, translate=True),
    "MUMs, -l 6": partial(killick.find_mums, translate=True, min_length=6),
    "GAME anchors": partial(killick.game_filter, translate=True, extend=True),
    "x = 5, -l 13": partial(killick.find_xmismatch, translate=True),
}
AFTER_EACH_FINDER: dict[str, tuple[Selector, Sequence[str]]] = {
    "anchors alone": (lambda table: table, ("66", "", "68.5", "78.7")),
    "greedy-cluster": (
        partial(killick.greedy_cluster, merge_frames=True),
        ("53.0 (66.9)", "", "53.8 (57.4)", "62.2 (74.4)"),
    ),
    "maxmin-cluster": (
        partial(killick.maxmin_cluster, merge_frames=True),
        ("55.4 (66.7)", "", "55.8 (58.5)", "63.6 (65.6)"),
    ),
    "msa -k 20": (msa_20, ("56.0 (65.9)", "", "60.9 (61.3)", "70.6 (82.2)")),
}
# The published figures pool seven pairs of mouse and human chromosomes, which are not at hand.
NOISE_LEVELS: dict[str, tuple[Selector, Sequence[str]]] = {
    "greedy-cluster": (killick.greedy_cluster, ("71.9 (20.3)", "")),
    "maxmin-cluster -k 0": (partial(killick.maxmin_cluster, k=0), ("78.7 (21.7)", "")),
    "maxmin-cluster -k 3": (killick.maxmin_cluster, ("82.8 (22.2)", "")),
    "mincard-cluster -k 0": (partial(killick.mincard_cluster, k=0), ("78.7 (21.7)", "")),
    "mincard-cluster -k 3": (killick.mincard_cluster, ("82.8 (21.9)", "")),
}


@cache
def genome(name: str) -> killick.Genome:
    return killick.read_genome(fasta(name))


def anchors_of(find: Callable[..., pa.Table], chosen: Sequence[Pair]) -> dict[Pair, pa.Table]:
    return {(a, b): find(genome(a), genome(b)) for a, b in chosen}


def print_table(
    title: str,
    columns: Mapping[str, Mapping[Pair, pa.Table]],
    rows: Mapping[str, tuple[Selector, Sequence[str]]],
    sensitivity: str,
) -> None:
    print(f"\n{title}; ours | published; {sensitivity} in brackets")
    print(" " * 26 + "".join(f"{name:<28}" for name in columns))
    for name, (select, published) in rows.items():
        cells = []
        for tables, theirs in zip(columns.values(), published, strict=True):
            scores = [killick.evaluate(select(table), truth(*pair)) for pair, table in tables.items()]
            coverage, share = (100 * mean(score[key] for score in scores) for key in ("coverage", sensitivity))
            cells.append(f"{coverage:4.1f} ({share:4.1f}) | {theirs or '-':<14}")
        print(f"{name:<26}{''.join(cells)}".rstrip(), flush=True)


def compare_selectors() -> None:
    find = partial(killick.find_mums, translate=True, min_length=3)
    sets = {"same genus": "virus-intra", "different genus": "virus-inter"}
    columns = {title: anchors_of(find, pairs(name)) for title, name in sets.items()}
    print_table("Viruses, translated MUMs of -l 3", columns, SELECTORS, "anchor_sensitivity")


def compare_anchors() -> None:
    chosen = [pair for pair in pairs("virus-intra", "virus-inter") if pair != ("Ac", "Bm")]
    columns = {title: anchors_of(find, chosen) for title, find in FINDERS.items()}
    print_table("35 virus pairs, translated", columns, AFTER_EACH_FINDER, "region_sensitivity")


def compare_noise_levels() -> None:
    sets = {"human and mouse": ("mammal",), "close bacteria": ("bacteria-close",)}
    columns = {title: anchors_of(killick.find_mums, pairs(*names)) for title, names in sets.items()}
    print_table("DNA MUMs of -l 20", columns, NOISE_LEVELS, "region_sensitivity")


PARTS = {
    "selectors": compare_selectors,
    "anchors": compare_anchors,
    "noise": compare_noise_levels,
    "game": reproduce_game.main,
}


def main(names: Sequence[str]) -> None:
    if not set(names) <= set(PARTS):
        sys.exit(__doc__)
    for name in names or PARTS:
        PARTS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
