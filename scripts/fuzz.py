"""Feed damaged files to the readers. Each must be read soundly or refused in one sentence.

    python scripts/fuzz.py [--cases 2000] [--seed 0] [TARGET...]

A finding names its target and seed; `--seed SEED --cases 1 TARGET` repeats it.
"""

import argparse
import bz2
import gzip
import json
import lzma
import random
import re
import struct
import sys
import tempfile
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from killick.core.errors import KillickError, KillickWarning
from killick.formats.exporting import exported
from killick.formats.families import read_family_genes, read_records
from killick.formats.gene_pairs import read_gene_pairs
from killick.formats.genomes import Genomes
from killick.formats.importing import imported
from killick.formats.names import IMPORT_FORMATS
from killick.formats.pair_files import MEASURES, read_pairs
from killick.formats.sample_sheet import read_sample_sheet
from killick.genes.calling import pair_genes
from killick.genes.evaluation import score
from killick.genomes.annotation import read_genes
from killick.genomes.genome import BOUNDARY, MARGIN
from killick.genomes.reading import read_genome
from killick.report.figures.stack import whole_stack
from killick.tables.arrow import to_arrow
from killick.tables.files import load
from killick.tables.matches import Matches
from killick.tables.metadata import KEY, signed
from killick.tables.regions import regions

DATA = Path(__file__).resolve().parents[1] / "test-data"
TOKENS = b"""> // ## \" ; , . - = % ( ) .. ^ < 0 -1 1e9 99999999999999999999 4294967296 ORIGIN LOCUS join( complement(
Parent= ##FASTA \xef\xbb\xbf \xff\xfe \xc2\xa0 \xc2\xb2 \xe9 \0 \x7f \xff\xff\xff\x7f""".split()
TOKENS += [b"\n", b"\r", b"\t", b" ", b"\n>", b"\n\n"]
SAMPLE_SHEET = b'name,genome,genes\n"one, first",a.fa,a.bed\ntwo,~/b.gb,\nthree,/c.gb\n'
EMBL = b"""ID   chrA; ; circular; genomic DNA; STD; VRL; 30 BP.
FH   Key             Location/Qualifiers
FT   CDS             join(4..9,13..21)
FT                   /gene="first"
SQ   Sequence 30 BP;
     acgatgaaac cctttgggta aacgtacgta                                        30
//
"""
BED12 = b"""chrA\t40\t900\tone\t0\t+\t45\t860\t0\t3\t100,90,200,\t0,300,660,\tgeneID=g1;CDSphase=0
chrA\t40\t900\ttwo\t0\t+\t45\t860\t0\t2\t100,200,\t0,660,\tgeneID=g1;CDSphase=1
chrA\t1295\t1979\tthree\t0\t-\t1295\t1979\t0\t2\t60,300\t0,384
"""
NUMBERS = [0, 1, -1, 3, 30_000, 2**31 - 1, 2**31, 2**32, 10**12, 2**63 - 1, -(2**63)]
VALUES: list[Any] = [*NUMBERS, None, True, 1.5, "", " ", "+", "chrB", "1=", "9" * 30 + "X", [], [1], {}]
TYPES = [*map(pa.type_for_alias, ("int8", "uint64", "double", "string", "large_string", "binary", "bool"))]


class Target(NamedTuple):
    make: Callable[[random.Random], bytes]
    check: Callable[[Path], None]


def damaged(chance: random.Random, content: bytes) -> bytes:
    for _ in range(chance.choice((1, 1, 2, 6))):
        at, other = chance.randrange(len(content) + 1), chance.randrange(len(content) + 1)
        insert, stop = chance.choice(
            [
                (chance.randbytes(1), at + 1),
                (chance.choice(TOKENS), at),
                (chance.choice(TOKENS), at + chance.randrange(8)),
                (content[other : other + chance.randrange(200)], at),
                (b"", at + chance.choice((1, 5, 80, len(content)))),
            ]
        )
        content = content[:at] + insert + content[stop:]
    return content


def fasta(chance: random.Random) -> bytes:
    lines = [b">first"]
    for number in range(chance.randrange(12)):
        letters = bytes(chance.choices(b"ACGT" * 30 + b"acgtNnRU", k=chance.randrange(90)))
        lines.append(letters if chance.random() < 0.8 else b">record%d of several" % number)
    text = chance.choice((b"\n", b"\r\n", b"\r")).join(lines)
    text = chance.choice((text, text, text, text.decode().encode("utf-16"), gzip.compress(text, mtime=0)))
    return damaged(chance, text)


def compressed(chance: random.Random) -> bytes:
    compress = chance.choice((partial(gzip.compress, mtime=0), bz2.compress, lzma.compress, pa.Codec("zstd").compress))
    return damaged(chance, bytes(compress(b">first\n" + b"ACGTTGCAAC" * 30)))


def twobit(sequences: Mapping[str, str], order: str = "<", version: int = 0) -> bytes:
    """Write a .2bit file in either byte order. Version 1 has 64-bit offsets."""
    offset_format = order + ("Q" if version else "I")
    header = struct.pack(order + "4I", 0x1A412743, version, len(sequences), 0)
    start = len(header) + sum(1 + len(name) + struct.calcsize(offset_format) for name in sequences)
    records = b""
    for name, letters in sequences.items():
        header += bytes([len(name)]) + name.encode() + struct.pack(offset_format, start + len(records))
        numbers = [len(letters)]
        for pattern in ("[Nn]+", "[a-z]+"):
            runs = [run.span() for run in re.finditer(pattern, letters)]
            numbers += [len(runs), *(first for first, _ in runs), *(end - first for first, end in runs)]
        digits = letters.upper().translate(str.maketrans("TCAGN", "01230")) + "000"
        records += struct.pack(f"{order}{len(numbers) + 1}I", *numbers, 0)
        records += bytes(int(digits[at : at + 4], 4) for at in range(0, len(letters), 4))
    return header + records


def snapgene(letters: str, is_circular: bool = False, features: str = "", notes: str = "") -> bytes:
    """Write a .dna file. `features` and `notes` are the XML within those packets' roots."""
    packets = {
        9: b"SnapGene\0\1\0\x0f\0\x13",
        0: bytes([is_circular]) + letters.encode(),
        10: f'<?xml version="1.0"?><Features>{features}</Features>'.encode(),
        6: f"<Notes>{notes}</Notes>".encode(),
    }
    return b"".join(struct.pack(">BI", kind, len(content)) + content for kind, content in packets.items())


def twobit_bytes(chance: random.Random) -> bytes:
    sequences = {f"r{n}": "".join(chance.choices("ACGTacgtNn", k=chance.randrange(40))) for n in range(3)}
    return _overwritten(chance, twobit(sequences, chance.choice("<>"), chance.randrange(2)))


def snapgene_bytes(chance: random.Random) -> bytes:
    """Half the time the damage is inside the XML, in packets of the right size."""
    features = '<Feature name="a" type="CDS" directionality="2" readingFrame="-2"><Segment range="31-5"/>'
    features += '<Segment range="11-20"/><Q name="transl_table"><V int="11"/></Q></Feature>'
    notes = "<CustomMapLabel>chrA</CustomMapLabel>"
    if chance.random() < 0.5:
        return _overwritten(chance, snapgene("ACGTacgtNN" * 4, True, features, notes))
    texts, chosen = [features, notes], chance.randrange(2)
    texts[chosen] = damaged(chance, texts[chosen].encode()).decode("latin-1")
    return snapgene("ACGTacgtNN" * 4, True, *texts)


def gene_models(chance: random.Random) -> bytes:
    """Rows of GFF3 and GTF whose ids and places collide in every way."""
    kinds = "gene", "mRNA", "exon", "CDS", "CDS", "CDS", "stop_codon", "start_codon", "region"
    attributes = "ID={}", "Parent={}", "Parent={},a", "gene_id={}", "part={}", "product={}", "Is_circular=true", "{}"
    rows = ["##gff-version 3"]
    for _ in range(chance.randrange(1, 15)):
        start = chance.choice((1, 1, 31, 61, 62, 91))
        ninth = ";".join(text.format(chance.choice("ab1")) for text in chance.sample(attributes, chance.randrange(3)))
        ninth = ninth if chance.random() < 0.7 else 'gene_id "{}"; transcript_id "{}";'.format(*chance.sample("ab1", 2))
        cells = chance.choice(kinds), start, start + chance.choice((-5, 2, 29, 29, 90)), ".", chance.choice("+++-.")
        rows.append("\t".join(map(str, ("chrA", ".", *cells, chance.choice("0012."), ninth))))
    return "\n".join(rows).encode()


def text_from(name: str) -> Callable[[random.Random], bytes]:
    return lambda chance: damaged(chance, (DATA / name).read_bytes())


def genbank(chance: random.Random) -> bytes:
    """Without the proteins and most bases, so that the damage falls on what is parsed."""
    lines = (DATA / "a.gb").read_bytes().splitlines(keepends=True)
    header = [line for line in lines[:150] if not line.strip().strip(b'"').isalpha() and b"/translation" not in line]
    return damaged(chance, b"".join([*header, b"ORIGIN\n", *lines[-4:]]))


@cache
def stored_tables() -> list[pa.Table]:
    return [pq.read_table(path).slice(0, 12) for path in sorted(DATA.glob("*.parquet"))]


def serialised(chance: random.Random, table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    with chance.choice((pa.ipc.new_file, pa.ipc.new_stream, pq.ParquetWriter))(sink, table.schema) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue())


def table_bytes(chance: random.Random) -> bytes:
    return _overwritten(chance, serialised(chance, chance.choice(stored_tables())))


def _overwritten(chance: random.Random, original: bytes) -> bytes:
    """Damage a binary file, mostly with its length kept, or the damage would never get past its framing."""
    content = bytearray(original)
    for _ in range(chance.randrange(1, 4)):
        content[chance.randrange(len(content))] = chance.choice((0, 1, 127, 128, 255, chance.randrange(256)))
    return damaged(chance, bytes(content)) if chance.random() < 0.1 else bytes(content)


def table_values(chance: random.Random) -> bytes:
    table = chance.choice(stored_tables())
    table = table.replace_schema_metadata(None) if chance.random() < 0.5 else table
    for _ in range(chance.randrange(1, 3)):
        number = chance.randrange(table.num_columns)
        values = table.column(number).to_pylist()
        values[chance.randrange(len(values))] = chance.choice([*VALUES, float("nan"), float("inf")])
        try:
            column = pa.array(values).cast(chance.choice(TYPES)) if chance.random() < 0.3 else pa.array(values)
            table = table.set_column(number, table.column_names[number], column)
        except (pa.ArrowException, OverflowError):
            table = table.remove_column(number) if chance.random() < 0.3 else table
    return serialised(chance, table)


def table_metadata(chance: random.Random) -> bytes:
    table = chance.choice(stored_tables())
    document = json.loads(table.schema.metadata[KEY])
    holder, key = chance.choice(list(_slots(document)))
    holder[key] = chance.choice([*VALUES, "\ud800", 10**30])
    if chance.random() < 0.2:
        del holder[key]
    document = signed(document) if chance.random() < 0.5 else document
    return serialised(chance, table.replace_schema_metadata({KEY: json.dumps(document)}))


def pair_file(chance: random.Random) -> bytes:
    stored = DATA / "galaxy/pairs.parquet"
    if chance.random() < 0.5:
        return _overwritten(chance, stored.read_bytes())
    table, sink = pq.read_table(stored), pa.BufferOutputStream()
    ((name, text),) = table.schema.metadata.items()
    document = json.loads(text)
    holder, key = chance.choice(list(_slots(document)))
    holder[key] = chance.choice(VALUES)
    pq.write_table(table.replace_schema_metadata({name: json.dumps(document)}), sink)
    return bytes(sink.getvalue())


def exported_text(kind: str, chance: random.Random) -> bytes:
    return damaged(chance, _exported(kind))


@cache
def _exported(kind: str) -> bytes:
    return "".join(exported(load(DATA / "galaxy/mums.parquet").take(slice(20)), None, to=kind)).encode()


def aligned_text(kind: str, chance: random.Random) -> bytes:
    """PAF has its columns as = and X, as M, or as M and a cs tag."""
    text = _aligned(kind, kind == "paf" and chance.random() < 0.6)
    return damaged(chance, re.sub(rb"\tcs:Z:\S+", b"", text) if chance.random() < 0.5 else text)


@cache
def _aligned(kind: str, cs: bool) -> bytes:
    """The shortest alignments, so that the damage also falls outside their CIGARs."""
    alignments = load(DATA / "galaxy/alignments.parquet", bases=cs)
    shortest = np.sort(np.argsort(alignments["end_a"] - alignments["start_a"])[:2])
    return "".join(exported(alignments.take(shortest), None, to=kind, cs=cs)).encode()


@cache
def genomes() -> Genomes:
    return read_genome(DATA / "a.fa"), read_genome(DATA / "b.fa")


def _slots(value: Any) -> Iterator[tuple[Any, Any]]:
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from _slots(value[key])


def check_genome(path: Path) -> None:
    genome = read_genome(path, mask_lowercase=True)
    for codes in (genome.codes, genome.unmasked):
        ends = genome.starts + genome.catalog.lengths
        boundaries = [*range(MARGIN), *ends, *range(len(codes) - MARGIN, len(codes))]
        assert codes.max() == BOUNDARY and np.flatnonzero(codes == BOUNDARY).tolist() == boundaries
    assert all(genome.catalog.ids) and len(genome.catalog.numbers) == len(genome.catalog)


def check_genes(path: Path) -> None:
    genes = read_genes(path)
    assert ((genes.exons.start >= 0) & (genes.exons.start < genes.exons.end)).all()
    assert len({gene.name for gene in genes.genes}) == len(genes)
    pair_genes(load(stored_tables()[0]), genes, read_genes(DATA / "b.bed"))


def check_pairs(path: Path) -> None:
    assert 0 <= score(load(stored_tables()[0]), read_gene_pairs(path))["coverage"] <= 1


def check_table(path: Path) -> None:
    matches = load(path)
    for places in (matches.columns, regions(matches)):
        _check_places(matches, places)
    assert len(load(to_arrow(matches))) == len(matches)
    score(matches, read_gene_pairs(DATA / "truth.tsv"))
    pair_genes(matches, read_genes(DATA / "a.bed"), read_genes(DATA / "b.bed"))


def check_import(kind: str, path: Path) -> None:
    matches = imported(path, None, source_format=kind)
    _check_places(matches, matches.columns)


def check_aligned(kind: str, path: Path) -> None:
    """With the genomes, compiled code follows the rows through their bases."""
    for given in (genomes(), None):
        matches = imported(path, given, source_format=kind)
        _check_places(matches, matches.columns)
        assert len(load(to_arrow(matches))) == len(matches)


def check_sheet(path: Path) -> None:
    assert all(sample.name and sample.genome for sample in read_sample_sheet(path))


def check_families(path: Path) -> None:
    records = read_records(DATA / "galaxy/records.tsv")
    whole_stack(read_family_genes(path, records), records)


def check_records(path: Path) -> None:
    records = read_records(path)
    whole_stack(read_family_genes(DATA / "galaxy/families.tsv", records), records)


def check_pair_file(path: Path) -> None:
    for pair in read_pairs(path):
        assert set(pair.measures) >= set(MEASURES)
        assert all(value is None or 0 <= value <= 1 for value in pair.measures.values())


def _check_places(matches: Matches, places: Any) -> None:
    for side, catalog in (("a", matches.a), ("b", matches.b)):
        record, start, end = (places[f"{name}_{side}"] for name in ("seq", "start", "end"))
        assert ((record >= 0) & (start >= 0) & (start < end) & (end <= catalog.lengths[record])).all()


TARGETS = {
    "fasta": Target(fasta, check_genome),
    "compressed": Target(compressed, check_genome),
    "genbank": Target(genbank, check_genome),
    "2bit": Target(twobit_bytes, check_genome),
    "snapgene": Target(snapgene_bytes, check_genome),
    "snapgene-genes": Target(snapgene_bytes, check_genes),
    "gff3": Target(text_from("a.gff3"), check_genes),
    "gene-models": Target(gene_models, check_genes),
    "gff3-genome": Target(text_from("galaxy/a-with-sequence.gff3"), check_genome),
    "genbank-genes": Target(genbank, check_genes),
    "embl": Target(lambda chance: damaged(chance, EMBL), check_genome),
    "embl-genes": Target(lambda chance: damaged(chance, EMBL), check_genes),
    **{kind: Target(partial(exported_text, kind), partial(check_import, kind)) for kind in IMPORT_FORMATS},
    **{f"{kind}-aligned": Target(partial(aligned_text, kind), partial(check_aligned, kind)) for kind in IMPORT_FORMATS},
    "bed": Target(text_from("a.bed"), check_genes),
    "bed12": Target(lambda chance: damaged(chance, BED12), check_genes),
    "pairs": Target(text_from("truth.tsv"), check_pairs),
    "sample-sheet": Target(lambda chance: damaged(chance, SAMPLE_SHEET), check_sheet),
    "families": Target(text_from("galaxy/families.tsv"), check_families),
    "records": Target(text_from("galaxy/records.tsv"), check_records),
    "pair-file": Target(pair_file, check_pair_file),
    "table-bytes": Target(table_bytes, check_table),
    "table-values": Target(table_values, check_table),
    "table-metadata": Target(table_metadata, check_table),
}


def findings(target: str, seeds: range, folder: Path) -> Iterator[str]:
    path = folder / "case"
    for seed in seeds:
        path.write_bytes(TARGETS[target].make(random.Random(seed)))
        try:
            with warnings.catch_warnings(action="error"):
                warnings.simplefilter("ignore", KillickWarning)
                TARGETS[target].check(path)
        except KillickError as refusal:
            if "\n" in str(refusal) or not str(refusal).endswith("."):
                yield f"{target}, seed {seed}: not one sentence: {refusal}"
        except Exception:
            yield f"{target}, seed {seed}: {traceback.format_exc(-2)}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("targets", nargs="*", default=TARGETS, metavar="TARGET", help=", ".join(TARGETS))
    parser.add_argument("--cases", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0)
    arguments, count = parser.parse_args(), 0
    with tempfile.TemporaryDirectory() as folder:
        for target in arguments.targets:
            for finding in findings(target, range(arguments.seed, arguments.seed + arguments.cases), Path(folder)):
                print(finding, flush=True)
                count += 1
    print(f"{count} findings")
    return bool(count)


if __name__ == "__main__":
    sys.exit(main())
