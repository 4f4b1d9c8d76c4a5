"""Selecting the anchors that are not noise."""
