"""A frequency table is read as one, however it is written, and never as a sample in silence."""

import io
import json
from itertools import pairwise
from math import inf

import numpy as np
import openpyxl
import pytest
from scipy import stats

from simlib import Frequencies, InputError, load, parse, validate_variates

COUNTS = [35, 40, 13, 6, 4, 2]
SHARES = [count / 100 for count in COUNTS]
RUNNING = np.cumsum(COUNTS).tolist()
X = [0, 1, 2, 3, 4, 5]
EVEN = [0, 2, 4, 6, 8, 10, 12]
OPEN = [-0.5, 0.5, 1.5, 2.5, 3.5, 4.5, inf]


def table(headings, *columns, foot=()):
    return [*([headings] if headings else []), *map(list, zip(*columns, strict=True)), *foot]


def classes(pattern, last=None, edges=EVEN):
    written = [pattern.format(a, b) for a, b in pairwise(edges)]
    return [*written[:-1], last or written[-1]]


def text(rows, between):
    def cell(x):
        x = str(x).replace(".", ",") if between == ";" else str(x)
        return f'"{x}"' if between in ",;" and between in x else x

    return "\n".join(between.join(map(cell, row)) for row in rows)


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in [[], *rows]:
            sheet.append([None, *(None if x == "" else x for x in row)])
    book.save(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


def every_form(rows):
    """The table in each format, down and across."""
    for laid in (rows, list(zip(*rows, strict=True))):
        for between in (",", ";", "\t", "   ", " | "):
            yield (written := text(laid, between)), io.BytesIO(written.encode())
        yield "xlsx", workbook(laid)


OF_VALUES = {
    "English": table(["x", "frequency"], X, COUNTS),
    "Spanish": table(["Número de llegadas", "Frecuencia observada"], X, COUNTS),
    "symbols": table(["xi", "ni"], X, COUNTS),
    "counts": table(["value", "count"], X, COUNTS),
    "days": table(["Demanda", "Número de días"], X, COUNTS),
    "days as values": table(["Días", "Frecuencia"], X, COUNTS),
    "a total": table(["x", "f"], X, COUNTS, foot=[["Total", 100]]),
    "a sigma": table(["x", "fi"], X, COUNTS, foot=[["Σ", 100]]),
    "results": table(["x", "Oi"], X, COUNTS, foot=[["Suma", 100], ["Media", 1.1]]),
    "worked": table(["xi", "fi", "Fi", "hi"], X, COUNTS, RUNNING, SHARES),
    "capitals": table(["x", "f", "F"], X, COUNTS, RUNNING),
    "shares first": table(["x", "Frecuencia relativa", "Frecuencia"], X, SHARES, COUNTS),
    "cumulative": table(["x", "Frequency", "Cumulative frequency"], X, COUNTS, RUNNING),
    "expected": table(["x", "Observed", "Expected"], X, COUNTS, [33, 37, 20, 7, 2, 1]),
    "told by its shares": table(["Fallos", "Lotes", "p"], X, COUNTS, SHARES),
    "numbered": table(["i", "x", "Frecuencia"], range(1, 7), X, COUNTS),
    "counts first": table(["frequency", "x"], COUNTS, X),
    "falling": table(["x", "freq"], X[::-1], COUNTS[::-1]),
}


@pytest.mark.parametrize("kind", OF_VALUES)
def test_tables_of_values(kind):
    for written, file in every_form(OF_VALUES[kind]):
        read = load(file)
        assert isinstance(read, Frequencies), written
        assert (read.values.tolist(), read.counts.tolist()) == (X, COUNTS), written


HALVES = [0, 0.5, 1, 1.5, 2, 2.5, 3]
BRACKETS = ["[{}, {})", "[{},{})", "({}; {}]", "[{} - {}["]
RANGES = [
    "{}-{}",
    "{} – {}",
    "{} a {}",
    "De {} a {}",
    "{} to {}",
    "{} ≤ x < {}",
    "{} a menos de {}",
]
OF_CLASSES = {
    **{
        pattern: (table(["Clase", "Frecuencia"], classes(pattern), COUNTS), EVEN)
        for pattern in [*BRACKETS, *RANGES]
    },
    **{
        last: (table(["x", "Frequency"], [*X[:-1], last], COUNTS), OPEN)
        for last in ["5 o más", "≥ 5", ">=5", "5+", "5 or more", "> 4", "Más de 4", "5 ó mas"]
    },
    "an open first row": (table(["x", "f"], ["< 1", *X[1:-1], "5+"], COUNTS), [-inf, *OPEN[1:]]),
    "no headings": (table([], classes("{}-{}"), COUNTS), EVEN),
    "any headings": (table(["Minutos", "Clientes"], classes("[{}, {})"), COUNTS), EVEN),
    "decimals": (table(["t", "n"], classes("{}-{}", edges=HALVES), COUNTS), HALVES),
    "decimals in brackets": (table(["t", "O"], classes("[{}; {})", edges=HALVES), COUNTS), HALVES),
    "negative": (
        table(["z", "f"], classes("{} a {}", edges=range(-3, 4)), COUNTS),
        [-3, -2, -1, 0, 1, 2, 3],
    ),
    "open": (table(["t", "f"], classes("{}-{}", "10 o más"), COUNTS), [*EVEN[:-1], inf]),
    "over": (table(["t", "f"], classes("{}-{}", "> 10"), COUNTS), [*EVEN[:-1], inf]),
    "infinite": (table(["t", "f"], classes("[{}, {})", "[10, ∞)"), COUNTS), [*EVEN[:-1], inf]),
    "inclusive": (
        table(["x", "f"], [f"{a}-{a + 1}" for a in EVEN[:-1]], COUNTS),
        [a - 0.5 for a in EVEN],
    ),
    "with midpoints": (
        table(["Intervalo", "xi", "fi", "Fi"], classes("{}-{}"), range(1, 12, 2), COUNTS, RUNNING),
        EVEN,
    ),
    "unnamed workings": (table([], classes("{}-{}"), range(1, 12, 2), COUNTS, RUNNING), EVEN),
    "two limits": (table(["Desde", "Hasta", "Clientes"], EVEN[:-1], EVEN[1:], COUNTS), EVEN),
    "Li and Ls": (
        table(["i", "Li", "Ls", "FO"], range(1, 7), HALVES[:-1], HALVES[1:], COUNTS),
        HALVES,
    ),
    "two unnamed limits": (table([], EVEN[:-1], EVEN[1:], COUNTS), EVEN),
    "two limits, open": (
        table(["Lower limit", "Upper limit", "Count"], EVEN[:-1], [*EVEN[1:-1], "∞"], COUNTS),
        [*EVEN[:-1], inf],
    ),
    "midpoints": (table(["Marca de clase", "Frecuencia"], range(1, 12, 2), COUNTS), EVEN),
    "Excel's histogram": (
        table(["Clase", "Frecuencia"], [*EVEN[1:-1], "y mayor..."], COUNTS),
        [-inf, *EVEN[1:-1], inf],
    ),
}


@pytest.mark.parametrize("kind", OF_CLASSES)
def test_tables_of_classes(kind):
    rows, edges = OF_CLASSES[kind]
    for written, file in every_form(rows):
        read = load(file)
        assert isinstance(read, Frequencies), written
        assert (read.edges.tolist(), read.counts.tolist()) == (edges, COUNTS), written


PLAIN = text(OF_VALUES["English"], ",")
TYPED = {
    "single spaces": text(OF_VALUES["Spanish"], " "),
    "single spaces, worked": text(OF_VALUES["worked"], " "),
    "comma and space": text(OF_VALUES["English"], ", "),
    "colons": text(OF_VALUES["English"], ": "),
    "across, with colons": "x: 0 1 2 3 4 5\nFrecuencia: 35 40 13 6 4 2",
    "across, with commas": "x: 0, 1, 2, 3, 4, 5\nf: 35, 40, 13, 6, 4, 2",
    "two lists": f"x = {X}\nf = {COUNTS}",
    "two lists in JSON": json.dumps({"values": X, "counts": COUNTS}),
    "a Counter": f"Counter({dict(zip(X, COUNTS, strict=True))})",
    "a title": "Práctica 3, grupo 2\nn = 100\n\n" + PLAIN + "\n\nalfa = 0.05",
    "double spaced": PLAIN.replace("\n", "\n\n"),
    "an unlabelled total": PLAIN + "\n,100",
    "Markdown": "| x | f |\n|---|---|\n" + "".join(f"| {x} | {COUNTS[x]} |\n" for x in X),
    "R": '"","Var1","Freq"\n' + "".join(f'"{x + 1}","{x}",{COUNTS[x]}\n' for x in X),
    "pandas": ",x,count\n" + "".join(f"{x},{x},{COUNTS[x]}\n" for x in X),
    "records": json.dumps([{"x": x, "frequency": COUNTS[x]} for x in X]),
    "two rows of headings": text([["Valor", "Frecuencia", "Frecuencia"]], ";")
    + "\n"
    + text(table(["", "absoluta", "acumulada"], X, COUNTS, RUNNING), ";"),
}


@pytest.mark.parametrize("kind", TYPED)
def test_other_ways_to_type_one(kind):
    assert np.asarray(parse(TYPED[kind])).tolist() == np.repeat(X, COUNTS).tolist()


def test_unquoted_brackets_and_thousands():
    assert parse("t,f\n[0, 2),19\n[2, 4),20").edges.tolist() == [0, 2, 4]
    assert parse("x;f\n0;1.250\n1;1.000\n2;313").counts.tolist() == [1250, 1000, 313]


def test_the_user_says_which_it_is():
    assert parse(PLAIN, column="frequency").values.tolist() == COUNTS
    either = text(table(["Fallos", "Lotes"], X, COUNTS), ";")
    with pytest.raises(InputError, match=r"“Lotes”.*35, 40, 13.*frequencies=.*column="):
        parse(either)
    for key in ("lotes", 2, "B"):
        assert parse(either, frequencies=key).counts.tolist() == COUNTS
    assert parse(text([X, COUNTS], " "), frequencies=2).counts.tolist() == COUNTS
    with pytest.raises(InputError, match="no column 'z' of counts"):
        parse(either, frequencies="z")
    with pytest.raises(InputError, match="one or the other"):
        parse(either, frequencies=2, column=1)


@pytest.mark.parametrize(
    "rows",
    [
        table([], X, COUNTS),
        table(["x", "Frecuencia relativa"], X, SHARES),
        table(["x", "Frecuencia"], X, SHARES),
        table(["x", "Cumulative frequency"], X, RUNNING),
        table([], [10, 15, 20, 25, 30, 35], COUNTS),
        table(["Día", "Número de llegadas"], range(1, 7), COUNTS),
        table(["Día", "Frecuencia"], range(1, 7), COUNTS),
        table(["Personas", "Autos"], range(1, 7), COUNTS),
        table(
            ["Mano", "Frecuencia"], ["TD", "Par", "Dos pares", "Tercia", "Full", "Póker"], COUNTS
        ),
    ],
    ids=range(9),
)
def test_what_could_be_either_is_asked_about_or_noted(rows):
    for written, file in every_form(rows):
        try:
            said = " ".join(load(file).notes)
        except InputError as error:
            said = str(error)
        assert "frequency table" in said, written


def test_a_numbered_sample_is_not_taken_for_one():
    sample = parse(text(table(["i", "Xi"], range(1, 7), COUNTS), ";"))
    assert (sample.values.tolist(), sample.notes) == (COUNTS, ())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2,13", "2,l3", "Line 4 has “l3”"),
        ("2,13", "2,", "Line 4 has “”"),
        ("2,13", "2,13.5", "Line 4 has “13.5”"),
        ("2,13", "2,-13", "Line 4 has “-13”"),
        ("2,13", "dos,13", "Line 4 .*“dos”"),
        ("0,35", "ninguna,35", "Line 2 .*“ninguna”"),
        ("5,2", "otros,2", "Line 7 .*“otros”"),
        ("2,13", "1,13", "Line 4 .*repeats"),
        ("5,2", "7 o más,2", "Line 7 .*gap"),
        ("5,2", "3-9,2", "overlaps"),
    ],
)
def test_a_damaged_table_is_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        print(parse(PLAIN.replace(old, new)))


def test_a_wrong_total_gets_a_note():
    assert (
        "add up to 100, and the table gives a total of 105" in parse(PLAIN + "\nTotal,105").notes[0]
    )


def test_a_first_column_joined_to_its_heading_is_not_lost():
    with pytest.raises(InputError, match="“x 0”"):
        parse("x 0;1;2;3\nf 35;40;13;6")


@pytest.mark.parametrize(
    ("heading", "written", "tops"),
    [
        ("x", ["[0; 2]", "(2; 4]", "(4; 6]", "(6; 20]"], [2, 4, 6]),
        ("x", ["]0; 2]", "]2; 4]", "]4; 6]", "]6; 20]"], [2, 4, 6]),
        ("x", ["x ≤ 2", "2 < x ≤ 4", "4 < x ≤ 6", "x > 6"], [2, 4, 6]),
        ("x", ["0-2", "2-4", "4-6", "más de 6"], [2, 4, 6]),
        ("Bin", [2, 4, 6, "More"], [2, 4, 6]),
        ("Clase", [2.5, 4, 6.5, "y mayor..."], [2, 4, 6]),
        ("x", ["[0; 2)", "[2; 4)", "[4; 6)", "más de 6"], [1, 3, 5]),
        ("x", ["0-2", "2-4", "4-6", "6 o más"], [1, 3, 5]),
        ("x", ["0 but less than 2", "2 - <4", "4 a menos de 6", "6+"], [1, 3, 5]),
    ],
)
def test_a_discrete_law_takes_each_limit_on_the_side_that_is_written(heading, written, tops):
    counts = [25, 38, 26, 11]
    read = parse(text(table([heading, "Frequency"], written, counts), "\t"))
    listed = stats.rv_discrete(values=(range(21), stats.binom(20, 0.2).pmf(range(21))))
    for law in (stats.poisson(4), listed()):
        expected = 100 * np.diff([0, *law.cdf(tops), 1])
        chi = validate_variates(read, law, tests=["chi-square"]).results[0]
        assert chi.statistic == pytest.approx(stats.chisquare(counts, expected).statistic)


def test_columns_point_to_a_table_on_a_crowded_sheet():
    rows = OF_VALUES["English"] + [["", ""]] * 20
    crowded = workbook([[k / 31, "", *row] for k, row in enumerate(rows)])
    assert load(crowded, column="D:E").counts.tolist() == COUNTS


def test_several_tables_are_named():
    two = text(table(["x", "Frecuencia lunes", "Frecuencia martes"], X, COUNTS, COUNTS[::-1]), ";")
    with pytest.raises(InputError, match=r"lunes.*35, 40, 13.*martes.*2, 4, 6"):
        parse(two)
    assert parse(two, frequencies="Frecuencia martes").counts.tolist() == COUNTS[::-1]
    sheets = OF_VALUES["English"], OF_CLASSES["open"][0]
    with pytest.raises(InputError, match=r"Sheet1.*Sheet2.*sheet="):
        load(workbook(*sheets))
    assert load(workbook(*sheets), sheet="Sheet2").edges[-1] == inf
    assert parse(f"{PLAIN}\n\n{PLAIN.replace('35', '36')}", lines="10-15").n == 101


def test_a_sample_is_preferred_to_the_table_that_summarises_it():
    sample = np.random.default_rng(1).permutation(np.repeat(X, COUNTS)).tolist()
    summary = OF_VALUES["English"]
    beside = [[x, "", *(summary[k] if k < 7 else [])] for k, x in enumerate(["Datos", *sample])]
    assert load(workbook(beside)).values.tolist() == sample
    assert load(workbook([[x] for x in sample], summary)).values.tolist() == sample
    assert load(workbook(beside), frequencies="frequency").counts.tolist() == COUNTS


def test_the_account_of_a_table():
    read = parse("Tarea\n" + PLAIN + "\nTotal,100")
    assert "100 observations, with its counts in column 2 (“frequency”), lines 3 to 8" in " ".join(
        str(read).split()
    )
    assert [line for line, _text in read.skipped] == [1, 2, 9]
    assert json.loads(json.dumps(read.to_dict()))["counts"] == COUNTS


PEAKED = dict(enumerate([12, 30, 27, 18, 9, 4]))


@pytest.mark.parametrize(
    "written",
    [
        json.dumps(PEAKED),
        json.dumps(list(PEAKED.items())),
        str(list(PEAKED.items())),
        "\n".join(f"{x}: {n}" for x, n in PEAKED.items()),
    ],
)
def test_counts_without_a_heading_are_asked_about(written):
    with pytest.raises(InputError, match="frequencies="):
        parse(written)
    assert parse(written, frequencies=2).counts.tolist() == [*PEAKED.values()]
    assert parse(written, column=2).values.tolist() == [*PEAKED.values()]


def test_the_keys_of_json_may_be_values_or_classes():
    assert parse(json.dumps({"frecuencias": PEAKED})).values.tolist() == X
    assert parse('{"0-2": 5, "2-4": 9, "4-6": 3}').edges.tolist() == [0, 2, 4, 6]
    frame = json.dumps({"i": dict(enumerate(X)), "Xi": PEAKED})  # As pandas writes a table.
    assert parse(frame, column="Xi").values.tolist() == [*PEAKED.values()]


@pytest.mark.parametrize("scale", [1, 1200])
def test_a_long_table_is_asked_about(scale):
    counts = np.random.default_rng(1).integers(1, 50, 1200).tolist()
    rows = table(["Valor", "Frecuencia"], [round(k / scale, 5) for k in range(1200)], counts)
    for file in (workbook(rows), io.BytesIO(text(rows, ";").encode())):
        with pytest.raises(InputError, match="frequencies="):
            load(file)
        file.seek(0)
        assert load(file, frequencies="Frecuencia").counts.tolist() == counts


def test_a_stated_column_headed_frequency_gets_a_note():
    sample = parse(text(table(["x", "Frequency"], X, COUNTS), ";"), column="Frequency")
    assert sample.values.tolist() == COUNTS and "frequencies=" in sample.notes[-1]
