"""Handing freed memory back to the system between the stages of a large comparison."""

import sys

# In bases. For a smaller genome, there is too little to hand back for the time that it takes.
_LARGE = 50_000_000


def release_freed(genome_size: int) -> None:
    """glibc keeps small freed blocks for itself, and cannot reuse them for the next stage's large arrays."""
    if genome_size >= _LARGE and sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)
