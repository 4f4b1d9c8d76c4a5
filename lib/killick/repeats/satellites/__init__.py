"""Satellites: long tandem arrays, whose copies would flood an exact anchor finder with matches.

There are two finders, because they mark different bases and each tool's rows depend on its own: `by_period`
(game-filter) samples, to the nearest 4 kb, arrays whose copies have drifted apart, while `by_word_count`
(find-xmismatch) gives the exact ends of arrays of any length in which one word keeps recurring.
"""
