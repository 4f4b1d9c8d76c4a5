"""Chaining: finding the anchors that follow one another in both genomes."""
