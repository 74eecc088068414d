"""Order lists: what was ordered, with which options and how often."""
