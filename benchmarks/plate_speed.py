"""Time ifcslab's plate solver and three other programs at equal accuracy, and print a Markdown table.

    pip install -e ".[benchmark]"
    python benchmarks/plate_speed.py

A peer that is not installed is left out. A run goes from the outline to the greatest deflection and the peak
moment on one edge, meshing included, on one thread; both must be within 1 %. Each peer gets the fastest mesh
and element that achieve this, found here by trial against the known answer. The next finer mesh must achieve
it too, since an error that happens to cross zero is not accuracy. The trials are not timed, and the peers are
told where the peaks are. ifcslab gets neither help.
"""

import argparse
import importlib
import math
import sys
import time
from typing import NamedTuple

from plate_peers.cases import CASES, Case, Ladder, Run
from threadpoolctl import threadpool_limits

PROGRAMS = {"ifcslab": "ifcslab", "NGSolve": "ngsolve", "scikit-fem": "skfem", "PyNite": "pynite"}
TOLERANCE = 0.01


class Entry(NamedTuple):
    setup: str
    run: Run
    seconds: float
    errors: tuple[float, float]

    @property
    def accurate(self) -> bool:
        return all(abs(error) <= TOLERANCE for error in self.errors)


def attempt(case: Case, setup: str, run: Run) -> Entry:
    start = time.process_time()
    deflection, moment = run()
    seconds = time.process_time() - start
    return Entry(setup, run, seconds, (deflection / case.deflection - 1, moment / case.moment - 1))


def first_sufficient(case: Case, ladder: Ladder, give_up_after: float) -> Entry | None:
    previous = None
    for setup, run in ladder:
        entry = attempt(case, setup, run)
        if entry.accurate and previous:
            return previous
        previous = entry if entry.accurate else None
        if not previous and entry.seconds > give_up_after:
            return None
    return previous


def contenders(case: Case, ladders: list[Ladder], limit: float) -> list[Entry]:
    """The sufficient setups that may be the fastest: one timing is too noisy to choose between close ones."""
    ladders[0][0][1]()  # Pay for imports and caches first.
    found: list[Entry] = []
    for ladder in ladders:
        if entry := first_sufficient(case, ladder, limit):
            found.append(entry)
            limit = min(limit, entry.seconds)
    return [entry for entry in found if entry.seconds <= 2 * min(other.seconds for other in found)]


def race(case: Case, entries: dict[str, list[Entry]], rounds: int) -> dict[str, Entry]:
    """The best time of each program. They take turns, so that a busy spell slows them all."""
    best: dict[str, Entry] = {}
    for _ in range(rounds):
        for program, setups in entries.items():
            for entry in setups:
                repeats = min(10, math.ceil(0.1 / max(entry.seconds, 1e-3)))
                for _ in range(repeats):
                    timed = attempt(case, entry.setup, entry.run)
                    if program not in best or timed.seconds < best[program].seconds:
                        best[program] = timed
    return best


def rows(case: Case, programs: dict, rounds: int, limit: float) -> list[str]:
    ladders = {program: module.ladders(case) for program, module in programs.items()}
    # ifcslab is timed and shown even if it misses the accuracy.
    entries = {"ifcslab": [attempt(case, *ladders.pop("ifcslab")[0][0])]}
    entries |= {program: contenders(case, each, limit) for program, each in ladders.items() if each}
    best = race(case, entries, rounds)
    lines = []
    for program in programs:
        if entry := best.get(program):
            errors = " | ".join(f"{100 * error:+.2f} %" for error in entry.errors)
            ratio = entry.seconds / best["ifcslab"].seconds
            setup = entry.setup if entry.accurate else f"{entry.setup}: **not within 1 %**"
            cells = f"{setup} | {errors} | {1000 * entry.seconds:,.1f} | {ratio:,.2f}"
        else:
            why = f"not within 1 % in {limit:g} s" if program in entries else "cannot mesh it"
            cells = f"{why} | | | |"
        lines.append(f"| {case.name} | {program} | {cells} |")
    return lines


def installed(peers: list[str]) -> dict:
    programs = {"ifcslab": importlib.import_module("plate_peers.with_ifcslab")}
    for peer in peers:
        try:
            programs[peer] = importlib.import_module(f"plate_peers.with_{PROGRAMS[peer]}")
        except ModuleNotFoundError as error:
            print(f"{peer} is left out: {error}.", file=sys.stderr)
    return programs


def main() -> None:
    peers = list(PROGRAMS)[1:]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--peers", nargs="*", choices=peers, default=peers, help="default: all")
    parser.add_argument("--rounds", type=int, choices=range(1, 21), default=5, metavar="N", help="default: 5")
    parser.add_argument("--limit", type=float, default=10, help="seconds past which no finer mesh is tried")
    parser.add_argument("--references", action="store_true", help="work out the known answers again")
    arguments = parser.parse_args()
    if arguments.references:
        ngsolve = installed(["NGSolve"]).get("NGSolve") or sys.exit(2)
        for case in CASES:
            print(f"{case.name}: {ngsolve.reference(case)}")
        return
    programs = installed(arguments.peers)
    print("| Plate | Program | Mesh and element | Deflection | Edge moment | CPU ms | Over ifcslab |")
    print("|---|---|---|--:|--:|--:|--:|")
    with threadpool_limits(1):
        for case in CASES:
            print(*rows(case, programs, arguments.rounds, arguments.limit), sep="\n", flush=True)


if __name__ == "__main__":
    main()
