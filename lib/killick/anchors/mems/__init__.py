"""find-mems: every maximal exact match. game-filter runs the same search. Start at find.py."""
