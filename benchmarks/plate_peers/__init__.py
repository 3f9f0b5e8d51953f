"""One module for each program that plate_speed.py times. Each offers ``ladders(case)``."""
