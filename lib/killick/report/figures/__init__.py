"""The dot plot and the ribbon view. Start at `scene.py`, which gathers what they draw."""
