"""Two related genomes whose shared genes and rearrangements are known."""
