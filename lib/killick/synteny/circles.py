"""Which records to treat as circles, whose first base follows their last."""

from killick.genomes.catalog import Catalog
from killick.tables.matches import Column

# In bases. The largest circular chromosomes known, those of myxobacteria, have about 16 million.
_LONGEST_CIRCLE = 20_000_000


def circle_lengths(catalog: Catalog) -> Column:
    """The length of each record that is or may be a circle, and 0 for the others.

    FASTA does not say, so there any record may be one that is not too long for it.
    """
    may_be_circle = catalog.lengths <= _LONGEST_CIRCLE
    if catalog.circular is not None:
        may_be_circle &= catalog.circular
    lengths: Column = catalog.lengths * may_be_circle
    return lengths
