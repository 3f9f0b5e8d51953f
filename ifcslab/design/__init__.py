"""From a panel and its inputs to a verdict: loads, choice of method, checks and bars."""
