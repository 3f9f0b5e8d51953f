"""``python -m ifcslab``."""

from ifcslab.cli import run

if __name__ == "__main__":
    run()
