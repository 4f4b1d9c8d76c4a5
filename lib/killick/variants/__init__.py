"""Substitutions and short indels, and what they do to genes."""
