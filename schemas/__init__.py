"""JSON Schemas of killick's tables and JSON files."""
