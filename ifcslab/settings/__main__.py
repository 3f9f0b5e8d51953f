"""``python -m ifcslab.settings docs/settings.md`` rewrites that page's table of keys."""

import sys
from pathlib import Path

from ifcslab.settings.template import with_key_table

if __name__ == "__main__":
    for page in map(Path, sys.argv[1:]):
        page.write_text(with_key_table(page.read_text("utf-8")), "utf-8", newline="\n")
