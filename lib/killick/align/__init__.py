"""Turning anchors into gapped alignments."""
