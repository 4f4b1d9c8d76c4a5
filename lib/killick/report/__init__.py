"""What people read: the headline facts (`conservation.py`), their wording, the figures and the HTML page."""
