"""The selectors' defaults, and the limits on their options. The command line reads them, so NumPy is not imported."""

# The settings with which Lam et al. compared mouse and human chromosomes.
NOISE = 3  # anchors
GAP = 2000  # bases
MIN_SIZE = 65  # bases of weight

# In anchors and in mutations. Time grows with both, and the papers use at most 20.
MAX_NOISE = 1000
MAX_MUTATIONS = 1000

# Times a cluster's own weight; Chan et al. give no figure. Chance clusters get it too, so it is kept small.
CLUSTER_BONUS = 1.5
MAX_CLUSTER_BONUS = 100

# In bases: chain-cluster's chains step over a few genes that did not match.
CHAIN_GAP = 10_000
