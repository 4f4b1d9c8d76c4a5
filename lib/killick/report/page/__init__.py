"""The HTML report. Start at `document.py`."""
