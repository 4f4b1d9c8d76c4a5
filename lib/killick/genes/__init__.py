"""From tables to gene pairs, and scoring against true pairs."""
