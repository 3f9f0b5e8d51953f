"""Small frames with known verdicts, and ways to run the command line, for the end-to-end tests."""

import json
import os
import subprocess
import sys
from itertools import accumulate, pairwise
from pathlib import Path

from build import box
from builder import Builder

ROOT = Path(__file__).parent.parent
OFFICE, HOUSE = ROOT / "sample_models" / "office.ifc", ROOT / "sample_models" / "house_ifc2x3.ifc"
REPORTS = {"report.html", "report.xml", "report.json", "issues.bcf", "panels.ifc"}

# Far to either side of every limit: 200 mm is span/14 for a bay of 3 m, and span/44 for one of 9 m.
SOUND, TOO_LONG, DEPTH = 3000, 9000, 9000


def beams(model, spans):
    """A row of bays on concrete beams; returns the grid lines."""
    lines = list(accumulate(spans, initial=0))
    for x in lines:
        model.beam((x, -150), (x, DEPTH + 150), 300, 800)
    for y in (0, DEPTH):
        for a, b in pairwise(lines):
            model.beam((a, y), (b, y), 300, 800)
    return lines


def frame(*storeys, slab_name=None, **options):
    """One slab of 200 mm a storey, over bays of the given spans."""
    model = Builder(**options)
    for number, spans in enumerate(storeys, 1):
        model.storey(f"Level {number}", 4000 * number)
        length = beams(model, spans)[-1]
        model.slab(box(-150, -150, length + 150, DEPTH + 150), 200, name=slab_name)
    return model


def only_a_ground_slab():
    model = Builder()
    model.slab(box(0, 0, 5000, 5000), 200, predefined_type="BASESLAB")
    return model


def report(folder):
    return json.loads((folder / "report.json").read_text("utf-8"))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def start(*arguments, env=None, **options):
    """The command line in a process of its own."""
    command = [sys.executable, "-m", "ifcslab", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, env=os.environ | (env or {}), **(pipes | options))


def finish(process):
    out, err = process.communicate(timeout=600)
    return process.returncode, out, err
