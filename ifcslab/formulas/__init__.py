"""Closed formulas as pure functions of numbers, in N, mm and radians. Each refuses what it does not cover."""
