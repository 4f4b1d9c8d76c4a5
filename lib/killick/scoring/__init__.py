"""How similar two stretches are, and how surprising: scores, masks, dynamic programming and E-values."""
