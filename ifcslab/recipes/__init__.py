"""Recipes for ifcpatch. Point IFCPATCH_RECIPE_DIR at this folder."""
