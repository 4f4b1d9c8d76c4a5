"""Feed damaged files to the readers. Each must be read soundly or refused in one sentence.

    python scripts/fuzz.py [--cases 2000] [--seed 0] [TARGET...]

A finding names its target and seed; `--seed SEED --cases 1 TARGET` repeats it.
"""

import argparse
import gzip
import json
import random
import sys
import tempfile
import traceback
import warnings
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from killick.core.errors import KillickError, KillickWarning
from killick.formats.gene_pairs import read_gene_pairs
from killick.genes.calling import pair_genes
from killick.genes.evaluation import score
from killick.genomes.annotation import read_genes
from killick.genomes.genome import BOUNDARY, MARGIN
from killick.genomes.reading import read_genome
from killick.tables.arrow import to_arrow
from killick.tables.files import load
from killick.tables.matches import Matches
from killick.tables.metadata import KEY, signed
from killick.tables.regions import regions

DATA = Path(__file__).resolve().parents[1] / "test-data"
TOKENS = b"""> // ## \" ; , . - = % ( ) .. ^ < 0 -1 1e9 99999999999999999999 4294967296 ORIGIN LOCUS join( complement(
Parent= ##FASTA \xef\xbb\xbf \xff\xfe \xc2\xa0 \xc2\xb2 \xe9 \0 \x7f \xff\xff\xff\x7f""".split()
TOKENS += [b"\n", b"\r", b"\t", b" ", b"\n>", b"\n\n"]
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
    """Mostly with its length kept, or the damage would never get past the file's framing."""
    content = bytearray(serialised(chance, chance.choice(stored_tables())))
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


def _check_places(matches: Matches, places: Any) -> None:
    for side, catalog in (("a", matches.a), ("b", matches.b)):
        record, start, end = (places[f"{name}_{side}"] for name in ("seq", "start", "end"))
        assert ((record >= 0) & (start >= 0) & (start < end) & (end <= catalog.lengths[record])).all()


TARGETS = {
    "fasta": Target(fasta, check_genome),
    "genbank": Target(genbank, check_genome),
    "gff3": Target(text_from("a.gff3"), check_genes),
    "bed": Target(text_from("a.bed"), check_genes),
    "pairs": Target(text_from("truth.tsv"), check_pairs),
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
