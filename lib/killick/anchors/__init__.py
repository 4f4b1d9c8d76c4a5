"""Finding anchors between two genomes."""
