"""ifcslab."""
