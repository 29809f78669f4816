"""Works out typeset arithmetic, as a student with a calculator and tables would."""

import math
import re

from scipy import stats

GROUP = r"\{([^{}]*)\}"
TO_PYTHON = [
    (r"\\chi\^2_" + GROUP, r"CHI(\1)"),
    (r"\bz_" + GROUP, r"Z(\1)"),
    (r"\\frac" + GROUP + GROUP, r"((\1)/(\2))"),
    (r"\\sqrt" + GROUP, r"ROOT(\1)"),
    (r"\^" + GROUP, r"**(\1)"),
    (r"\^(\d)", r"**\1"),
]
# A subscript is the area to the right, as in the textbooks' tables.
KEYS = {"CHI": stats.chi2.isf, "Z": stats.norm.isf, "ROOT": math.sqrt}


def value(tex, **letters):
    """The value of an expression, or None if it has a sign or a letter that is not known."""
    text = re.sub(r"\\(?:left|right|[, ])", "", re.sub(r"\\(?:cdot|times)", "*", tex))
    before = None
    while text != before:
        before = text
        for pattern, python in TO_PYTHON:
            text = re.sub(pattern, python, text)
    text = re.sub(r"(?<=[\d)]) *(?=[(A-Za-z])", "*", text).strip()
    known = KEYS | letters
    if re.search(r"[^\w\s.,()*/+-]", text) or set(re.findall(r"[^\W\d]\w*", text)) - set(known):
        return None
    return eval(text, dict(known))  # noqa: S307 (arithmetic that the library wrote)


def rounding(tex, **letters):
    """How far the value may be off because the decimals in the expression are rounded."""
    centre, total = value(tex, **letters), 1e-12
    for found in re.finditer(r"(?<!_\{)(?<![\d.])\d+\.(\d+)", tex):
        if found[0] not in ("0.5", "0.25"):
            moved = float(found[0]) + 0.51 * 10 ** -len(found[1])
            nudged = f"{tex[: found.start()]}{moved:.15f}{tex[found.end() :]}"
            total += abs(value(nudged, **letters) - centre)
    return total
