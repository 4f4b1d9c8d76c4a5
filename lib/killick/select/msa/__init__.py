"""The mutated subsequence algorithm: a backbone of anchors, and the few rearrangements that explain the most."""
