"""Find the genes and regions that two genomes still share.

The names in `__all__` are the public interface; every submodule is private. Each loads on first use,
so that a command pays only for the imports it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from killick.core.errors import DataError, KillickError, KillickWarning, UsageError
from killick.core.version import VERSION

if TYPE_CHECKING:
    from killick.align.chain_align import chain_align
    from killick.anchors.game.find import game_filter
    from killick.anchors.mems.find import find_mems
    from killick.anchors.mums.find import find_mums
    from killick.anchors.xmismatch.find import find_xmismatch
    from killick.genomes.genome import Genome
    from killick.genomes.reading import read_genome
    from killick.pipeline.call_rearrangements import call_rearrangements
    from killick.pipeline.call_variants import call_variants
    from killick.pipeline.compare import Comparison, compare
    from killick.pipeline.evaluate import evaluate
    from killick.pipeline.find_segments import find_segments
    from killick.pipeline.gene_tools import call_fates, call_genes, find_genes, place_genes
    from killick.pipeline.many.compare_many import ManyComparison, call_families, compare_many, pair_genomes
    from killick.pipeline.similarity import similarity
    from killick.select.chain_cluster.cluster import chain_cluster
    from killick.select.greedy import greedy_cluster
    from killick.select.msa.select import msa
    from killick.select.noisy.cluster import maxmin_cluster, mincard_cluster
    from killick.tables.files import read_table, write_table

__version__ = VERSION
__all__ = [
    "Comparison",
    "DataError",
    "Genome",
    "KillickError",
    "KillickWarning",
    "ManyComparison",
    "UsageError",
    "call_families",
    "call_fates",
    "call_genes",
    "call_rearrangements",
    "call_variants",
    "chain_align",
    "chain_cluster",
    "compare",
    "compare_many",
    "evaluate",
    "find_genes",
    "find_mems",
    "find_mums",
    "find_segments",
    "find_xmismatch",
    "game_filter",
    "greedy_cluster",
    "maxmin_cluster",
    "mincard_cluster",
    "msa",
    "pair_genomes",
    "place_genes",
    "read_genome",
    "read_table",
    "similarity",
    "write_table",
]

_MODULES = {
    "Comparison": "pipeline.compare",
    "Genome": "genomes.genome",
    "ManyComparison": "pipeline.many.compare_many",
    "call_families": "pipeline.many.compare_many",
    "call_fates": "pipeline.gene_tools",
    "call_genes": "pipeline.gene_tools",
    "call_rearrangements": "pipeline.call_rearrangements",
    "call_variants": "pipeline.call_variants",
    "chain_align": "align.chain_align",
    "chain_cluster": "select.chain_cluster.cluster",
    "compare": "pipeline.compare",
    "compare_many": "pipeline.many.compare_many",
    "evaluate": "pipeline.evaluate",
    "find_genes": "pipeline.gene_tools",
    "find_mems": "anchors.mems.find",
    "find_mums": "anchors.mums.find",
    "find_segments": "pipeline.find_segments",
    "find_xmismatch": "anchors.xmismatch.find",
    "game_filter": "anchors.game.find",
    "greedy_cluster": "select.greedy",
    "maxmin_cluster": "select.noisy.cluster",
    "mincard_cluster": "select.noisy.cluster",
    "msa": "select.msa.select",
    "pair_genomes": "pipeline.many.compare_many",
    "place_genes": "pipeline.gene_tools",
    "read_genome": "genomes.reading",
    "read_table": "tables.files",
    "similarity": "pipeline.similarity",
    "write_table": "tables.files",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module 'killick' has no attribute {name!r}")
        return getattr(import_module(f"killick.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
