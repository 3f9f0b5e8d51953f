"""Concrete strength from the grade in a name, such as Fc24, C30/37 or 4000 psi."""

from __future__ import annotations

import re

from ifcslab.settings.saved import read_number
from ifcslab.settings.words import fold

CYLINDER_PER_CUBE = 0.8
MPA_PER_PSI = 0.00689476

_START, _END = r"(?<![a-zа-я0-9])", r"(?![0-9]|[.,][0-9]| ?(?:mm|cm|мм|см|x ?[0-9]))"
_VALUE = r"([0-9]+(?:[.,][0-9]+)?)"
_CLASS = r"([1-9][0-9](?:[.,]5)?|[5-9](?:[.,]5)?(?<=[.,]5))"

# The first form that is found decides. Both alphabets are here, as Russian names mix them.
_FORMS = (
    (rf"{_START}(?:l?c|с) ?([0-9]{{1,3}}) ?[/_-] ?(?:10|15|[1-9][0-9]|1[01]5){_END}", 1.0),
    (r"(?<![0-9.,])([0-9]{1,2},?[0-9]{3}) ?psi", MPA_PER_PSI),
    (rf"{_VALUE} ?ksi", 1000 * MPA_PER_PSI),
    (rf"{_VALUE} ?kgf? ?/ ?cm2", 0.0980665),
    (rf"{_START}(?:f'?ck?|f’c)[ =:_-]*{_VALUE}{_END}", 1.0),
    (rf"{_START}(?:fcu|rck)[ =:_-]*{_VALUE}{_END}", CYLINDER_PER_CUBE),
    (rf"{_START}h[amp][ -]?{_CLASS}{_END}", 1.0),
    (rf"{_START}(?:l?c|с)-?{_CLASS}{_END}", 1.0),
    (rf"{_START}[bв][ -]?{_CLASS}{_END}", CYLINDER_PER_CUBE),
    (rf"{_VALUE} ?(?:mpa|мпа|n ?/ ?mm2)", 1.0),
)


def strength_in(name: str) -> float | None:
    """The cylinder strength in N/mm² that a name states, if any."""
    text = fold(name[:500])
    if not re.search("[0-9]", text):
        return None
    # A Chinese C30 is a cube strength, where a European or Brazilian one is a cylinder's.
    if re.search("混凝土|砼", text) and (found := re.search(rf"{_START}c{_CLASS}(?![0-9/])", text)):
        return round(read_number(found[1]) * CYLINDER_PER_CUBE, 1)
    for form, factor in _FORMS:
        if found := re.search(form, text):
            digits = found[1].replace(",", "" if factor == MPA_PER_PSI else ".")
            return round(float(digits) * factor, 1)
    return None
