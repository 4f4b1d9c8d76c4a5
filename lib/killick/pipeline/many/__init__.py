"""compare-many: each genome prepared once, each pair compared once, and the pairs joined."""
