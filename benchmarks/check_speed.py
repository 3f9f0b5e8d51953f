"""Times the whole `ifcslab check`, all outputs included, against a viewer's tessellation of the same model.

    python benchmarks/check_speed.py [--models FOLDER] [--repeats 3] [--storeys 20] [--bays 10] [--times 10]

The baseline is a process that opens the model with ifcopenshell, tessellates its slabs, beams, walls and
columns with default settings on two threads, and writes it again. The two take turns, and the least time of
each counts. Memory is the peak of the largest process. Needs Linux or macOS.
"""

import argparse
import itertools
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
IFCSLAB = [sys.executable, "-m", "ifcslab"]
REAL_MODELS = {"ac20_institute.ifczip": "1.0", "revit_digitalhub.ifczip": "3.0"}
STOREY_HEIGHT = 3500

BASELINE = """
import sys, ifcopenshell, ifcopenshell.geom
model = ifcopenshell.open(sys.argv[1])
elements = [e for kind in ("IfcSlab", "IfcBeam", "IfcWall", "IfcColumn") for e in model.by_type(kind)]
shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, 2, include=elements)
if shapes.initialize():
    shapes.get()
    while shapes.next():
        shapes.get()
model.write(sys.argv[2])
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def write_tower(path: Path, storeys: int, bays: int, unlike: bool = False) -> Path:
    """An RC frame with one slab a storey. No two bays of a storey are alike.

    The storeys repeat, unless they are ``unlike``: then each has beams of its own width, and no panel repeats.
    """
    sys.path.insert(0, str(ROOT / "sample_models"))
    from builder import Builder

    spans = random.Random(1).sample(range(3600, 7200, 50), 2 * bays)
    xs, ys = (list(itertools.accumulate(half, initial=0)) for half in (spans[:bays], spans[bays:]))
    outline = [(-200, -200), (xs[-1] + 200, -200), (xs[-1] + 200, ys[-1] + 200), (-200, ys[-1] + 200)]
    runs = [((a, y), (b, y)) for y in ys for a, b in itertools.pairwise(xs)]
    runs += [((x, a), (x, b)) for x in xs for a, b in itertools.pairwise(ys)]
    model = Builder(name="Tower")
    for storey in range(1, storeys + 1):
        model.storey(f"Level {storey}", storey * STOREY_HEIGHT)
        model.slab(outline, 180, material="Concrete Fc24")
        for start, end in runs:
            model.beam(start, end, 400 + unlike * 7 * (storey % 25), 700)
        for at in itertools.product(xs, ys):
            model.column(at, 600, bottom=-STOREY_HEIGHT)
    return model.write(path)


def tower(path: Path, storeys: int, bays: int, unlike: bool = False) -> Path:
    # Built elsewhere, because a child's peak memory starts from that of this process.
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(write_tower, path, storeys, bays, unlike).result()


def cost(command: Sequence[str | Path]) -> Cost:
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=ROOT) as process:
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    if status:
        sys.exit(f"this failed: {' '.join(map(str, command))}")
    return Cost(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def race(repeats: int, *commands: Sequence[str | Path]) -> list[Cost]:
    rounds = [[cost(command) for command in commands] for _ in range(repeats)]
    return [min(costs) for costs in zip(*rounds, strict=True)]


def row(case: str, panels: str, ours: Cost, theirs: Cost, against: str, target: str) -> None:
    times = f"{ours.seconds:.2f} | {ours.megabytes:.0f} | {against} | {theirs.seconds:.2f}"
    print(f"| {case} | {panels} | {times} | {ours.seconds / theirs.seconds:.2f} | {target} |", flush=True)


def panel_count(folder: Path) -> str:
    with (folder / "report.json").open(encoding="utf-8") as report:
        summary = json.load(report, object_hook=lambda table: {} if "edges" in table else table)["summary"]
    return f"{sum(summary[f'panels_{status}'] for status in ('pass', 'fail', 'review')):,}"


def measure(given: argparse.Namespace, scratch: Path) -> None:
    def check(model: Path) -> list[str | Path]:
        return [*IFCSLAB, "check", model, "-o", scratch / "out", "--quiet"]

    def against_baseline(case: str, model: Path, target: str) -> Cost:
        baseline = [sys.executable, "-c", BASELINE, model, scratch / "copy.ifc"]
        ours, theirs = race(given.repeats, check(model), baseline)
        row(case, panel_count(scratch / "out"), ours, theirs, "baseline", target)
        return ours

    print("| Case | Panels | ifcslab, s | Peak MB | Against | Its time, s | Ratio | Target, at most |")
    print("|---|--:|--:|--:|---|--:|--:|--:|")
    imports = [sys.executable, "-c", "import ifcopenshell, scipy"]
    ours, theirs = race(5 * given.repeats, [*IFCSLAB, "--help"], imports)
    row("`ifcslab --help`", "", ours, theirs, "importing ifcopenshell and scipy", "0.33")
    for name, target in REAL_MODELS.items():
        if (model := given.models.resolve() / name).exists():
            against_baseline(f"`{name}`", model, target)
        else:
            print(f"left out, since it is missing: {model}", file=sys.stderr)
    case = f"Tower, {given.storeys} storeys of {given.bays} × {given.bays} bays"
    one = against_baseline(case, tower(scratch / "tower.ifc", given.storeys, given.bays), "1.5")
    unlike = tower(scratch / "tower.ifc", given.storeys, given.bays, unlike=True)
    against_baseline("The same, with no two panels alike", unlike, "1.5")
    if given.times > 1:
        many = cost(check(tower(scratch / "tower.ifc", given.storeys * given.times, given.bays)))
        target = f"{1.2 * given.times:g}"
        row(f"{given.times} times the tower", panel_count(scratch / "out"), many, one, "the tower", target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--models", type=Path, default=ROOT.parent / "shared" / "models")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--storeys", type=int, default=20)
    parser.add_argument("--bays", type=int, default=10)
    parser.add_argument("--times", type=int, default=10, help="the size of the large tower; 1 leaves it out")
    with tempfile.TemporaryDirectory(prefix="ifcslab-speed-") as folder:
        measure(parser.parse_args(), Path(folder))
