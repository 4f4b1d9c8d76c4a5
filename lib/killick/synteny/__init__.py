"""The order of what two genomes share, and how it has changed."""
