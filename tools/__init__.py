"""One module a tool: its options, one call into the library, its summary."""
