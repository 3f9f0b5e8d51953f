"""What a section hands back, and the Markdown that sections share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_MISSES_SHOWN = 20


@dataclass(frozen=True)
class Section:
    """``blocks`` are paragraphs and tables. ``misses`` has a line for each result outside its limit."""

    title: str
    blocks: Sequence[str]
    misses: Sequence[str] = ()

    def markdown(self) -> str:
        blocks = [f"## {self.title}", *self.blocks]
        if self.misses:
            shown = [f"- {miss}" for miss in self.misses[:_MISSES_SHOWN]]
            more = [f"- and {len(self.misses) - len(shown)} more"] * (len(self.misses) > len(shown))
            blocks += ["**Outside the limit:**", "\n".join(shown + more)]
        return "\n\n".join(blocks) + "\n"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in (header, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])


def percent(error: float, digits: int = 2) -> str:
    return f"{100 * error:+z.{digits}f} %"


def band(errors: Sequence[float], digits: int = 2) -> str:
    if not errors:
        return ""
    low, high = percent(min(errors), digits), percent(max(errors), digits)
    return low if low == high else f"{low.removesuffix(' %')} to {high}"


def bands(cases: list[dict[str, list[float]]], digits: int) -> list[str]:
    """The band of each quantity's errors over all the cases."""
    return [band([error for case in cases for error in case[name]], digits) for name in cases[0]]
