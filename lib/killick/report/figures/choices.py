"""The choices that `plot` offers. The tools' declarations read this, so it imports nothing."""

FORMATS = ("png", "svg", "pdf")
VIEWS = ("dots", "ribbons")
ORDERS = ("auto", "file")
UNMATCHED = ("auto", "show", "hide")
DEFAULT_DPI, MIN_DPI, MAX_DPI = 200, 50, 1200
# For the figures of many genomes, whose genes become an image where they are too many to be shapes.
SHAPES_DPI = 300
# In bases: about eight genes of a bacterium or virus to either side.
DEFAULT_FLANK = 8000
# Rows that were not kept are a grey shade long before there are so many, and an even sample gives the same shade.
MOST_NOISE = 1_000_000
