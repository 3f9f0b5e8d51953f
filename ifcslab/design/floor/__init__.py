"""A floor solved as a whole: its structure and loads, its response, and what that means for each panel."""
