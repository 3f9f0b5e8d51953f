"""Frozen values that the other packages hand to each other: what was read, laid out and found."""
