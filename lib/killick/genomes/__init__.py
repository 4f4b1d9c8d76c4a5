"""Reading genomes and their genes."""
