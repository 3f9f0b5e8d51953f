"""Runs ifcslab from a checkout, on a machine that has only Python.

    python run.py check sample_models/office.ifc -o results
    python run.py test [pytest's arguments]

The first run installs the project into `.venv`, or into the folder that IFCSLAB_VENV names.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("IFCSLAB_VENV") or ROOT / ".venv").resolve()
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)


def set_up(command: list, failure: str) -> None:
    # Set-up talks on stderr, so that a first run's `--json` output can still be piped.
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.stderr.write(f"run.py: {failure}\n")
        sys.exit(2)  # 1 would read as a failed slab.


def install(target: str) -> None:
    """Installs `target` unless this environment has it from the same pyproject.toml and checkout."""
    stamp = VENV / "ifcslab-installed.txt"
    version = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    usable = PYTHON.exists() and any(SCRIPTS.glob("pip*"))
    if usable and stamp.exists() and stamp.read_text() in (f"{version} {target}", f"{version} .[test]"):
        return
    print(f"Installing ifcslab into {VENV}; later runs skip this.", file=sys.stderr, flush=True)
    if not usable:
        set_up([sys.executable, "-m", "venv", VENV], f"could not make an environment in {VENV}")
    # Editable, so that a change to the code or the mappings needs no second install.
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target]
    set_up(pip, "pip could not install the project; its message is above")
    stamp.write_text(f"{version} {target}")


def main(arguments: list) -> int:
    if sys.version_info < OLDEST_PYTHON:
        print("run.py: ifcslab needs Python {}.{} or later".format(*OLDEST_PYTHON), file=sys.stderr)
        return 2
    if arguments[:1] == ["test"]:
        install(".[test]")
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "2", *arguments[1:]], cwd=ROOT)
    install(".")
    return subprocess.call([SCRIPTS / "ifcslab", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
