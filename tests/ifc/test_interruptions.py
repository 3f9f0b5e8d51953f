"""Real signals and a real write error, in a process of its own, in the middle of writing the outputs."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

from ifcslab.files import write_all

pytest.importorskip("resource")

WRITER = """
import os, resource, signal, sys
from pathlib import Path
from ifcslab.files import write_all
folder, moment, number = Path(sys.argv[1]), sys.argv[2], int(sys.argv[3])
signal.signal(signal.SIGINT, signal.default_int_handler)
if moment == "full":
    resource.setrlimit(resource.RLIMIT_FSIZE, (number, number))
else:
    calls, real = [], getattr(os, moment)
    def interrupted(*values):
        calls.append(values)
        if len(calls) == 2:
            signal.raise_signal(number)
        return real(*values)
    setattr(os, moment, interrupted)
write_all({folder / "a": b"new", folder / "b": b"new" * 50_000})
"""
OLD, NEW = {"a": b"old", "b": b"old"}, {"a": b"new", "b": b"new" * 50_000}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def interrupt(folder, moment, number):
    write_all({folder / name: content for name, content in OLD.items()})
    command = [sys.executable, "-B", "-c", WRITER, folder, moment, str(int(number))]
    return subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2], timeout=120)


def test_a_write_that_fails_part_way(tmp_path):
    assert "OutputError: cannot write" in interrupt(tmp_path, "full", 4096).stderr
    assert contents(tmp_path) == OLD


@pytest.mark.parametrize("moment", ["fsync", "replace"])
def test_ctrl_c(tmp_path, moment):
    assert "KeyboardInterrupt" in interrupt(tmp_path, moment, signal.SIGINT).stderr
    assert contents(tmp_path) == OLD


@pytest.mark.parametrize(("moment", "first"), [("fsync", b"old"), ("replace", b"new")])
def test_a_kill_leaves_each_file_whole_and_the_next_run_clears_up(tmp_path, moment, first):
    assert interrupt(tmp_path, moment, signal.SIGKILL).returncode == -signal.SIGKILL
    shown = {name: content for name, content in contents(tmp_path).items() if not name.startswith(".")}
    assert shown == {"a": first, "b": b"old"}
    write_all({tmp_path / name: content for name, content in NEW.items()})
    assert contents(tmp_path) == NEW
