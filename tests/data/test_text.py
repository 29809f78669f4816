"""Each kind of text: what is read from it, or how it is refused."""

import numpy as np
import pytest

from simlib import InputError, parse

U = [0.3899, 0.971, 0.8917, 0.2137, 0.25, 0.9895, 0.7767, 0.9517, 0.1074, 0.9923, 0.0216, 0.7688]
X = [round(u * 10000) for u in U]
E = [1.52, 0.31, 2.75, 0.08, 4.1, 0.66, 1.09, 3.33, 0.47, 0.9, 2.02, 1.7]


def lines(pattern, values=U):
    return "".join(
        pattern.format(i=i, z=i - 1, u=u, c=str(u).replace(".", ","), x=x, e=e) + "\n"
        for i, (u, x, e) in enumerate(zip(values, X, E, strict=True), 1)
    )


def grid(values, width, between=" ", pattern="{row}"):
    rows = [between.join(map(str, values[k : k + width])) for k in range(0, len(values), width)]
    return "".join(
        pattern.format(i=i, k=1 + (i - 1) * width, row=row) + "\n" for i, row in enumerate(rows, 1)
    )


PLAIN = lines("{u}")
HALVES = grid(U[:6], 1), grid(U[6:], 1)

UNIFORMS = {
    "no leading zero": PLAIN.replace("0.", "."),
    "no leading zero, comma": PLAIN.replace("0.", ","),
    "exponents": lines("{u:.4E}"),
    "exponents with commas": lines("{u:.4E}").replace(".", ","),
    "percentages": lines("{u:.2%}"),
    "percentages, spaced": lines("{u:.2%}").replace(".", ",").replace("%", " %"),
    "double spaced": lines("{u}\n"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "no-break spaces": grid(U, 4, "\u00a0"),
    "comma and space between decimal commas": ", ".join(lines("{c}").split()),
    "semicolons": ";".join(lines("{c}").split()),
    "dashes": " - ".join(map(str, U)),
    "a sentence": "Datos: " + ", ".join(map(str, U)) + ".",
    "a label on the first row": "Números: " + grid(U, 4),
    "mixed separators": "0.3899, 0.971; 0.8917\t0.2137\n" + grid(U[4:], 4),
    "wrapped freely": grid(U[:3], 3) + grid(U[3:8], 5) + grid(U[8:], 4),
    "wrapped freely, commas": grid(U[:3], 3, ", ") + grid(U[3:8], 5, ", ") + grid(U[8:], 4, ", "),
    "numbered with a point": lines("{i}. {u}"),
    "numbered with a bracket": lines("{i}) {c}"),
    "numbered in Spanish": lines("{i}.- {c}"),
    "numbered with a colon": lines("{i}:{u}"),
    "numbered with a dash": lines("{i} - {u}"),
    "numbered in brackets": lines("[{i}] {u}"),
    "numbered with a hash": lines("#{i} {u}"),
    "bullets": lines("- {u}"),
    "subscripts": lines("u[{z}] = {u}"),
    "calls": lines("U({i}) = {c}"),
    "words and a number": lines("Número aleatorio {i}: {u}"),
    "labels in a row": lines("r{i} = {u},").replace("\n", " "),
    "labels in a grid": grid([f"r{i}={u}" for i, u in enumerate(U, 1)], 3, "  "),
    "labels in CSV": lines("r{i},{u}"),
    "names": "".join(f"{name},{u}\n" for name, u in zip("ABCDEFGHIJKL", U, strict=True)),
    "a hand calculation": lines("X{i} = (21*{x} + 3) mod 10000 = {x}   r{i} = {u}"),
    "verdicts beside": "".join(f"{u} {'par' if u > 0.5 else 'dos pares'}\n" for u in U),
    "signs beside": "".join(f"{u};{'+' if u > 0.5 else '-'}\n" for u in U),
    "timestamps": lines("2024-03-{i:02} 10:15:{i:02},{u}"),
    "quoted": "i,u\n" + lines('{i},"{c}"'),
    "all quoted": '"","x"\n' + lines('"{i}",{u}'),
    "Excel's hint": "sep=;\ni;u\n" + lines("{i};{c}"),
    "thousands in another column": "i;Xi;ri\n" + lines("{i};{x:_};{c}").replace("_", "."),
    "a seed row": "i;Xi;ri\n0;41;\n" + lines("{i};{x};{c}"),
    "a seed row with a dash": "i;Xi;ri\n0;41;-\n" + lines("{i};{x};{c}"),
    "a seed line": "x0 = 41\n" + lines("x{i} = {x}  r{i} = {u}"),
    "Markdown": "| i | u |\n|---|--:|\n" + lines("| {i} | {u} |"),
    "ruled table": "+--+--+\n| i | u |\n+--+--+\n" + lines("| {i} | {u} |\n+--+--+"),
    "LaTeX": lines("{i} & {u} \\\\"),
    "titles with numbers": "Práctica 3: números U(0, 1)\n12/03/2024\n12 valores\n" + PLAIN,
    "an interval in the title": "Uniformes en [0,1)\n" + lines("{c}"),
    "parameters": "a = 21, c = 3, m = 2^31-1\nalfa = 0.05\n" + PLAIN,
    "bare parameters": "41 21 3 10000\n" + PLAIN,
    "a table of parameters": "a;c;m\n21;3;10000\n\ni;Xi;ri\n" + lines("{i};{x};{c}"),
    "a count first": "12\n" + PLAIN,
    "summaries": PLAIN + "Media 0.51\nVarianza: 0.08\nn = 12\n",
    "summaries under labels": lines("r{i} = {u}") + "Media = 0.51\n",
    "summaries in a table": "i;u\n" + lines("{i};{c}") + "Promedio;0,51\nTotal;7,3\n",
    "unknown summaries, set apart": PLAIN + "\nZ0 = 0.51\n",
    "a table of frequencies below": "u\n" + PLAIN + "\nDesde;Hasta;O\n0;0.5;5\n0.5;1;7\n",
    "notes at the side": "u;;alfa;0,05\n" + lines("{c};;;").replace(";;;", ";;media;0,6", 1),
    "notes at the left": ";;i;u\n" + lines(";;{i};{c}").replace(";;", "Ana;;", 1),
    "comments": "# made by hand\n" + "# second half, 6 more\n".join(HALVES),
    "pages": "Tabla de números\n" + "Página 1 de 2\n\fTabla de números\n".join(HALVES),
    "page numbers in dashes": "- 2 -\n".join(HALVES),
    "bare page numbers": grid(U[:8], 2) + "7\n" + grid(U[8:], 2),
    "numbered columns": "1 2 3 4\n" + grid(U, 4),
    "numbered rows and columns": ";1;2;3;4\n" + grid(U, 4, ";", "{i};{row}"),
    "rows numbered by position": grid(U, 4, " ", "{k} {row}"),
    "labelled rows": grid(U, 6, " ", "Fila {i}: {row}"),
    "side by side": "i u i u\n" + "".join(f"{i + 1} {U[i]} {i + 7} {U[i + 6]}\n" for i in range(6)),
    "on its side": "i;"
    + grid(range(1, 13), 12, ";")
    + "Xi;"
    + grid(X, 12, ";")
    + "ri;"
    + grid(U, 12, ";"),
    "an exercise's letter": "Cuadro 2.1\na) " + grid(U, 5),
    "a title with a word for each column": "Números de Ana\n" + grid(U, 3),
    "the marks of a runs test": "ri;S\n" + "".join(f"{u};{int(u > 0.5)}\n" for u in U),
    "results beside a grid": "".join(
        f"{row};;{name};0.5\n"
        for row, name in zip(
            grid(U, 3, ";").split(), ["media", "varianza", "LI", "LS"], strict=True
        )
    ),
    "poker hands beside": lines("{c};1P").replace("1P", "TD", 3),
    "a code fence": f'```json\n{{"semilla": 41, "u": {U}}}\n```',
    "a terminal's colours": lines("\x1b[32m{u}\x1b[0m"),
    "Python": f"import numpy as np\nseed = 41\nu = {U}\nprint(u)",
    "a tuple": str(tuple(U)),
    "no spaces": str(U).replace(" ", ""),
    "strings": str([str(u) for u in U]),
    "NumPy scalars": str(list(np.array(U))),
    "NumPy repr": repr(np.array(U, dtype=np.float32)),
    "NumPy print": str(np.array(U)),
    "NumPy matrix": repr(np.reshape(U, (3, 4))),
    "NumPy matrix print": str(np.reshape(U, (4, 3))),
    "NumPy column": str(np.reshape(U, (12, 1))),
    "pairs": str(list(zip(X, U, strict=True))),
    "a tuple on each line": lines("({i}, {u})"),
    "a dictionary": str({"x": X, "u": U}),
    "two named lists": f"x = {X}\nu = {U}",
    "C": "double u[12] = {" + ", ".join(map(str, U)) + "};",
    "pandas Series": lines("{z}    {u:.4f}") + "Name: u, Length: 12, dtype: float64",
    "pandas frame": "      x       u\n" + lines("{z} {x} {u}") + "\n[12 rows x 2 columns]",
    "pandas CSV": ",0\n" + lines("{z},{u}"),
    "R print": "> runif(12)\n" + grid(U, 5, " ", " [{k}] {row}"),
    "R in a loop": lines("[1] {u}"),
    "R matrix": "  [,1] [,2] [,3] [,4]\n" + grid(U, 4, " ", "[{i},] {row}"),
    "MATLAB literal": "u = [" + grid(U, 4, " ", "{row};") + "];",
    "MATLAB continued": "u = [" + grid(U, 4, " ", "{row} ...") + "];",
    "MATLAB print": "u =\n\n Columns 1 through 7\n\n"
    + grid(U[:7], 7)
    + "\n Columns 8 through 12\n\n"
    + grid(U[7:], 7),
    "JSON records": str([{"i": i, "u": u} for i, u in enumerate(U)]).replace("'", '"'),
    "JSON lines": lines('{{"x": {x}, "u": {u}}}'),
    "JSON from pandas": str({"u": {str(i): u for i, u in enumerate(U)}}).replace("'", '"'),
}


@pytest.mark.parametrize("kind", UNIFORMS)
def test_uniforms_are_found(kind):
    assert parse(UNIFORMS[kind]).values.tolist() == U


OTHERS = [
    ("0,5", {}, [0.5]),
    ("0,5,1,3", {"decimal": ","}, [0.5, 1.3]),
    ("0,5,1,3", {"decimal": "."}, [0, 5, 1, 3]),
    ("6,1,8,11,10,5", {}, [6, 1, 8, 11, 10, 5]),
    (",x\n,25\n,7\n,31", {}, [25, 7, 31]),
    ("x,25,7,31", {}, [25, 7, 31]),
    ("0,1,1,0", {}, [0, 1, 1, 0]),
    (lines("{i},{x},{c}"), {"decimal": ","}, U),
    ("0\n0.5\n1\n0.25", {}, [0, 0.5, 1, 0.25]),
    ("−1,5\n2,25\n–0,5", {}, [-1.5, 2.25, -0.5]),
    ("4.97E-05 1e-3 5", {}, [4.97e-5, 0.001, 5]),
    ("1,234\n5,678", {"decimal": "."}, [1234, 5678]),
    ("1,234\n5,678", {"decimal": ","}, [1.234, 5.678]),
    ("1,234\n0,678", {}, [1.234, 0.678]),
    ("9.871\n10.112\n11.003", {}, [9.871, 10.112, 11.003]),
    ("1.234.567\n16.807\n216", {}, [1234567, 16807, 216]),
    ("1.234,5\n987,25", {"decimal": ","}, [1234.5, 987.25]),
    ("1 234\n56 789\n12", {"separator": "line"}, [1234, 56789, 12]),
    ("x;y\na;1\u202f234,5\nb;17,5", {}, [1234.5, 17.5]),
    ("x =\n\n   1.0e-03 *\n\n    0.1200    0.5000    0.9100\n", {}, [0.00012, 0.0005, 0.00091]),
    ("t\n" + lines("{e}"), {}, E),
    (lines("{e} min"), {}, E),
    (grid(E, 4), {}, E),
    ("i,t\n" + lines("{i},{e}"), {}, E),
    ("i,x\n" + lines("{i},{x}"), {}, X),
    ("i,x,nota\n" + lines("{i},{x},bien"), {}, X),
    ("i,x\n" + lines("{i},{x}") + "Fin", {}, X),
    ("3.899\n9.710\n8.917", {"modulus": 10000}, U[:3]),
    (lines("0;{x}"), {"column": 2}, X),
    (grid(X, 5), {}, X),
    ("Tabla 1\n" + grid(X, 4, ","), {}, X),
    (lines("{i};{x};{c}"), {"modulus": 10000}, U),
    (lines("{x}"), {"modulus": "10^4"}, U),
    (f"{2**64 - 1}\n{2**63 + 1025}", {"modulus": 2**64}, [1 - 2**-53, 0.5 + 2**-53]),
    ("i;Xi;ri\n" + lines("{i};{x};{c}"), {"column": "xi"}, X),
    ("i Número ri\n" + lines("{i} {x} {c}"), {"column": "numero"}, X),
    (lines("{i};{x};{c}"), {"column": 2}, X),
    (lines("{i};{x};{c}"), {"column": "B"}, X),
    ("a,b,c\n" + grid(U, 3, ","), {"column": "all"}, U),
    ("a,b,c\n" + grid(U, 3, ","), {"column": "2-3"}, [u for k, u in enumerate(U) if k % 3]),
    ("a,b,c\n" + grid(U, 3, ","), {"column": ["a", "c"], "order": "columns"}, U[::3] + U[2::3]),
    (f"u = {U}\nt = {E}", {"column": "t"}, E),
    (grid(U, 5), {"order": "columns"}, [u for j in range(5) for u in U[j::5]]),
    ("0.1;0.4;0.7\n0.2;0.5;\n0.3;0.6;", {"order": "columns"}, [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]),
    ("A\n" + "\nB\n".join(HALVES), {"lines": "10-"}, U[6:]),
    ("0.4O12\n" + PLAIN + "NaN", {"lines": (2, 13)}, U),
]


@pytest.mark.parametrize(("text", "options", "values"), OTHERS, ids=range(len(OTHERS)))
def test_other_data_and_options(text, options, values):
    assert parse(text, **options).values.tolist() == values


def beside(*columns):
    return "".join(";".join(map(str, row)) + "\n" for row in zip(*columns, strict=False))


GRID = np.reshape(U, (4, 3))

REFUSALS = {
    "a sorted copy beside": (beside(U, sorted(U)), "column 1.*column 2"),
    "a sorted copy below": (grid(U, 4) + "\n" + grid(sorted(U), 4), "Line 5 .*another order"),
    "i/n beside": (beside(U, np.arange(1, 13) / 12), "column 1.*column 2"),
    "antithetic values beside": (beside(U, 1 - np.array(U)), "column 1.*column 2"),
    "successive pairs": (beside(U, U[1:]), "column 1.*column 2"),
    "unnamed marks of runs": (beside(U, [int(u > 0.5) for u in U]), "column 1.*column 2"),
    "a column of means": (beside(*GRID.T, GRID.mean(1).round(4)), "Several columns"),
    "a row of means": (grid([*U, *GRID.mean(0).round(4)], 3), "Line 5 "),
    "two grids": (beside(U[:4], U[4:8], [""] * 4, U[8:], U[3:7]), "Several columns"),
    "two names of two words": ("Muestra A  Muestra B\n" + grid(U, 2), "Muestra A.*Muestra B"),
    "mean and variance without labels": (PLAIN + f"\n{np.mean(U):.4f}\n0.1412", "Line 14"),
    "a label after its result": (lines("{c};") + "0,1412;varianza", "Line 13"),
    "an exercise's number": ("3. " + grid(U, 5), "Line 1 has “3”"),
    "one of two columns is named": ("ri;\n" + beside(U[:6], U[6:]), "“ri”.*column 2"),
    "a constant beside": (lines("{c};0,5"), "column 1.*column 2"),
    "squared deviations beside": (
        beside(U * 2, (np.array(U * 2) - 0.5) ** 2),
        "column 1.*column 2",
    ),
    "two labelled samples": (grid([f"u{1 + k % 2}={u}" for k, u in enumerate(U)], 2), "“u1”.*“u2”"),
    "a level above, named after": ("0,05;alfa\n" + lines("{c};"), "Line 1 "),
    "a level above, in per cent": ("95%\n" + PLAIN, "Line 1 "),
    "a level above a grid": ("0.05\n" + grid(U, 4), "Line 1 "),
    "bare parameters above states": ("41 21 3 10000\n" + lines("{x}"), "Line 1 "),
    "a total below states": (lines("{x}") + f"\n{sum(X)}", "Line 14 "),
    "results below a grid": (grid(U, 4) + "\n0.51 0.08", "Line 5 "),
    "a mean with the values' letter": (lines("r{i} = {u}") + "r = 0.512", "Line 13 "),
    "a damaged first row of states": ("i;x\nca. " + lines("{i};{x}"), "Line 2 "),
    "an accountant's minus": (lines("{e}").replace("4.1", "(4.1)"), "minus"),
    "a name without its value": (lines("Año {i};{c}").replace("0,25", ""), "Line 5 "),
    "the first name without its value": (lines("r{i};{c}").replace("0,3899", ""), "Line 1 "),
    "samples with unlike decimals": (beside(U, np.array(U[::-1]) / 1.1), "column 1.*column 2"),
    "a year for a header": ("2024\n" + lines("{e}"), "Line 1 .*2024"),
    "a sentence that goes on": (f"Pruebe {grid(U, 12, ', ').strip()} con alfa = 0.05", "alfa 0.05"),
    "decimals split into two cells": (lines("0;{x}"), "split in two"),
    "a space after each decimal comma": (lines("0, {x}"), "split in two"),
    "the same in one line": (" ".join(f"0, {x}" for x in X), "split in two"),
    "commas of both kinds, above one": (
        ",".join(f"{e:.2f}" for e in E).replace(".", ","),
        "decimal=",
    ),
    "numbering or units, with a footer": (lines("{i},{x}") + "Fin", "decimal="),
    "a name on two lines": ('n,t\n"Ana\nMaría",0.7\n' + lines("Cliente {i},{e}"), "Line 2"),
    "nothing": ("  \n", "no numbers"),
    "only words": ("hola\nmundo", "No list of numbers"),
    "commas of both kinds": ("0,5,1,3", "decimal="),
    "decimal commas in a comma file": (lines("{i},{x},{c}"), "decimal="),
    "numbering or units": (lines("{i},{x}"), "decimal="),
    "thousands or decimals": ("1,234\n5,678", "decimal="),
    "thousands with points": ("3.899\n9.710\n216", "decimal="),
    "thousands or a separator": ("1,234.5\n987.25", "thousands"),
    "spaced thousands": ("1 234\n56 789\n12", "separator="),
    "damaged first": ("O.3899\n" + PLAIN, "Line 1 .*O.3899"),
    "damaged last": (PLAIN + "0.78.05", "Line 13 .*0.78.05"),
    "annotated last": (PLAIN + "0.7805 (last)", "Line 13"),
    "annotated last cell": (lines("{i};{u}") + "13;0.7805 aprox", "Line 13"),
    "a word for the last cell": (lines("{i};{u}") + "13;abc", "Line 13"),
    "a word for the first cell": ("i;u\n" + lines("{i};{u}").replace("0.3899", "abc"), "Line 2"),
    "a label without its value": (lines("r{i} = {u}") + "r13 = ", "Line 13"),
    "missing last": (PLAIN + "#N/A", "Line 13 .*#N/A"),
    "missing first": ("NaN\n" + PLAIN, "Line 1 .*NaN"),
    "Spanish Excel error": ("#¡DIV/0!\n".join(HALVES), "Line 7"),
    "a word inside a row": (grid(U, 4).replace("0.9895", "abc"), "Line 2 .*abc"),
    "a word first in a grid": (grid(U, 4).replace("0.3899", "abc"), "Line 1 .*abc"),
    "a word last in a grid": (grid(U, 4).replace("0.7688", "abc"), "Line 3 .*abc"),
    "a word inside a list": (str(U).replace("0.25", "abc"), "abc"),
    "a word first in a list": (str(U).replace("0.3899", "abc"), "abc"),
    "a date inside": ("05/01/2024\n".join(HALVES), "Line 7"),
    "a summary inside": ("Media 0.5\n".join(HALVES), "Line 7"),
    "an unknown label last": (PLAIN + "Otro 0.5", "Line 13 .*may or may not"),
    "too large": (PLAIN + "1e999", "Line 13"),
    "a lost decimal mark": (PLAIN.replace("0.3899", "3899"), "Line 1 .*3899"),
    "a split value": (grid(U, 4).replace("0.9895", "0.98 95"), "Line 2"),
    "an empty cell": (lines("{i};{x};{c}").replace("0,25", ""), "Line 5 lacks"),
    "an empty cell between spaces": (lines("{i} {x} {u}").replace("0.25", ""), "Line 5 lacks"),
    "an empty cell in a row": (grid(U, 12, ",").replace("0.25", ""), "Line 1 lacks"),
    "an empty cell in a grid": (grid(U, 3, ",").replace("0.25", ""), "Line 2 lacks"),
    "an empty cell ends a row": (grid(U, 3, ";").replace("0.9895", ""), "Line 2 lacks"),
    "an empty item": (str(U).replace("0.25", ""), "lacks"),
    "a total without a label": (lines("{i};{c}") + ";7,3", "Line 13"),
    "a mean without a label": (PLAIN + f"\n{np.mean(U):.4f}", "Line 14"),
    "pandas' header": ("0\n" + "".join(f"{u / 7}\n" for u in U), "Line 1"),
    "two lists": ("A\n" + "\nB\n".join(HALVES), "Line 9 .*lines="),
    "two numbered lists": (("i;u\n" + lines("{i};{u}")) * 2, "Line 15 .*lines="),
    "two named rows": (f"Ana: {grid(U[:6], 6)}Luis: {grid(U[6:], 6)}", "Ana.*Luis"),
    "two literals": (f"a = {U}\nb = {U}", "“a”.*“b”"),
    "uniforms and variates": ("u,t\n" + lines("{u},{e}"), "“u”.*“t”"),
    "uniforms and variates, unnamed": (lines("{u},{e}"), "column 1.*column 2"),
    "a shorter sample beside": ("a,b\n" + grid(U[:10], 2, ",") + lines("{u},"), "“a”.*“b”"),
    "NumPy leaves values out": (str(np.linspace(0, 1, 2000)), "leaves values out"),
    "so does its repr": (repr(np.linspace(0, 1, 2000)), "leaves values out"),
    "so does a matrix": (str(np.linspace(0, 1, 2000).reshape(-1, 4)), "leaves values out"),
    "so does pandas": ("0 0.1\n1 0.2\n  ...  \n98 0.3\n99 0.4\nLength: 100", "leaves values out"),
    "so does R": ('[1] 0.1 0.2\n [ reached getOption("max.print") -- omitted 9 ]', "leaves values"),
    "R with a line lost": ("[1] 0.1 0.2\n[5] 0.3 0.4", "Line 2"),
    "a wrapped matrix": (
        f"Columns 1 through 3\n{grid(U[:6], 3)}Columns 4 through 6\n{grid(U[6:], 3)}",
        "matrix",
    ),
    "a list cut short": (str(U)[:-9], "never closed"),
    "a value outside the list": (f"{U}\n0.5", "Line 2"),
    "damaged JSON": ('{"u": [0.1, 0.2,\n 0.3', "line 2"),
    "null in JSON": ('{"u": [0.1, 0.2, null]}', "Item 3"),
    "a word in JSON": ('{"u": ["abc", 0.1, 0.2]}', "Item 1"),
    "a record without the key": ('[{"u": 0.1}, {"u": 0.2}, {}]', "Item 3"),
    "a repeated key": ('{"u": [0.1], "u": [0.2]}', "twice"),
    "deep lists": ("[" * 10**5, "nested"),
    "deep JSON": ('{"a":' * 10**5, "nested"),
}


@pytest.mark.parametrize("kind", REFUSALS)
def test_doubt_and_damage_are_refused(kind):
    text, message = REFUSALS[kind]
    with pytest.raises(InputError, match=message):
        print(parse(text))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"column": "v"}, "no column 'v'.*“u”"),
        ({"column": 0}, "at least 1"),
        ({"order": "down"}, "rows, columns"),
        ({"modulus": 100}, "Line 2 has 3899"),
        ({"modulus": 10000, "column": "u"}, "already divided"),
        ({"modulus": 0}, "at least 1"),
        ({"lines": "x"}, "3-22"),
        ({"lines": (50, 60)}, "chosen lines"),
        ({"separator": "ab"}, "one sign"),
        ({"decimal": ";"}, "decimal"),
        ({"uniform": False}, "“x”.*“u”"),
    ],
)
def test_options_that_do_not_fit(options, message):
    with pytest.raises(InputError, match=message):
        parse("x,u\n" + lines("{x},{u}"), **options)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (grid(U, 4), 'order="columns"'),
        ("0.1 0.4 0.7\n0.2 0.5\n0.3 0.6", "filled downwards"),
        (grid(U + U, 4).replace("0.25 ", "", 1), "Line 2 has a row of length 3"),
        ("\n".join(HALVES), "after line 6"),
        (lines("{i} {u}").replace("5 0.25\n", ""), "Line 5 breaks the numbering"),
        (lines("{i};{u}") + "13;", "goes on after line 12"),
        (lines("{z};{x}"), "seed"),
        (PLAIN + "1.5", "Line 13 has 1.5"),
        (PLAIN + f"{np.mean(U):.4f}", "equals the mean"),
        (lines("{u:.2%}"), "divided by 100"),
        ("3.899\n9.710\n8.917", "between thousands"),
        (lines("{i};{x};{c}").replace("0,3899", ""), "begins before line 2"),
        (lines("{z};{x};{c}"), "seed"),
        (grid([0.2, 0.4, 0.6, 0.8, 1], 1), "equal steps"),
        ("1,6\n4,2\n3,5", "separates two numbers"),
    ],
    ids=range(15),
)
def test_what_deserves_a_second_look_gets_a_note(text, note):
    assert note in " ".join(parse(text).notes)


def test_the_account_of_what_was_read():
    sample = parse("<b>Tarea</b>\ni;*u*\n" + lines("{i};{c}") + "Media;0,6")
    account = " ".join(str(sample).split())
    assert "12 values, from column 2 (“*u*”), lines 3 to 14" in account
    assert "First: 0.3899, 0.971, 0.8917" in account and "0.0216, 0.7688" in account
    assert [line for line, text in sample.skipped] == [1, 2, 15]
    assert "<b>" not in sample.to_markdown() and r"\*u\*" in sample.to_markdown()
    assert sample.to_dict()["n"] == 12 and sample.notes == ()


def test_a_sample_works_as_an_array():
    sample = parse(PLAIN)
    assert np.asarray(sample).tolist() == list(sample) == U
    assert (len(sample), sample[1], np.max(sample)) == (12, 0.971, 0.9923)
    assert (1 - sample).tolist() == [1 - u for u in U]
    sample /= 2
    assert sample.tolist() == [u / 2 for u in U]


@pytest.mark.parametrize("m", [16, 10_000, 2**31 - 1, 2**48, 2**64])
def test_a_modulus_divides_the_whole_numbers_from_zero_to_itself_and_no_others(m):
    assert parse(f"7\n0\n{m}\n3", modulus=m).values.tolist() == [7 / m, 0, 1, 3 / m]
    just_above = m + max(1, m >> 52)  # The next whole number that a float can tell from m.
    for outside in (-1, 2.5, just_above, 2 * m):
        with pytest.raises(InputError, match="Line 3"):
            parse(f"7\n0\n{outside}\n3", modulus=m)
