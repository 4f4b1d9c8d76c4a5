"""Whether the next tool reads what killick writes for real genomes, and agrees with it.

python benchmarks/readers.py [A--B ...]      needs bcftools, samtools, CrossMap and paftools.js
"""

import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from Bio import SearchIO, SeqIO
from Bio.Seq import reverse_complement
from harness import DATA, fasta, require_data

PAIRS = ["Ac--Bm", "Hpylori26695--HpyloriJ99", "Sparadoxus--UFRJ50816"]
LIFTED_BASES = 20_000
BIOTYPE = "biotype=protein_coding"

Genome = dict[str, str]


def shell(command: str, folder: Path) -> list[list[str]]:
    """The cells of the lines that a command prints, comments aside."""
    done = subprocess.run(["bash", "-eo", "pipefail", "-c", command], cwd=folder, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{command} failed:\n{done.stderr[-2000:]}")
    return [line.split("\t") for line in done.stdout.splitlines() if line and line[0] not in "#@"]


def read_fasta(path: Path) -> Genome:
    return {record.id: str(record.seq).upper() for record in SeqIO.parse(path, "fasta")}


def check_vcf(folder: Path, a: Genome, b: Genome) -> str:
    """The consensus must hold B's side of every chain in which A has no unknown base."""
    lines = shell("cat k/variants.vcf", folder)
    is_normal = shell("bcftools norm -f a.fa k/variants.vcf", folder) == lines
    shell("bcftools view -Oz -o v.gz k/variants.vcf; bcftools index v.gz", folder)
    shell("bcftools consensus -f a.fa v.gz > c.fa", folder)
    consensus, whole = read_fasta(folder / "c.fa"), []
    for _, _, name_a, _, _, start_a, end_a, name_b, _, strand, start, end, _ in chains(folder):
        bases = b[name_b] if strand == "+" else reverse_complement(b[name_b])
        if set(a[name_a][int(start_a) : int(end_a)]) <= set("ACGT"):
            whole.append(bases[int(start) : int(end)] in consensus[name_a])
    return f"{len(lines):,} lines, normal: {is_normal}; B's bases come back for {sum(whole)} of {len(whole)} alignments"


def chains(folder: Path) -> list[list[str]]:
    return [line.split() for line in (folder / "out.chain").read_text().splitlines() if line.startswith("chain")]


def write_random_bases(genome: Genome, bed: Path) -> None:
    rng = random.Random(0)
    names = rng.choices(list(genome), [len(bases) for bases in genome.values()], k=LIFTED_BASES)
    places = [(name, rng.randrange(len(genome[name]))) for name in names]
    bed.write_text("".join(f"{name}\t{at}\t{at + 1}\t{genome[name][at]}\t0\t+\n" for name, at in places))


def check_chain(folder: Path, a: Genome, b: Genome) -> str:
    """Lifted bases should agree as often as the alignments do."""
    write_random_bases(a, folder / "a.bed")
    lifted = shell("CrossMap bed out.chain a.bed b.bed; cat b.bed", folder)
    same = sum(b[name][int(at)] == (x if sign == "+" else reverse_complement(x)) for name, at, _, x, _, sign in lifted)
    return f"{len(lifted) / LIFTED_BASES:.1%} of random bases lift over, and {same / len(lifted):.1%} of those agree"


def check_sam(folder: Path) -> str:
    def distances(command: str) -> list[list[str]]:
        return sorted([*line[:4], *(tag for tag in line[11:] if tag[:2] == "NM")] for line in shell(command, folder))

    recounted = distances("samtools sort -o o.bam out.sam; samtools index o.bam; samtools calmd o.bam a.fa")
    return f"{len(recounted):,} lines; calmd counts the same differences: {recounted == distances('cat out.sam')}"


def check_blast(folder: Path) -> str:
    read = sum(len(query.hsps) for query in SearchIO.parse(folder / "out.blast", "blast-tab"))
    return f"Biopython reads {read:,} of {len(shell('cat k/alignments.paf', folder)):,} alignments"


def check_paf(folder: Path, a: Genome, b: Genome) -> str:
    """The substitutions that paftools.js calls should be the VCF's, and it should lift B's bases onto their like."""
    calls = shell("sort -k6,6 -k8,8n out.paf | paftools.js call -l 0 -L 0 -", folder)
    theirs = {(c[1], c[3], c[7].upper()) for c in calls if c[0] == "V" and c[4] == "1" and "-" not in c[6:8]}
    ours = {(line[0], line[1], line[4]) for line in shell("cat k/variants.vcf", folder)}
    write_random_bases(b, folder / "b.bed")
    lifted, same = shell("paftools.js liftover -l 0 -q 0 out.paf b.bed", folder), 0
    for name_a, start_a, _, source, _, strand in lifted:
        name_b, start_b, _ = source.removesuffix("_t3").removesuffix("_t5").rsplit("_", 2)
        base = b[name_b][int(start_b)]
        same += a[name_a][int(start_a)] == (base if strand == "+" else reverse_complement(base))
    called = f"{len(theirs & ours) / len(theirs):.2%} of paftools' {len(theirs):,} substitutions are lines of the VCF"
    return f"{called}; {same / len(lifted):.1%} of {len(lifted):,} lifted bases agree"


def check_effects(folder: Path, genes: Path) -> str:
    """`csq --local-csq` judges each variant alone, so those in a codon with another are left out."""
    with open(folder / "a.gff3", "w") as gff:
        for record, start, end, name, _, strand in (line.split("\t")[:6] for line in genes.read_text().splitlines()):
            place = f"{int(start) + 1}\t{end}\t.\t{strand}"
            gff.write(f"{record}\t.\tgene\t{place}\t.\tID=gene:{name};{BIOTYPE};Name={name}\n")
            gff.write(f"{record}\t.\tmRNA\t{place}\t.\tID=transcript:{name};Parent=gene:{name};{BIOTYPE}\n")
            gff.write(f"{record}\t.\tCDS\t{place}\t0\tParent=transcript:{name}\n")
    lines = shell("bcftools csq --local-csq -f a.fa -g a.gff3 k/variants.vcf", folder)
    outcomes: dict[str, Counter[tuple[str, str]]] = {"substitutions": Counter(), "indels": Counter()}
    for number, (_, position, _, ref, alt, _, filters, pairs, *_) in enumerate(lines):
        is_substitution = len(ref) == len(alt)
        beside = (line for line in lines[max(number - 1, 0) : number + 2] if line is not lines[number])
        if filters != "PASS" or (is_substitution and any(abs(int(line[1]) - int(position)) < 3 for line in beside)):
            continue
        info = dict(pair.split("=") for pair in pairs.split(";"))
        ours = dict(zip(info.get("GENE", "").split(","), info.get("EFFECT", "").split(","), strict=True))
        theirs = {cells[1]: cells[0] for cells in (text.split("|") for text in info.get("BCSQ", "|").split(","))}
        for gene in (ours.keys() | theirs.keys()) - {""}:
            own, other = ours.get(gene, "none"), theirs.get(gene, "none")
            outcome = ("same", "") if own in other.split("&") else (own, other)
            outcomes["substitutions" if is_substitution else "indels"][outcome] += 1
    summaries = []
    for kind, counts in outcomes.items():
        total, same = counts.total(), counts.pop(("same", ""), 0)
        summaries.append(f"{same / max(total, 1):.2%} of {total:,} {kind}; else {counts.most_common(5)}")
    return "\n           ".join(summaries)


def main() -> None:
    require_data()
    for pair in sys.argv[1:] or PAIRS:
        name_a, name_b = pair.split("--")
        with tempfile.TemporaryDirectory() as temporary:
            folder, genes = Path(temporary), DATA / "genes" / f"{name_a}.bed"
            for link, target in (("a.fa", fasta(name_a)), ("b.fa", fasta(name_b)), ("genes.bed", genes)):
                (folder / link).symlink_to(target.resolve())
            shell("killick compare a.fa b.fa -o k --no-report --no-genes", folder)
            shell("killick call-variants k/alignments.parquet a.fa b.fa --genes-a genes.bed -o k/variants.vcf", folder)
            for kind in ("chain", "sam", "blast"):
                shell(f"killick export k/alignments.parquet --to {kind} -o out.{kind}", folder)
            shell("killick export k/alignments.parquet --to paf --cs -o out.paf", folder)
            a, b = read_fasta(folder / "a.fa"), read_fasta(folder / "b.fa")
            print(pair)
            print("  VCF     ", check_vcf(folder, a, b))
            print("  effects ", check_effects(folder, genes))
            print("  chain   ", check_chain(folder, a, b))
            print("  PAF     ", check_paf(folder, a, b))
            print("  SAM     ", check_sam(folder))
            print("  BLAST   ", check_blast(folder), flush=True)


if __name__ == "__main__":
    main()
