"""The figures. For two genomes, start at `scene.py`; `stack.py`, `tracks.py` and `heat_map.py` draw many."""
