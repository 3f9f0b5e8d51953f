"""Times opening, reading and write-back against ifcopenshell's own opening and tessellation.

    python benchmarks/reading_speed.py MODEL... [--tower STOREYS] [--repeats 3] [--no-baseline]

Both are processor time without the imports, the least of the repeats. The baseline's tessellation runs on
two threads and counts half, as if they never waited. Needs Linux.
"""

import argparse
import os
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from check_speed import write_tower

KINDS = ("IfcSlab", "IfcBeam", "IfcWall", "IfcColumn")


def clock() -> float:
    """With the geometry kernel's process, once it has ended."""
    return time.process_time() + sum(os.times()[2:4])


def baseline(path: Path) -> float:
    import ifcopenshell.geom

    start = clock()
    model = ifcopenshell.open(path)
    opened = clock()
    elements = [element for kind in KINDS for element in model.by_type(kind)]
    for _ in ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), model, 2, include=elements):
        pass
    return opened - start + (clock() - opened) / 2


def reading(path: Path) -> tuple[float, int]:
    """Seconds and MB. It reads every slab, and all within a metre of one."""
    from ifcslab.ifc.reader import Reader
    from ifcslab.ifc.solids import wedges_box
    from ifcslab.ifc.source import open_model
    from ifcslab.ifc.write_back import checked_model
    from ifcslab.model.building import Property, PropertySet
    from ifcslab.model.wedges import Wedge

    start = clock()
    source = open_model(path)
    with Reader(source) as reader:
        slabs = reader.shaped(reader.slabs())
        boxes = [wedges_box([Wedge(p.plan, p.bottom, p.top)]) for slab in slabs for p in slab.pieces]
        near = [(*(low - 1000 for low in box[:3]), *(high + 1000 for high in box[3:])) for box in boxes]
        found = reader.members(near), reader.rooms(near), reader.tendons(near)
    summary = PropertySet("SlabCheck_Summary", (Property("Members", len(found[0]), "count"),))
    checked_model(source, {slab.step_id: [summary] for slab in slabs}, 0)
    return clock() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10


def afresh(job, *values):
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(job, *values).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path)
    parser.add_argument("--tower", type=int, help="also a generated frame of 10 by 10 bays")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--no-baseline", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        towers = [afresh(write_tower, Path(folder, "tower.ifc"), options.tower, 10)] if options.tower else []
        for path in options.models + towers:
            seconds, megabytes = min(afresh(reading, path) for _ in range(options.repeats))
            line = f"{path.name:30} {seconds:6.2f} s {megabytes:5} MB"
            if not options.no_baseline:
                theirs = min(afresh(baseline, path) for _ in range(options.repeats))
                line += f"   baseline {theirs:6.2f} s   ratio {seconds / theirs:.2f}"
            print(line, flush=True)


if __name__ == "__main__":
    main()
