"""``ifcslab init``: a commented settings file to start from."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from ifcslab.cli.options import Commands, add_command
from ifcslab.cli.terminal import RAN, say
from ifcslab.errors import OutputError


def add_to(commands: Commands) -> argparse.ArgumentParser:
    parser = add_command(commands, "init", "write a commented settings file")
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        default=Path("ifcslab.toml"),
        metavar="FILE",
        help="default: %(default)s",
    )
    return parser


def run(given: argparse.Namespace) -> int:
    from ifcslab.files import write_all
    from ifcslab.settings import template

    if os.path.lexists(given.file):
        raise OutputError(f"{given.file} exists already; remove it, or name another file")
    write_all({given.file: template().encode()})
    say(f"Wrote {given.file}. Edit it, then: ifcslab check MODEL --config {given.file}")
    return RAN
