"""VCF, written. A is the reference, and B the one haploid sample."""

import re

import numpy as np

from killick.core.errors import DataError, quoted
from killick.core.output import atomic_output
from killick.core.paths import StrPath
from killick.core.version import VERSION
from killick.formats._vcf import vcf_lines
from killick.formats.writing import strands
from killick.genomes.catalog import Catalog
from killick.variants.calling import VariantCaller
from killick.variants.effects import EFFECTS, Hits
from killick.variants.finding import Variants

# In the order of their bits in _variant.pxd.
FILTERS = {
    "unknown_base": "A base of A or B is N or another unknown letter",
    "ambiguous_place": "This stretch of B aligns about as well to another place in A",
    "ragged_end": "At the very end of an alignment, which may have run on to this place in A by chance",
}
_FILTER_CELLS = [
    ";".join(name for bit, name in enumerate(FILTERS) if bits >> bit & 1) or "PASS" for bits in range(1 << len(FILTERS))
]
_PLACE_IN_B = (
    ("QNAME", 1, "String", "The record of B"),
    ("QSTRAND", 1, "String", "The strand of B that matches A"),
    ("QSTART", 1, "Integer", "The position in B of the first changed base, or of the base after a deletion"),
)
_ON_GENES = (
    ("GENE", ".", "String", "The genes of A that the variant lies in"),
    ("EFFECT", ".", "String", "Its gravest effect on each of those genes"),
    ("CHANGE", ".", "String", "For each of those genes, the old residues, the first one's number and the new residues"),
)
_RESERVED_IN_INFO = re.compile(r"[%,;=\s]")
_NO_CONTIG_NAME = re.compile(r"[,<>]|^#")


def write_vcf(caller: VariantCaller, path: StrPath, sample: str) -> None:
    """Write the variants as they are found."""
    text = VcfText(caller)
    with atomic_output(path) as stream:
        stream.write(text.header(sample))
        stream.writelines(caller.mapped(text.lines))


def unfit_contig_name(catalog: Catalog) -> str | None:
    """The first record id that VCF cannot hold, if there is one."""
    return next(filter(_NO_CONTIG_NAME.search, catalog.ids), None)


class VcfText:
    """Spells the header, and the lines of a caller's variants."""

    def __init__(self, caller: VariantCaller) -> None:
        self._a, self._b, self._has_genes = caller.a, caller.b, caller.genes is not None
        if name := unfit_contig_name(caller.a.catalog):
            problem = f"VCF cannot hold the id {quoted(name)} of {caller.a.name}"
            raise DataError(f"{problem}; rename it without , < > or a leading #.")
        self._gene_names = [_escaped(gene.name) for gene in caller.genes.genes] if caller.genes else []

    def header(self, sample: str) -> bytes:
        lines = ["##fileformat=VCFv4.2", f"##source=killick {VERSION}"]
        records = zip(self._a.catalog.ids, self._a.catalog.lengths.tolist(), strict=True)
        lines += [f"##contig=<ID={name},length={length}>" for name, length in records]
        filters = {"PASS": "All filters passed", **FILTERS}
        lines += [f'##FILTER=<ID={name},Description="{meaning}">' for name, meaning in filters.items()]
        keys = _PLACE_IN_B + _ON_GENES * self._has_genes
        lines += ['##INFO=<ID={},Number={},Type={},Description="{}">'.format(*key) for key in keys]
        lines.append('##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">')
        lines.append("#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t" + ("_".join(sample.split()) or "B"))
        return "".join(f"{line}\n" for line in lines).encode(errors="replace")

    def lines(self, variants: Variants, hits: Hits) -> bytes:
        parts, names = variants.parts, []
        records_a, records_b = parts["seq_a"].tolist(), parts["seq_b"].tolist()
        for record_a, record_b, strand in zip(records_a, records_b, strands(parts), strict=True):
            place_in_b = f"QNAME={_escaped(self._b.catalog.ids[record_b])};QSTRAND={strand};QSTART="
            names += [self._a.catalog.ids[record_a], place_in_b]
        facts = np.column_stack([self._a.starts[parts["seq_a"]], self._b.catalog.lengths[parts["seq_b"]]])
        found = variants.rows, variants.pool, self._a.unmasked
        return vcf_lines(*found, facts, names, _FILTER_CELLS, *hits, self._gene_names, list(EFFECTS))


def _escaped(text: str) -> str:
    return _RESERVED_IN_INFO.sub(lambda found: "".join(f"%{byte:02X}" for byte in found[0].encode()), text)
