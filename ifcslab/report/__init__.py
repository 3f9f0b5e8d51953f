"""Every output, written from the one result."""
