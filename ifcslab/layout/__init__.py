"""From slabs and members to panels: what is checked, what supports it, and how its edges are held."""
