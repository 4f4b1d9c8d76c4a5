"""Anchor, cluster and alignment tables: in memory, as Arrow, and on disk."""
