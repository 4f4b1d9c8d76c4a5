"""A tree in Newick's format."""

import re
from collections.abc import Sequence

from killick.relatedness.tree import Tree

# Newick would read an underscore as a space, but programs do not, and expect the name as the other files have it.
_PLAIN_NAME = re.compile(r"[^\s()\[\]':;,]+")


def newick_text(tree: Tree, names: Sequence[str]) -> str:
    """Write the tree with its leaves in their `order`."""
    place = {leaf: rank for rank, leaf in enumerate(tree.order)}
    texts, heights = dict(enumerate(map(_label, names))), dict.fromkeys(place, 0.0)
    for kept, merged, height in tree.joins:
        children = sorted((kept, merged), key=place.__getitem__)
        branches = [f"{texts.pop(child)}:{max(height - heights[child], 0):.6f}" for child in children]
        texts[kept], heights[kept] = f"({','.join(branches)})", height
    return texts[0] + ";\n"


def _label(name: str) -> str:
    return name if _PLAIN_NAME.fullmatch(name) else "'" + name.replace("'", "''") + "'"
