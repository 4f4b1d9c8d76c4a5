"""find-segments, the search behind `compare`."""
