"""Every sentence that a report shows, kept as data: a folder a language, a file a topic."""

from __future__ import annotations

import tomllib
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "ja")

Values = Mapping[str, str | float]


@cache
def catalogue(language: str, topic: str) -> dict[str, str]:
    """The templates of one topic by key, in the syntax of ``str.format``."""
    return tomllib.loads((Path(__file__).parent / language / f"{topic}.toml").read_text("utf-8"))


class Note(str):
    """A reason or an assumption: its English text, with the code and values to say it in another language.

    The code is ``topic.key``. A value may itself be a Note.
    """

    code: str
    values: Values

    def __new__(cls, code: str, /, **values: str | float) -> Note:
        note = super().__new__(cls, _template("en", code).format_map(values))
        note.code, note.values = code, values
        return note

    def __reduce__(self) -> tuple[Callable[[str, Values], Note], tuple[str, Values]]:
        return _restore, (self.code, self.values)


def translate(text: str, language: str) -> str:
    """A Note in the given language. Any other text comes from a model or a user, and stays as it is."""
    if language == "en" or not isinstance(text, Note):
        return str(text)
    values = {k: translate(v, language) if isinstance(v, Note) else v for k, v in text.values.items()}
    return _template(language, text.code).format_map(values)


def _template(language: str, code: str) -> str:
    topic, key = code.split(".", 1)
    return catalogue(language, topic)[key]


def _restore(code: str, values: Values) -> Note:
    return Note(code, **values)
