"""The choices that `plot` offers. The tools' declarations read this, so it imports nothing."""

FORMATS = ("png", "svg", "pdf")
VIEWS = ("dots", "ribbons")
ORDERS = ("auto", "file")
UNMATCHED = ("auto", "show", "hide")
DEFAULT_DPI, MIN_DPI, MAX_DPI = 200, 50, 1200
