"""Find what separates the cells of a text, and above all what its commas mean."""

from __future__ import annotations

import csv
import io
import re
from itertools import dropwhile, pairwise

from simlib.core.errors import InputError
from simlib.core.language import _
from simlib.data.cell_kinds import EMPTY, WORD, classify
from simlib.data.cells import NEW_LINE, NEW_ROW, Cells, from_fields, shorten
from simlib.data.options import Options
from simlib.data.split_decimals import hold_together

_SAMPLE = 2**16
_QUOTED = re.compile(r'"[^"\n]*"')
_WITH_COMMA = re.compile(r"(?<![\d.,])[\d.]*,(?:[-+]?[\d.]|(?<=\d)[eE][-+]?\d|,)+")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d+)?|(?:\.\d{3})+,\d+)")
_SPACED_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(?: \d{3}){0,3}(?:[.,]\d+)?")
_LOOSE_COMMA = re.compile(r",(?:(?!\d)|(?<=[^\s\d+-],))")
_CROWDED = re.compile(r"\d[ \t;]+[-+]?[\d.]*\d|[=:] *[-+.]?\d|\d[.)] +\d")
_TITLE = re.compile(r"[^\W\d][^\d]*[\d/-]* *")  # Such as "Date: 12/03/2024".
_LED = re.compile(r"[^\W\d].*[,;\t|] *[-+.]?\d[-+\d.,eE]*$")
_LED_CELL = re.compile(r"(?:[:=] *([^:=]+)| (\S*[.,]\d\S*)) *$")
_LIST_NAME = re.compile(r"(?m)^([^\W\d]+) \d\d?: +\S+[ \t]+[-\d]")  # "List 1: 0.39 0.97".
_BRACKETED = re.compile(r"(?:^|[;\t]) *(\(\d+[.,]\d+\)) *(?:$|[;\t])")
_GROUPED_CELL = re.compile(rf" *{_SPACED_THOUSANDS.pattern} *")


def split(text: str, options: Options, *, first_line: int = 1, packed: bool = False) -> Cells:
    """The cells of a text. With ``packed``, any separator is as good as any other."""
    separator = options.separator
    if declared := re.match(r'"?sep=(.)"?[ \t;,]*(?=\n)', text):  # Excel's own hint.
        separator, text = separator or declared[1], text[declared.end() :]
    if "(" in text or "[" in text:  # The interval in a title, as in U(0, 1), is part of a word.
        text = re.sub(r"([\[(](?<![^\w ].)-?\d[\d.]{,4})[,;] ?(\d[\d.]{,4}[\])])", r"\1‚\2", text)
    if (name := _LIST_NAME.search(text[:1000])) and text.count(name[1], 0, _SAMPLE) == 1:
        text = text[: name.end(1)] + text[name.end(1) + 1 :]  # Its number is not a value.
    lines = _sample(text, options, first_line)
    if (held := hold_together(text, lines, options.decimal)) != text:
        text, lines = held, _sample(held, options, first_line)
    _check_accountants_minus(lines)
    commas_split = False
    if separator is None and not packed:
        separator = _delimiter(lines)
    if separator in (None, ",", " "):
        if _commas_are_both(lines, options.decimal):
            text, commas_split = _join_decimals(text, lines), True
        else:
            commas_split = separator == "," or (not separator and _commas_split(lines, options))
    if separator is None and not packed:
        _check_spaced_thousands(lines)
        separator = "," if _is_delimiter(",", lines, commas_split) else None
    if separator in (None, " ") or packed:
        return from_fields(_loosely(text, lines, commas_split), packed=True, first_line=first_line)
    if separator == "," and not commas_split and '"' not in text:
        text, separator = _LOOSE_COMMA.sub("\t", text.replace("\t", " ")), "\t"
    return from_fields(_delimited(text, str(separator)), packed=False, first_line=first_line)


def _sample(text: str, options: Options, first_line: int) -> list[str]:
    """Whole lines from the start of the data, or the start of one very long line."""
    start = 0
    for _line in range(min(options.lines[0] - first_line - 1, 10**5) if options.lines else 0):
        start = text.find("\n", start) + 1 or start
    part = text[start : start + _SAMPLE]
    if len(part) == _SAMPLE and part.rfind("\n") > _SAMPLE // 2:
        part = part[: part.rfind("\n")]
    lines = [line for line in re.split(f"[\n{NEW_ROW}{NEW_LINE}]", part) if line.strip()]
    return lines[: options.lines[1] - options.lines[0] + 2] if options.lines else lines


def _digits(text: str) -> int:
    return sum(map(text.count, "0123456789"))


def _most(chosen: list[str], lines: list[str]) -> bool:
    """Whether the chosen lines hold most of the digits, so that titles have no say."""
    return 2 * _digits("".join(chosen)) > _digits("".join(lines))


def _delimiter(lines: list[str]) -> str | None:
    for sign in ";\t|":
        if _is_delimiter(sign, lines, True):
            return sign
    quoted = [line for line in lines if re.search(r'\d",|,"[-\d]', line)]
    led = any(_has_label(line.partition(",")[0]) for line in quoted if line[0].isalpha())
    return "," if _most(quoted, lines) and not led else None


def _is_delimiter(sign: str, lines: list[str], always: bool) -> bool:
    """Whether the sign, and it alone, parts the cells of most lines."""
    divide = re.compile(re.escape(sign)).split if always else _LOOSE_COMMA.split
    lines = [*dropwhile(lambda t: sign not in t and _TITLE.fullmatch(t), lines[:4]), *lines[4:]]
    rows = [divide(_QUOTED.sub("0", line)) for line in lines]
    if not _most([line for line, row in zip(lines, rows, strict=True) if len(row) > 1], lines):
        return False
    crowded = [
        cell
        for row in rows
        for cell in row
        if (_CROWDED.search(cell.strip()) and not _GROUPED_CELL.fullmatch(cell))
        or (sign != "," and re.search(r"\d, +\d", cell))
    ]
    # A line of nothing but numbers that the sign leaves together shows that separators are mixed.
    mixed = [cell for cell in crowded if re.fullmatch(r"[-+\d.,;eE \t]+", cell)]
    # So does a label that shares a cell with the first value.
    led = [row[0] for row in rows if _LED.match(sign.join(row[:2]).lstrip())]
    mixed += filter(_has_label, led)
    return not mixed and 4 * _digits("".join(crowded)) < _digits("".join(lines))


def _has_label(cell: str) -> bool:
    """Whether a cell holds a label and a value, as in "Datos: 0.39"."""
    found = _LED_CELL.search(cell.rstrip()[-100:])
    return found is not None and classify((found[1] or found[2]).split()[0])[0] != WORD


def _comma_runs(lines: list[str]) -> list[str]:
    """Each stretch of digits that a comma joins, such as ``0,25`` or ``1,3899,0.3899``."""
    runs = []
    for line in lines:
        line = _QUOTED.sub("q", line)
        for found in _WITH_COMMA.finditer(line):
            after_word = line[found.start() - 1 : found.start()].isalpha()
            run = found[0].rstrip(",.").lstrip("," if after_word else "")
            if "," in run:
                runs.append(run)
    return runs


def _commas_are_both(lines: list[str], decimal: str | None) -> bool:
    """Whether commas are both decimal marks and separators, as in ``0,5,0,25``."""
    runs = [run for run in _comma_runs(lines) if run.count(",") > 1]
    if decimal == "." or not _most(runs, lines) or any("." in run for run in runs):
        return False
    if decimal == ",":
        return True
    fields = [run.split(",") for run in runs]
    units = [unit for row in fields for unit in row[::2]]
    paired = all(len(row) % 2 == 0 for row in fields) or len(fields) == 1
    paired = paired and 2 * units.count("0") >= len(units) and set(units) <= {"0", "1", "-0"}
    bits = {field for row in fields for field in row} <= {"0", "1"}
    if not bits and (paired or _ends_in_fraction(runs) or _short_and_long(fields)):
        raise _commas_in_doubt(runs[0])
    return False


def _short_and_long(fields: list[list[str]]) -> bool:
    """Whether one line looks like ``1,597,0,868,15,142``: units and decimals by turns."""
    units, decimals = ([len(text.lstrip("-")) for text in fields[0][k::2]] for k in (0, 1))
    shorter = sum(a < b for a, b in zip(units, decimals, strict=False))
    return len(fields) == 1 and shorter > max(4, 0.7 * len(units))


def _ends_in_fraction(runs: list[str]) -> bool:
    """Whether the lines look like ``1,3899,0,3899``: whole numbers and then one fraction."""
    fractions = sum(run.split(",")[-2] == "0" for run in runs)
    return len(runs) > 2 and fractions > 0.9 * len(runs) and not runs[0].startswith("0,")


def _join_decimals(text: str, lines: list[str]) -> str:
    if _ends_in_fraction([run for run in _comma_runs(lines) if run.count(",") > 1]):
        return re.sub(r"(?m),([01]),(\d+(?:[eE]-\d+)?) *$", r",\1.\2", text)
    text = re.sub(r"(?<![\d.])(\d+),(\d+)", r"\1.\2", text)
    if odd := re.search(r"\.\d+,(\d+)(?![\d.])", text):
        raise InputError(
            _(
                "Line {number} ends in “{text}” without decimals, so its commas cannot be paired. "
                "Put spaces or semicolons between the numbers.",
                number=text.count("\n", 0, odd.start()) + 1,
                text=shorten(odd[1]),
            )
        )
    return text


def _commas_in_doubt(run: str) -> InputError:
    return InputError(
        _(
            "The commas in “{text}” may be decimal marks or may separate numbers. Give "
            'decimal="," (--decimal ,) for the first reading, or decimal="." with separator="," '
            "(--decimal . --separator ,) for the second.",
            text=shorten(run, 30),
        )
    )


def _commas_split(lines: list[str], options: Options) -> bool:
    """Whether a comma between two digits separates two numbers."""
    runs = _comma_runs(lines)
    if not runs or options.decimal == ",":
        return False
    crowded = [run for run in runs if "." in run or run.count(",") > 1]
    grouped = all(map(_THOUSANDS.fullmatch, runs))
    if options.decimal == ".":
        return not grouped
    if grouped and crowded:
        if len(runs) > 2 and _counts_up(runs) and _header_has_comma(lines):
            return True
        raise InputError(
            _(
                "“{text}” may be one number with a thousands mark, or several numbers. For one, "
                'give decimal="." or decimal="," (--decimal); for several, '
                'separator="," (--separator ,).',
                text=shorten(crowded[0], 30),
            )
        )
    if crowded:
        return _most(crowded, runs)
    units = [run.partition(",")[0] for run in runs]
    if set(units) <= {"0", ""}:  # Unless the first column is empty, ",25" is 0.25.
        return "0" not in units and any(re.match(r",[^\W\d]|.*,,", line) for line in lines)
    if _header_has_comma(lines):
        return True
    bare = [line for line in lines if re.fullmatch(r"[-\d,]*", line.strip())]
    if not _most(bare, lines) and not (len(runs) > 4 and _counts_up(runs)):
        return False
    leading_zero = any(re.search(r",0\d", run) for run in runs)
    wide = len(runs) > 2 and min(map(len, units)) < 4 <= max(map(len, units)) and not leading_zero
    if len(runs) > 2 and (_counts_up(runs) or wide or all(len(unit) > 3 for unit in units)):
        raise _commas_in_doubt(runs[0])
    return False


def _counts_up(runs: list[str]) -> bool:
    units = [run.partition(",")[0] for run in runs]
    if not all(unit.isdigit() and len(unit) < 10 for unit in units):
        return False
    return all(int(b) == int(a) + 1 for a, b in pairwise(units))


def _header_has_comma(lines: list[str]) -> bool:
    """Whether the line above the numbers has a name for each field, with bare commas between."""
    for above, line in pairwise(lines[:50]):
        if _comma_runs([line]):
            names = re.fullmatch(r"[^,]*(?:,[^\d\s,][^,]*)+,*", above)
            return bool(names) and above.count(",") == line.count(",") and ";" not in line
    return False


def _check_spaced_thousands(lines: list[str]) -> None:
    numeric = [line.strip() for line in lines if not re.search(r"[^\W\d]", line)]
    spaced = [line for line in numeric if " " in line]
    if spaced and all(map(_SPACED_THOUSANDS.fullmatch, numeric)):
        raise InputError(
            _(
                "“{text}” may be one number with spaces between its thousands, or several. Give "
                'separator="line" (--separator line) for one, or separator="space" for several.',
                text=spaced[0],
            )
        )


def _check_accountants_minus(lines: list[str]) -> None:
    found = [cell[1] for line in lines if (cell := _BRACKETED.search(line))]
    if found and len(found) < 0.8 * sum(_digits(line) > 0 for line in lines):
        raise InputError(
            _(
                "The brackets of “{text}” may stand for a minus sign. Write the sign, or remove "
                "them.",
                text=found[0],
            )
        )


def _loosely(text: str, lines: list[str], commas_split: bool) -> str:
    """Tabs for every usual separator."""
    for sign in ",;":
        if sign in text:
            text = re.sub(rf"{sign}(?: *{sign})+(?= *[-+.]?\d)", f"\t{EMPTY}\t", text)
    if "," in text:
        text = text.replace(",", "\t") if commas_split else _LOOSE_COMMA.sub("\t", text)
    if ":" in text:  # A long word keeps its colon, and a time of day stays whole.
        text = re.sub(
            r":(?<![^\W\d]{3}:)(?:(?<!\d:)|(?!\d\d(?![\d.,])))",
            "\t",
            re.sub(r" :(?<!\d :)", ":", text),
        )
        text = re.sub(r":(?<!\d:)", ":\t", text)
    if " ." in text:  # A full stop after a space.
        text = re.sub(r"(?m) \.(?<=\w \.) *$(?!\n *[-+.]?\d)", "", text)
    if "%" in text:
        text = re.sub(r"(?<=\d) %", "%", text)
    dashed = [line for line in lines if re.fullmatch(r" *[\d.,]+(?: [-–] [\d.,]+)+[ –-]*", line)]
    if _most(dashed, lines):
        text = re.sub(r" [-–](?=\s)", "\t", text)
    for sign in ("<-", "->", "\\\\", *' ;|=&"→'):
        text = text.replace(sign, "\t")
    return text


def _delimited(text: str, separator: str) -> str:
    """Tabs for the separator, where it is not inside quotes."""
    if separator == "\n":
        return text.replace("\t", " ").replace('"', "")
    if '"' not in text:
        return text if separator == "\t" else text.replace("\t", " ").replace(separator, "\t")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    result, line = io.StringIO(), 0
    try:
        for row in reader:
            if reader.line_num > line + 1 and _digits("".join(row).partition("\n")[2]) > 8:
                raise csv.Error
            result.write("\t".join(" ".join(cell.split()) for cell in row))
            result.write(NEW_LINE * (reader.line_num - line - 1) + "\n")
            line = reader.line_num
    except csv.Error as error:
        raise InputError(
            _("Line {number} opens a quotation mark that it does not close.", number=line + 1)
        ) from error
    return result.getvalue()
