"""Undo what Python, R and MATLAB add when they print numbers. Line numbers are kept."""

from __future__ import annotations

import re
from itertools import pairwise

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data.cell_kinds import WORD, classify
from simlib.data.cells import NEW_LINE, NEW_ROW

_SCALAR = re.compile(r"(?:np|numpy)\.(?:float|u?int)\d*\(([^()\n]{1,60})\)")
_DRESSING = re.compile(r"(?m)^```\w* *$|\x1b\[[\d;]*m")  # Markdown's fences, a terminal's colours.
_CUT_SHORT = re.compile(r"reached getOption|reached 'max'|\d more rows|[Oo]utput truncated")
_R_PREFIX = re.compile(r"(?m)^(?:## |#> )?[ \t]*\[(\d{1,9})\](?:[ \t]+|$|(?=\d))(.*)")
_R_HEADER = re.compile(r"(?m)^ *\[,\d+\].*")
_MATLAB_COLUMNS = re.compile(r"(?m)^ *Columns? \d+(?: (?:through|and|to) \d+)?:? *$")
_MATLAB_SCALE = re.compile(r"(?m)^ *1\.0+e([-+]\d+) +\* *$")
_DIGITS = re.compile(r"""(?m)^(?:([^\d\n]*[:=]) *["']?(?=\d{16})|["']?)(\d[\d ]*)["']? *$""")


def undo_printing(text: str, modulus: int | None) -> tuple[str, list[str]]:
    """The text without a program's decorations, and a note for each that changes a value."""
    notes: list[str] = []
    if any(word in text for word in ("reached", "more rows", "truncated")) and (
        found := _CUT_SHORT.search(text)
    ):
        raise InputError(
            _(
                "Line {number} says that the print leaves values out. Save them all to a file "
                "(numpy.savetxt, to_csv, write.csv) and read that.",
                number=_line(text, found.start()),
            )
        )
    if "```" in text or "\x1b" in text:
        text = _DRESSING.sub("", text)
    if "np." in text or "numpy." in text:
        text = _SCALAR.sub(r"\1", text)
    if "[1]" in text:
        text = _r_vector(text)
    if "[,1]" in text:
        text = re.sub(r"\[\d+,\]", "", _unwrap(text, _R_HEADER))
    if "Column" in text:
        text = _unwrap(text, _MATLAB_COLUMNS)
    if "*" in text and (found := _MATLAB_SCALE.search(text)):
        text = text[: found.start()] + _scaled(text[found.end() :], found[1])
        notes.append(
            _(
                "MATLAB printed a common factor, 1e{power}, and the values are multiplied by it. "
                "Such a print keeps few digits of the small ones.",
                power=found[1],
            )
        )
    if modulus is None and _are_digits(text[:5000]):
        text = _DIGITS.sub(lambda m: NEW_ROW.join([m[1] or "", *m[2].replace(" ", "")]), text)
        notes.append(
            _(
                "The strings of bits or digits are read one digit at a time. If each string is one "
                "number in base ten, give modulus= (--modulus)."
            )
        )
    return text, notes


def _are_digits(text: str) -> bool:
    """Whether lines are strings of bits, or of more digits than any generator's state has."""
    strings = [string for _label, line in _DIGITS.findall(text) for string in line.split()]
    longest, digits = max(map(len, strings), default=0), "".join(strings)
    padded = longest >= 16 or (longest >= 4 and any(len(s) > 1 and s[0] == "0" for s in strings))
    return longest >= 40 or (padded and len(digits) >= 8 and set(digits) <= {"0", "1"})


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _scaled(text: str, power: str) -> str:
    """The factor holds for the numbers up to the next words."""
    words = re.search(r"(?m)^ *(?!NaN|Inf)[A-Za-z>]", text)
    end = words.start() if words else len(text)
    return re.sub(r"\d\.\d+(?!\S)", rf"\g<0>e{power}", text[:end]) + text[end:]


def _r_lines(text: str) -> list[re.Match[str]]:
    """The lines with a position in brackets: those that go on with a value, and those beside."""
    runs: list[list[re.Match[str]]] = []
    for line in _R_PREFIX.finditer(text):
        if not runs or text[runs[-1][-1].end() : line.start()].strip():
            runs.append([])
        runs[-1].append(line)

    def has_values(line: re.Match[str]) -> bool:
        kinds = [classify(field)[0] for field in line[2].split(maxsplit=3)[:3]]
        return line[2].startswith('"') or 2 * kinds.count(WORD) < len(kinds)

    return [line for run in runs if any(map(has_values, run)) for line in run]


def _r_vector(text: str) -> str:
    """Turn each printed vector into a list literal, checking the positions that R prints."""
    found = _r_lines(text)
    for before, line in pairwise(found):
        if int(line[1]) not in (1, int(before[1]) + len(before[2].split())):
            if all(int(b[1]) == int(a[1]) + 1 for a, b in pairwise(found)):
                return text  # Numbered lines, not R.
            raise InputError(
                _(
                    "Line {number} starts at value {position}, which does not follow from the "
                    "line before it. Part of R's print is missing: copy it again.",
                    number=_line(text, line.start()),
                    position=line[1],
                )
            )
    looped = all(len(line[2].split()) < 2 for line in found) and len(found) > 3
    pieces, end = [], 0
    for k, line in enumerate(found):
        last = k + 1 == len(found) or found[k + 1][1] == "1"
        first = k == 0 or line[1] == "1"
        values = line[2] if looped else "[" * first + line[2] + "]" * last
        pieces += [text[end : line.start()], values]
        end = line.end()
    return re.sub(r"(?m)^> .*", "", "".join(pieces) + text[end:])


def _unwrap(text: str, heading: re.Pattern[str]) -> str:
    """Remove the headings of a wide array, which is printed a few columns at a time."""
    start, *parts = heading.split(text)
    if len(parts) < 2:
        return start + "".join(parts)
    if len([line for line in parts[0].split("\n") if line.strip()]) > 1:
        raise InputError(
            _(
                "This matrix is printed a few columns at a time, which breaks up its rows. Print "
                "it as one vector, or save it to a file (writematrix, write.csv)."
            )
        )
    middle = "".join(parts[:-1])
    last = re.match(r"\s*.*", parts[-1])
    end = last.end() if last else 0
    return start + (middle + parts[-1][:end]).replace("\n", NEW_LINE) + parts[-1][end:]
