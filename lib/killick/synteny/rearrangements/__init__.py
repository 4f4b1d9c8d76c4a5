"""What B has done to A: `pieces.py` pairs places, `moves.py` undoes the moves, `gaps.py` names what is left over."""
