"""Make the small genomes of test-data/. The stored tables beside them are never made again: they must go on opening."""

import sys
from pathlib import Path

from killick.simulate.files import write_simulation
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate

SETTINGS = Settings(length=30_000, divergence=0.12, reversals=1, transpositions=1, paralogs=0.1, seed=3)

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "test-data"
    write_simulation(simulate(SETTINGS), folder)
    (folder / "true_alignment.parquet").unlink()
