"""All that reads or writes IFC."""
