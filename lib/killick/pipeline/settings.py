"""What `compare` offers and writes. The command line reads this, so NumPy is not imported."""

PRESETS = ("auto", "mummer", "noisy-clusters", "msa", "hybrid", "xmismatch", "game")
FILES = (
    "anchors.parquet",
    "clusters.parquet",
    "alignments.parquet",
    "alignments.paf",
    "regions.tsv",
    "genes.tsv",
    "fates.tsv",
    "genes_a.gff3",
    "genes_b.gff3",
    "rearrangements.tsv",
    "variants.vcf",
    "dotplot.png",
    "report.html",
    "summary.json",
)


def files_of_many(no_report: bool = False) -> list[str]:
    """What compare-many writes, families.tsv first."""
    tables = ["families.tsv", "fates.tsv", "presence.tsv", "gene_presence_absence.csv", "records.tsv", "pairs.tsv"]
    matrices = ["ani.tsv", "aai.tsv", "intergenomic.tsv", "pocp.tsv", "shared_genes.tsv"]
    pictures = ["synteny.svg", "synteny.pdf", "heat_map.svg", "heat_map.pdf", "report.html"]
    return [*tables, *matrices, "tree.nwk", *([] if no_report else pictures), "summary.json"]
