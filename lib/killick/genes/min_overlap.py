"""The aligned bases that a gene pair needs. They stand apart so that the help loads no NumPy."""

MAX_MIN_OVERLAP = 1_000_000
# Twenty codons. Less is mostly an alignment that runs on into an overlapping gene.
MIN_OVERLAP_OF_ALIGNMENTS = 60
# One anchor of the default length.
MIN_OVERLAP_OF_ANCHORS = 20
