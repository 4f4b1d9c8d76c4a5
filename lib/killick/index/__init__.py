"""The seed index: where each seed occurs in a text."""
