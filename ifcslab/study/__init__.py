"""What-if questions about one floor: influence surfaces and changes of columns, on one factorisation."""
