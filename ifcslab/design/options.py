"""Which of the longer analyses a run asks for."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Options:
    """``floor`` solves each floor whole on its beams, and ``long_term`` follows cracking and creep."""

    floor: bool = False
    long_term: bool = False
