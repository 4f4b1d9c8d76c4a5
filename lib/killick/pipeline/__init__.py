"""The whole comparison, built from the stages."""
