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
