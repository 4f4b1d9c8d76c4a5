"""Pictures, pages and summaries for people."""
