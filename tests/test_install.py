"""The project as a user gets it: installed from a wheel or a git URL, and run away from the checkout."""

import json
import os
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
# PYTHONPATH could reach the checkout, and a git hook's variables would aim git at the real repository.
ENVIRONMENT = {k: v for k, v in os.environ.items() if k != "PYTHONPATH" and not k.startswith("GIT_")}


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(folder):
    """Built from the source archive, so that a file missing from either one shows."""
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT, cwd=folder)
    (built,) = folder.glob("*.whl")
    return built


def git_url(folder):
    """A repository of what `git add` would take now, so that work not yet committed is tested too."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    repository = folder / "repository"
    run("git", "init", repository, cwd=folder)
    git = ["git", f"--git-dir={repository / '.git'}", f"--work-tree={ROOT}"]
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    run(*git, "add", ".", cwd=ROOT)
    run(*git, *author, "commit", "-m", "Snapshot", cwd=ROOT)
    return f"git+{repository.as_uri()}"


def borrowing_environment(folder):
    """Makes an environment that sees this one's libraries, and returns its folder of programs."""
    venv.create(folder, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": str(folder), "platbase": str(folder)})
    # Python does not read the .pth files of a folder added this way, so an editable install stays unseen.
    borrowed = [path for path in (*site.getsitepackages(), site.getusersitepackages()) if path in sys.path]
    Path(paths["purelib"], "borrowed.pth").write_text("\n".join(borrowed), encoding="locale")
    return Path(paths["scripts"])


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_checks_a_model(source, tmp_path):
    environment, work = tmp_path / "environment", tmp_path / "work"
    work.mkdir()
    programs = borrowing_environment(environment)
    python = programs / "python"
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", "--no-cache-dir"]
    run(python, "-m", "pip", "install", *options, source(tmp_path), cwd=work)

    probe = "import ifcslab, json, sys; print(json.dumps([ifcslab.__file__, sys.path]))"
    package, search_path = json.loads(run(python, "-c", probe, cwd=work))
    assert Path(package).resolve().is_relative_to(environment.resolve())
    assert ROOT.resolve() not in [(work / entry).resolve() for entry in search_path]

    for name in ("py.typed", "report/report.xsd", "report/status.ids", "recipes/CheckSlabs.py"):
        assert (Path(package).parent / name).is_file()

    shutil.copy(ROOT / "sample_models" / "house_ifc2x3.ifc", work)
    run(programs / "ifcslab", "check", "house_ifc2x3.ifc", "-o", "out", cwd=work)

    report = json.loads((work / "out" / "report.json").read_text(encoding="utf-8"))
    statuses = [panel["status"] for slab in report["slabs"] for panel in slab["panels"]]
    assert len(statuses) == 3  # One over each ground-floor room.
    assert set(statuses) <= {"pass", "fail", "review"}
    for name in ("report.html", "report.xml", "house_ifc2x3.checked.ifc"):
        assert (work / "out" / name).stat().st_size > 0
