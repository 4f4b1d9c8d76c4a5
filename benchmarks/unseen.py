"""Race compare on genomes of your own: `python benchmarks/unseen.py PEER[,PEER] A B [A B ...]`.

Each genome is a GenBank file, or GFF3 with ##FASTA. The true pairs come from BLASTP, as for the benchmark genomes.
The runs are scored by the race scripts that come with those: as lists of orthologs if the peers are DIAMOND's, and else
as alignments.
"""

import gzip
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

from Bio.Seq import Seq
from harness import CACHE, DATA, require_data

import killick
from killick.coding.exons import main_transcript
from killick.genomes.genome import LETTERS

FOLDER = CACHE / "unseen"


def prepare(path: str) -> str:
    """Write the genome, its genes and its proteins; return its name."""
    name, genome = Path(path).stem, killick.read_genome(path)
    spelling = LETTERS.ljust(256)
    records = {r: genome.record(n).tobytes().translate(spelling).decode() for r, n in genome.catalog.numbers.items()}
    for kind in ("genomes", "genes", "truth"):
        (FOLDER / kind).mkdir(parents=True, exist_ok=True)
    text = "".join(f">{record}\n{bases}\n" for record, bases in records.items())
    (FOLDER / "genomes" / f"{name}.fa.gz").write_bytes(gzip.compress(text.encode(), 1))
    with open(FOLDER / "genes" / f"{name}.bed", "w") as bed, open(FOLDER / f"{name}.faa", "w") as proteins:
        for number, gene in enumerate(genome.genes.genes):
            (start, end, strand), exons = gene.place, sorted(main_transcript(gene).exons)
            bases = Seq("".join(records[gene.record][exon.start : exon.end] for exon in exons))
            if bases and len(bases) % 3 == 0 and (exons[0].start, exons[-1].end) == (start, end):
                coding = bases if strand > 0 else bases.reverse_complement()
                protein = coding.translate(genome.declared_genetic_code or 1)
                sizes = ",".join(str(exon.length) for exon in exons)
                blocks = start, end, 0, len(exons), sizes, ",".join(str(exon.start - start) for exon in exons)
                print(gene.record, start, end, f"g{number}", 0, "+" if strand > 0 else "-", *blocks, sep="\t", file=bed)
                print(f">g{number}\n{str(protein).rstrip('*')}", file=proteins)
    return name


def write_truth(a: str, b: str) -> None:
    target = FOLDER / "truth" / f"{a}--{b}.tsv"
    if target.exists():
        return
    subprocess.run(["makeblastdb", "-dbtype", "prot", "-in", f"{b}.faa"], cwd=FOLDER, check=True, capture_output=True)
    search = ["blastp", "-query", f"{a}.faa", "-db", f"{b}.faa", "-evalue", "1", "-max_hsps", "1", "-outfmt"]
    listing = subprocess.check_output([*search, "6 qseqid sseqid evalue score"], cwd=FOLDER, text=True)
    hits = [(x, y, float(evalue), int(score)) for x, y, evalue, score in map(str.split, listing.splitlines())]
    scores: dict[tuple[str, str], list[int]] = defaultdict(list)
    for x, y, _, score in hits:
        scores["a", x].append(score)
        scores["b", y].append(score)
    lines = ["gene_a\tgene_b\trelation\n"]
    for x, y, evalue, score in hits:
        is_best = sum(other >= score for other in scores["a", x] + scores["b", y]) == 2
        lines.append(f"{x}\t{y}\t{'uncertain' if evalue > 1e-3 else 'ortholog' if is_best else 'homolog'}\n")
    target.write_text("".join(lines))


def main(peers: str, *paths: str) -> None:
    require_data()
    sys.path.append(str(DATA.parent / "bench"))
    import race
    import race_genes

    names = [prepare(path) for path in paths]
    codes = (killick.read_genome(path).declared_genetic_code for path in paths)
    race_genes.CODES |= {name: code for name, code in zip(names, codes, strict=True) if code}
    for a, b in zip(names[::2], names[1::2], strict=True):
        write_truth(a, b)
        tools = peers.split(",")
        script = race_genes if set(tools) <= set(race_genes.TOOLS) else race
        for tool in dict.fromkeys(["killick", *filter(None, tools)]):
            score, seconds, _ = script.run(script.TOOLS[tool], a, b, FOLDER)
            figures = (
                f"recall {score.recall:.3f} of {score.orthologs}, precision {score.precision:.3f}, {seconds:.1f} s"
            )
            print(f"{a}--{b} {tool}: {figures}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) >= 4 else sys.exit(__doc__)
