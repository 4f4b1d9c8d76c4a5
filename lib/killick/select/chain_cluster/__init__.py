"""chain-cluster, the selector behind `compare`."""
