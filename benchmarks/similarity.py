"""How far the figures of `killick similarity` are from those of the methods that they follow, in points of percent.

python benchmarks/similarity.py [ani] [intergenomic] [proteins]      by default, all; needs BLAST+
"""

import gzip
import json
import sys
import tempfile
from pathlib import Path

from Bio import SeqIO
from Bio.Seq import Seq
from blast_measures import aai_and_pocp, anib, viridic
from harness import DATA, measure, require_data

VIRUSES = [("Ac", "Bm"), ("NC_070914", "NC_070915"), ("NC_001416", "NC_042057"), ("Op", "NC_003083")]
PLASTOMES = [
    *(("NC_001666", "NC_031333"), ("NC_016986", "NC_026040"), ("Z00044", "NC_007977"), ("AP000423", "Z00044")),
    *(("NC_005086", "NC_024542"), ("NC_030504", "NC_024542"), ("NC_001319", "AP005672"), ("NC_002202", "JX512022")),
    *(("NC_021438", "KT634228"), ("NC_022137", "NC_031333"), ("FJ755183", "Z00044"), ("MF177093", "NC_016986")),
]
BACTERIA = [("Hpylori26695", "HpyloriJ99"), ("Mgenitalium", "Mpneumoniae")]
PAIRS = {
    "ani": [*VIRUSES, *PLASTOMES, *BACTERIA, ("EcoliK12", "StyphimuriumLT2")],
    "intergenomic": [*VIRUSES, *PLASTOMES],
    "proteins": [
        *(("Ac", "Bm"), ("Ac", "Op"), ("Op", "NC_003083"), ("Ha", "Se"), ("Ld", "Se"), ("Px", "Xc"), ("Cp", "Px")),
        *(("Ac", "Cp"), *BACTERIA, ("Buchnera", "Hinfluenzae"), ("Buchnera", "Mpneumoniae")),
    ],
}
GENETIC_CODES = {"Mgenitalium": 4, "Mpneumoniae": 4}


def genome_file(name: str) -> Path:
    patterns = f"genomes/{name}.fa.gz", f"plastomes/{name}.gb.gz", f"samples/{name}*.gb*", f"samples/{name}.fna"
    return next(path for pattern in patterns for path in DATA.glob(pattern))


def sequences(name: str) -> dict[str, str]:
    path = genome_file(name)
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as text:
        records = SeqIO.parse(text, "genbank" if ".gb" in path.name else "fasta")
        return {record.id: str(record.seq).upper() for record in records}


def proteins(name: str) -> dict[str, str]:
    genome, found = sequences(name), {}
    for number, line in enumerate((DATA / "genes" / f"{name}.bed").read_text().splitlines()):
        record, start, end, _, _, strand = line.split("\t")[:6]
        coding = Seq(genome[record][int(start) : int(end)])
        coding = coding.reverse_complement() if strand == "-" else coding
        found[f"g{number}"] = str(coding[: len(coding) // 3 * 3].translate(GENETIC_CODES.get(name, 1))).rstrip("*")
    return found


def peer_figures(measures: str, a: str, b: str) -> dict[str, float]:
    name = f"{a}--{b}"
    if measures == "ani":
        return dict(zip(("ani", "aligned_a", "aligned_b"), anib(name, sequences(a), sequences(b)), strict=True))
    if measures == "intergenomic":
        return {"intergenomic": viridic(name, sequences(a), sequences(b))}
    return dict(zip(("aai", "pocp"), aai_and_pocp(name, proteins(a), proteins(b)), strict=True))


def own_figures(measures: str, a: str, b: str) -> dict[str, float | None]:
    genes = ["--genes-a", DATA / "genes" / f"{a}.bed", "--genes-b", DATA / "genes" / f"{b}.bed"]
    with tempfile.TemporaryDirectory() as folder:
        options = ["--no-report", "-o", folder, *(genes if measures == "proteins" else ["--no-genes"])]
        measure(["killick", "compare", genome_file(a), genome_file(b), *options])
        return json.loads(Path(folder, "summary.json").read_text())["similarity"]


def main() -> None:
    require_data()
    for measures in sys.argv[1:] or PAIRS:
        print(f"{measures}: the peer's figure in percent, and killick's less that")
        for a, b in PAIRS[measures]:
            ours, cells = own_figures(measures, a, b), []
            for key, theirs in peer_figures(measures, a, b).items():
                difference = "null" if ours[key] is None else f"{100 * (ours[key] - theirs):+.2f}"
                cells.append(f"{key} {100 * theirs:6.2f} {difference:>6}")
            print(f"  {a + '--' + b:<28}", *cells, sep="   ", flush=True)


if __name__ == "__main__":
    main()
