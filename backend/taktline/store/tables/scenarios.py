"""The table of scenarios."""
