"""evaluate: a table and a file of true gene pairs in, the papers' measures out."""

from typing import Any

from killick.core.limits import MAX_THREADS, require_integer
from killick.core.paths import StrPath
from killick.formats.gene_pairs import read_gene_pairs
from killick.genes.evaluation import score
from killick.tables.files import TableLike, load


def evaluate(table: TableLike, truth: StrPath, *, threads: int = 1) -> dict[str, Any]:
    """Score a table of any kind against a file of true gene pairs.

    A row hits a pair when it overlaps both genes on the strand that they imply. `coverage` is the share of the pairs
    whose hits add up to 8 bases; `anchor_sensitivity` and `region_sensitivity` are the shares of the kept rows and
    of the regions that hit a pair. The counts behind them come too. A share of nothing is 0.
    """
    require_integer("--threads", threads, 1, MAX_THREADS)
    return score(load(table, bases=False), read_gene_pairs(truth))
