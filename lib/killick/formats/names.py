"""The names of the formats. The tools' declarations read this, so it imports nothing."""

EXPORT_FORMATS = ("tsv", "bed", "bedpe", "gff3", "paf", "maf", "mummer", "chain", "sam", "blast")
REGION_FORMATS = ("tsv", "bed", "bedpe", "gff3")
IMPORT_FORMATS = ("tsv", "paf", "mummer")
