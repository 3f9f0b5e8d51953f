"""Which encoding an IFC text is in.

IFC prescribes ASCII with escapes, but exporters and text editors also write raw text, and seldom say in what.
"""

from __future__ import annotations

import codecs
import re

from ifcslab.errors import SettingsError
from ifcslab.texts import Note

# The first character of a model is a byte-order mark or ASCII, so its zero bytes give the encoding away.
_WIDE = (
    (rb"\xff\xfe\0\0|[^\0]\0\0\0", "utf-32-le"),
    (rb"\0\0\xfe\xff|\0\0\0[^\0]", "utf-32-be"),
    (rb"\xff\xfe|[^\0]\0[^\0]\0", "utf-16-le"),
    (rb"\xfe\xff|\0[^\0]\0[^\0]", "utf-16-be"),
)
_NAMES = {"utf-8": "UTF-8", "cp932": "Shift-JIS", "cp1252": "Windows-1252"}
_SAMPLE_WORDS = 5000


def wide_encoding(data: bytes) -> str | None:
    """The form of UTF-16 or UTF-32 that a text is in, if any. In all other encodings ASCII stands for itself."""
    return next((name for start, name in _WIDE if re.match(start, data)), None)


def to_utf8(data: bytes, encoding: str | None) -> tuple[bytes, list[Note]]:
    """The text in UTF-8 with no byte-order mark, and what was guessed. A file's own mark beats ``encoding``."""
    chosen = _codec(encoding) if encoding else None
    if marked := wide_encoding(data) or ("utf-8" if data.startswith(codecs.BOM_UTF8) else None):
        chosen = marked
    elif data.isascii():
        return data, []
    notes = []
    if chosen is None:
        chosen = _guess(data)
        notes.append(Note("source.encoding_guessed", encoding=_NAMES[chosen]))
    try:
        text = data.decode(chosen)
    except UnicodeError:
        text = data.decode(chosen, "replace")
        notes.append(Note("source.undecodable", encoding=_NAMES.get(chosen, chosen)))
    return text.lstrip("\ufeff").encode("utf-8", "replace"), notes


def _codec(encoding: str) -> str | None:
    syntax = bytes(range(32, 127))
    try:
        name = codecs.lookup("cp932" if encoding.lower() == "windows-31j" else encoding).name
        if name.startswith(("utf-16", "utf-32")):
            return None  # These are always recognised, so any other file is not in them.
        if name.startswith("shift_jis"):
            return "cp932"  # What Windows programs mean by Shift-JIS: it adds circled digits and unit signs.
        if syntax.decode(name) == syntax.decode() and not re.search("iso2022|escape|idna", name):
            return name
    except (LookupError, ValueError):
        pass
    raise SettingsError(
        f"reading.encoding: {encoding!r} is no encoding of an IFC file; try utf-8, shift_jis or windows-1252"
    )


def _guess(data: bytes) -> str:
    # Words are judged one by one, so that a name cut off in mid-character does not decide for the file.
    words = re.finditer(rb"[a-z]?[\x80-\xff][\x40-\xff]*", data)
    sample = [word[0] for word, _ in zip(words, range(_SAMPLE_WORDS), strict=False)]
    if 4 * sum("\ufffd" in word.decode("utf-8", "replace") for word in sample) < len(sample):
        return "utf-8"
    return "cp932" if 2 * sum(map(_looks_japanese, sample)) >= len(sample) else "cp1252"


def _looks_japanese(word: bytes) -> bool:
    """Western accents often decode as Shift-JIS too, but as rare kanji or as lone half-width kana."""
    text = word.decode("cp932", "replace")
    if "\ufffd" in text:
        return False
    common = sum(0x81 <= letter.encode("cp932")[0] <= 0x9F for letter in text)
    among_latin = re.search("[a-z]", text) is not None
    return common > among_latin or re.search("[\uff66-\uff9f]{3}", text) is not None
