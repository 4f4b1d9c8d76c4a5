"""find-xmismatch: unique gap-free matches that may hold a few mismatches. Start at find.py."""
