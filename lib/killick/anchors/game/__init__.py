"""game-filter: the anchors that extend far enough without gaps. Start at find.py."""
