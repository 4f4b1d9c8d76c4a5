"""The selectors' defaults and limits. The command line reads them too, so NumPy is not imported."""

NOISE = 3
GAP = 2000
MIN_SIZE = 65

MAX_NOISE = 1000

CLUSTER_BONUS = 1.5
MAX_CLUSTER_BONUS = 100
MAX_MUTATIONS = 1000

CHAIN_GAP = 10_000
