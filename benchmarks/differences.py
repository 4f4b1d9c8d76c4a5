"""The share of `compare`'s time that goes to variants, rearrangements and similarity, and the yeasts' translocations.

python benchmarks/differences.py [--defaults] [A--B ...]      with --defaults, compare also pairs genes and reports
"""

import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from harness import fasta, measure

import killick
from killick.formats.rearrangements import rearrangement_columns, write_rearrangements
from killick.formats.vcf import write_vcf
from killick.relatedness.measures import NO_GENES
from killick.report.differences import Differences
from killick.tables.binding import bind
from killick.tables.files import load

PAIRS = [
    *("Ac--Bm", "Ac--Op", "Hpylori26695--HpyloriJ99", "Mgenitalium--Mpneumoniae", "EcoliK12--StyphimuriumLT2"),
    *("Bsubtilis--Saureus", "Scerevisiae--Sparadoxus", "Sparadoxus--UFRJ50816", "humanENm001--mouseENm001"),
    "Bbovis--Bmicroti",
]
# In bases: a longer translocation is of a chromosome's arm, and no swap of subtelomeres.
ARM = 50_000


def seconds_by_part(differences: Differences, folder: Path) -> dict[str, float]:
    def rearrangements() -> None:
        write_rearrangements(rearrangement_columns(differences.events, differences.alignments, {}), folder / "events")

    def variants() -> None:
        if differences.caller:
            write_vcf(differences.caller, folder / "variants", "B")

    parts = {"similarity": lambda: differences.similarity, "events": rearrangements, "variants": variants}
    seconds = {}
    for name, part in parts.items():
        began = time.process_time()
        part()
        seconds[name] = time.process_time() - began
    return seconds


def joined_chromosomes(differences: Differences) -> Counter[str]:
    """How many long rows each event has between two records of different names: two, if it is reciprocal."""
    long = differences.events.take(differences.events.lengths >= ARM)
    columns = rearrangement_columns(long, differences.alignments, {})
    rows = zip(*(columns[name] for name in ("kind", "event", "seq_a", "seq_b")), strict=True)
    return Counter(f"{kind} {event}, {min(a, b)} with {max(a, b)}" for kind, event, a, b in rows if a != b)


def main() -> None:
    options = [] if "--defaults" in sys.argv else ["--no-report", "--no-genes"]
    for pair in [word for word in sys.argv[1:] if word != "--defaults"] or PAIRS:
        a, b = map(fasta, pair.split("--"))
        with tempfile.TemporaryDirectory() as temporary:
            folder, genomes = Path(temporary), (killick.read_genome(a), killick.read_genome(b))
            whole = measure(["killick", "compare", a, b, "-o", folder, *options]).cpu_seconds
            alignments = bind(load(folder / "alignments.parquet", bases=False), *genomes)
            differences = Differences(alignments, genomes, NO_GENES)
            seconds = seconds_by_part(differences, folder)
        parts = ", ".join(f"{name} {value:.3f}" for name, value in seconds.items())
        print(f"{pair:<28} {sum(seconds.values()) / whole:5.1%} of {whole:5.2f} s: {parts}", flush=True)
        if pair == "Sparadoxus--UFRJ50816":
            print("  ", dict(joined_chromosomes(differences)))


if __name__ == "__main__":
    main()
