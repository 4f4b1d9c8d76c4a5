"""call-variants: alignments and their genomes in, substitutions and indels out."""

from urllib.parse import unquote

import pyarrow as pa

from killick.core.limits import MAX_THREADS, require_integer
from killick.core.paths import StrPath
from killick.formats.vcf import VcfText, write_vcf
from killick.genomes.reading import GenomeLike, as_genome
from killick.pipeline.inputs import annotated, short_name
from killick.scoring.options import given_code
from killick.tables.binding import bind
from killick.tables.files import TableLike, load
from killick.variants.calling import VariantCaller

_SCHEMA = pa.schema(
    [
        *(("seq_a", pa.string()), ("position_a", pa.int64()), ("ref", pa.string()), ("alt", pa.string())),
        *(("filter", pa.string()), ("seq_b", pa.string()), ("position_b", pa.int64()), ("strand", pa.string())),
        *((name, pa.list_(pa.string())) for name in ("genes", "effects", "changes")),
    ]
)


def call_variants(
    table: TableLike,
    a: GenomeLike,
    b: GenomeLike,
    *,
    output: StrPath | None = None,
    genes_a: GenomeLike | None = None,
    name_b: str | None = None,
    genetic_code: int | str = "auto",
    threads: int = 1,
) -> pa.Table:
    """The substitutions and indels in the primary alignments. With `output`, also write them as VCF.

    A row holds what a line of the VCF does, so its positions count from 1. `genes`, `effects` and `changes` are lists,
    with an item for each gene of A that the variant lies in.
    """
    caller = variant_caller(table, a, b, genes_a, genetic_code, threads)
    if output is not None:
        write_variants(caller, output, name_b)
    return pa.Table.from_batches(map(_as_batch, caller.mapped(VcfText(caller).lines)), _SCHEMA)


def variant_caller(
    table: TableLike, a: GenomeLike, b: GenomeLike, genes_a: GenomeLike | None, genetic_code: int | str, threads: int
) -> VariantCaller:
    require_integer("--threads", threads, 1, MAX_THREADS)
    code, alignments = given_code(genetic_code), load(table, ["alignments"], bases=False)
    genome_a, genome_b = as_genome(a), as_genome(b)
    alignments = bind(alignments, genome_a, genome_b)
    return VariantCaller(alignments, annotated(genome_a, genes_a, "A"), genome_b, code, threads)


def write_variants(caller: VariantCaller, output: StrPath, name_b: str | None) -> None:
    write_vcf(caller, output, name_b or short_name(caller.b, "B"))


def _as_batch(lines: bytes) -> pa.RecordBatch:
    rows = []
    for line in lines.decode().split("\n")[:-1]:
        record, position, _, ref, alt, _, filters, pairs = line.split("\t")[:8]
        info = dict(pair.split("=") for pair in pairs.split(";"))
        in_b = unquote(info["QNAME"]), int(info["QSTART"]), info["QSTRAND"]
        lists = [info[key].split(",") if key in info else [] for key in ("GENE", "EFFECT", "CHANGE")]
        rows.append((record, int(position), ref, alt, filters, *in_b, list(map(unquote, lists[0])), *lists[1:]))
    return pa.record_batch(list(zip(*rows, strict=True)), schema=_SCHEMA)
