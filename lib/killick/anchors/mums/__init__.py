"""find-mums: the exact matches that occur once in each genome. Start at find.py."""
