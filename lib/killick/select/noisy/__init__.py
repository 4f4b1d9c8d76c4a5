"""Noisy clusters: runs of consecutive anchors that may each set a few of them aside."""
