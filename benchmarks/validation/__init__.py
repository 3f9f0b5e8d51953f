"""The sections of docs/validation.md, which validate.py puts together."""
