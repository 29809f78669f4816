"""The reader's rules: what is stated wins, no number is lost in silence, and questions show all."""

import io
import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from simlib import InputError, load, parse

INPUTS = Path(__file__).parents[1] / "inputs"
AWKWARD = json.loads((INPUTS / "awkward.json").read_text(encoding="utf-8"))
U = np.random.default_rng(8).random(30).round(4).tolist()
X = np.random.default_rng(9).integers(100, 1000, 30).tolist()
GRID = np.reshape(U, (6, 5)).tolist()
MEAN = round(float(np.mean(U)), 4)


@pytest.mark.parametrize("name", AWKWARD)
def test_the_awkward_files(name):
    case = AWKWARD[name]
    if "question" in case:
        with pytest.raises(InputError, match=case["question"]):
            load(INPUTS / name)
    if "n" in case:
        x = np.asarray(load(INPUTS / name, **case.get("options", {})))
        assert (len(x), x.sum()) == (case["n"], pytest.approx(case["sum"]))


def sheet(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([None if x == "" else x for x in row])
    book.save(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


def text(rows, between=";"):
    return "\n".join(between.join(map(str, row)) for row in rows)


def both(rows):
    return sheet(rows), io.BytesIO(text(rows).encode())


def margin(rows, **labels):
    """The rows with a column before them, which has the labels at the given rows."""
    at = {k % len(rows): label for label, k in labels.items()}
    return [[at.get(k, ""), *row] for k, row in enumerate(rows)]


def inserted(rows, k, *more):
    return [*rows[:k], *more, *rows[k:]]


COLUMN = [[u] for u in U]
TABLE = [
    ["i", "ri", "otro"],
    *([i, u, v] for i, (u, v) in enumerate(zip(U, U[::-1], strict=True), 1)),
]
STATED = {
    "results' names below": (margin(GRID, Media=-2, Varianza=-1), {"column": "B:F"}),
    "and the lines too": (margin(GRID, Media=-2, Total=-1), {"column": "B:F", "lines": "1-6"}),
    "the lines alone": (margin(GRID, Media=-2, Total=-1), {"lines": "1-6"}),
    "a range of cells": (margin([["Tarea"], *GRID, [1, 2]], Suma=-2), {"column": "B2:F7"}),
    "parameters' names above": (margin(GRID, Semilla=0, m=1), {"column": "2-6"}),
    "a name in the middle": (margin(GRID, Media=3), {"column": "B:F"}),
    "a name for each row": (margin(GRID, a=0, c=1, m=2, Media=3, Var=4, Z=5), {"column": "B:F"}),
    "a range wider than the data": (margin(GRID, Media=-1), {"column": "B:Z"}),
    "one column": (margin([["ri"], *COLUMN], Media=-2, Varianza=-1), {"column": "ri"}),
    "one column's lines": (margin(COLUMN, alfa=0, Media=-1), {"column": "B", "lines": (1, 30)}),
    "a true mean below": (margin([["ri"], *COLUMN, [MEAN]], Media=-1), {"column": "ri"}),
    "a level below": (margin([["ri"], *COLUMN, [0.05]], alfa=-1), {"column": "ri"}),
    "a footer": ([*TABLE, ["Promedio", 0.5123]], {"column": "ri"}),
    "words under another": ([*TABLE, ["", "", "mayor"], ["", "", 0.3]], {"column": "ri"}),
    "words inside another": (inserted(TABLE, 9, ["", "", "ver nota 3"]), {"column": "ri"}),
    "a subtotal in another": (inserted(TABLE, 9, ["Suma", "", 4.25]), {"column": "ri"}),
    "damage in another": ([*TABLE[:-1], [30, U[-1], "0.4O1"]], {"column": "ri"}),
    "dots in another": ([*TABLE[:-1], [30, U[-1], "..."]], {"column": 2}),
    "another goes on": ([*TABLE, *([k, "", 0.5] for k in range(31, 99))], {"column": "ri"}),
    "groups beside": ([["AB"[k // 15], u] for k, u in enumerate(U)], {"column": 2}),
    "a numbering that restarts": ([[k % 15 + 1, u] for k, u in enumerate(U)], {"column": 2}),
    "above a longer list": (
        [["ri"], *COLUMN, *(["", "", x] for x in X * 3)],
        {"column": "ri"},
    ),
}


@pytest.mark.parametrize("kind", STATED)
def test_what_is_stated_is_read_exactly(kind):
    rows, options = STATED[kind]
    for file in both(rows):
        assert load(file, **options).values.tolist() == U


def test_stated_lines_between_spaces():
    written = text(margin(GRID, Media=-2, Varianza=-1), " ")
    assert parse(written, lines=(1, 6)).values.tolist() == U
    two = text([["Muestra A"], *COLUMN[:15], ["Muestra B"], *COLUMN[15:]])
    assert parse(two, lines=(1, 32)).values.tolist() == U
    numbered = text(inserted(COLUMN, 15, ["Bloque 2"]))
    sample = parse(numbered, lines=(1, 31))
    assert sample.values.tolist() == U and "“Bloque 2”, which is left out" in sample.notes[0]


@pytest.mark.parametrize("bad", ["abc", "0.4O1", "#N/A"])
def test_damage_inside_what_is_stated_is_still_refused(bad):
    for file in both([*TABLE[:9], [9, bad, 0.5], *TABLE[10:]]):
        with pytest.raises(InputError, match=r"(B|Line )10 "):
            load(file, column="ri", lines=(2, 31))


@pytest.mark.parametrize(
    "line",
    [
        "-" * 40,
        "- - - - -",
        "=====",
        "* * *",
        "____",
        "." * 9,
        "#" * 30,
        "(sigue)",
        "Pulse una tecla . . .",
        "abc",
    ],
)
def test_a_line_with_no_digits_is_furniture(line):
    for rows in (COLUMN, GRID, [row[:2] for row in TABLE[1:]]):
        for between in (" ", ";"):
            step = len(rows) // 3
            parts = [text(rows[k : k + step], between) for k in range(0, len(rows), step)]
            sample = parse("Tarea\n" + f"\n{line}\n".join(parts) + f"\n{line}")
            assert sample.values.tolist() == U and sample.notes
    assert load(sheet(inserted(COLUMN, 10, [f" {line}"]))).values.tolist() == U


def test_furniture_may_be_frequent():
    assert len(parse("0.25\n0.5\n0.75\n0.1\nsigue\n" * 1500)) == 6000


@pytest.mark.parametrize("names", [("Mixto", "Aditivo"), ("muestra a", "muestra b")])
def test_a_second_heading_is_no_furniture(names):
    with pytest.raises(InputError, match=f"Line 17 has “{names[1]}”"):
        parse(text([[names[0]], *COLUMN[:15], [names[1]], *COLUMN[15:]]))


@pytest.mark.parametrize("k", [1, 2, 27, 28, 29])
def test_values_beyond_a_blank_line_are_read_with_a_note(k):
    for file in both([["ri"], *inserted(COLUMN, k, [])]):
        sample = load(file)
        assert sample.values.tolist() == U and "blank" in sample.notes[0]


@pytest.mark.parametrize("label", ["Valores obtenidos:", "Results:", "Los números son :", "Datos:"])
def test_a_first_value_on_the_line_of_its_label(label):
    for values in (X, U):
        assert parse(f"{label} " + text([[x] for x in values])).values.tolist() == values


@pytest.mark.parametrize("line", ["Números generados: 30", "Muestra 2", "Semilla: 41", "x0 = 41"])
def test_a_count_a_title_and_a_seed_are_no_first_value(line):
    assert parse(f"{line}\n" + text([[x] for x in X])).values.tolist() == X


@pytest.mark.parametrize(
    ("rows", "left"),
    [
        (margin(GRID, Semilla=-1), "Semilla"),
        (margin(COLUMN, Varianza=-1), "Varianza"),
        ([["Gen = 309"], *([x] for x in X)], "Gen 309"),
        ([*COLUMN, [], ["Z0 = 0.5123"]], "Z0 0.5123"),
    ],
)
def test_a_number_left_out_beside_the_data_gets_a_note(rows, left):
    assert any(left in note and "left out" in note for note in parse(text(rows)).notes)


def test_true_results_need_no_note():
    results = [["Media", MEAN], ["Varianza", round(np.var(U, ddof=1), 5)], ["Máximo", max(U)]]
    assert parse(text([*margin(COLUMN), *results])).notes == ()


@pytest.mark.parametrize("blank", ["0", "0.000", "-"])
@pytest.mark.parametrize("pattern", ["{i};{x};{u}", "X{i} = {x}  R{i} = {u}", "{x}\t{u}"])
def test_placeholders_of_seeds_are_left_out_with_a_note(blank, pattern):
    u = [blank] * 3 + [x / 1000 for x in X[3:]]
    sample = parse("\n".join(pattern.format(i=k + 1, x=X[k], u=u[k]) for k in range(30)))
    assert sample.values.tolist() == u[3:] and "taken for seeds" in sample.notes[0]


def test_zeros_that_may_be_true_are_kept():
    assert parse(text([[x, x / 1000] for x in [0, *X]]))[0] == 0
    assert "stand for seeds" in parse(text([[0], [0], [0], *COLUMN])).notes[0]


BITS = "".join(str(int(u > 0.5)) for u in U * 4)


@pytest.mark.parametrize(
    "written",
    [
        BITS,
        f"n = 120\nBits: {BITS}\n",
        "\n".join(BITS[k : k + 50] for k in range(0, 120, 50)),
        " ".join(BITS[k : k + 8] for k in range(0, 120, 8)),
        "".join(map(str, X)),
    ],
    ids=range(5),
)
def test_strings_of_bits_and_digits(written):
    digits = [int(c) for c in written.removeprefix("n = 120") if c.isdigit()]
    for sample in (parse(written), load(sheet([[line] for line in written.split("\n")]))):
        assert sample.values.tolist() == digits and "one digit at a time" in sample.notes[0]


@pytest.mark.parametrize(("between", "width"), [(" ", 2), (" ", 4), (",", 3)])
def test_rows_pasted_into_one_column_are_not_thousands(between, width):
    rows = [[between.join(map(str, X[k : k + width]))] for k in range(0, 30, width)]
    with pytest.raises(InputError, match="separator="):
        load(sheet(rows))
    assert load(sheet(rows), separator=between).values.tolist() == X


PAIRS = [[X[k], U[k], X[k + 15], U[k + 15]] for k in range(15)]


@pytest.mark.parametrize(
    "upper",
    [
        ["Mixto", "", "Aditivo", ""],
        ["", "Mixto", "", "Aditivo"],
        ["Mixto", "Mixto", "Aditivo", "Aditivo"],
    ],
)
def test_samples_named_in_an_upper_heading_are_kept_apart(upper):
    rows = [upper, ["Xi", "ri", "Xi", "ri"], *PAIRS]
    for file in (*both(rows), io.BytesIO(text(rows, " ").encode())):
        for options in ({}, {"column": "ri"}):
            file.seek(0)
            with pytest.raises(InputError, match=f"Mixto ri.*{U[0]}.*Aditivo ri.*{U[15]}"):
                load(file, **options)
        for column in ("aditivo", "Aditivo ri", 4):
            file.seek(0)
            assert load(file, column=column).values.tolist() == U[15:]


def test_tables_side_by_side_are_one_sample_only_if_their_numbering_goes_on():
    def rows(start):
        return [[k + 1, U[k], k + start, U[k + 15]] for k in range(15)]

    head = [["Tarea", "", "Ana", ""], ["i", "ri", "i", "ri"]]
    assert parse(text(head + rows(16))).values.tolist() == U
    with pytest.raises(InputError, match=r"column 2.*column 4"):
        parse(text(rows(1)))


def test_a_question_names_every_column():
    names = [f"g{k}" for k in range(15)]
    with pytest.raises(InputError) as question:
        parse(text([names, U[:15], U[15:]]))
    for k, name in enumerate(names):
        assert f"(“{name}”), lines 2 to 3: {U[k]}, {U[k + 15]}" in str(question.value)


@pytest.mark.parametrize("column", [None, 1])
def test_parameters_under_their_names_are_not_values(column):
    rows = [["a", "c", "m"], [21, 3, 100], [], *([x] for x in X)]
    for file in both(rows):
        assert load(file, column=column).values.tolist() == X


def test_a_dated_title_does_not_shift_the_stated_columns():
    rows = [["Fecha: 12/03/2024"], ["Grupo: 2"], ["", "", 2, 5], ["", "", 5, 1], ["", "", 7, 3]]
    assert parse(text(rows), column="3-4").values.tolist() == [2, 5, 5, 1, 7, 3]


@pytest.mark.parametrize("separator", [";", ",", "\t", " "])
def test_a_title_does_not_make_a_short_grids_first_column_its_numbering(separator):
    grid = "Grupo: 2\n" + "2|17|45|8|91\n3|60|22|74|5".replace("|", separator)
    assert parse(grid).values.tolist() == [2, 17, 45, 8, 91, 3, 60, 22, 74, 5]


def test_a_page_number_within_the_stated_lines_is_furniture():
    lines = ["ri", *U[:10], "Page 2", *U[10:20]]
    assert parse("\n".join(map(str, lines)), lines=(2, 22)).values.tolist() == U[:20]


def test_the_number_in_the_name_of_a_list_is_not_a_value():
    assert parse("Lista 1: " + text(GRID, " ")).values.tolist() == U


def test_a_seed_does_not_explain_the_value_after_it():
    assert str(X[0]) in parse("Semilla 5735, valores: " + "\n".join(map(str, X))).notes[0]


def test_one_leading_zero_in_a_table_gets_a_note():
    rows = [["i", "Xi", "ri"], *zip(range(1, 31), X, [0, *U], strict=False)]
    assert "stand for seeds" in parse(text(rows)).notes[0]


def test_a_leading_comma_may_be_an_empty_column():
    assert "separator=" in parse(",198\n,2874\n,7485").notes[0]
    assert parse(",198\n,2874\n,7485", separator=",").values.tolist() == [198, 2874, 7485]


def test_a_row_labelled_as_the_means_of_a_grid_is_checked():
    rows = [["", *row] for row in GRID]
    means = np.mean(GRID, axis=0).round(4).tolist()
    assert load(sheet([*rows, ["Media", *means]])).values.tolist() == U
    with pytest.raises(InputError, match="may or may not"):
        load(sheet([*rows[:-1], ["Media", *GRID[-1]]]))


def test_merged_headings_name_different_samples():
    for file in both([["Mixto", "", "Aditivo", ""], *np.reshape(U[:28], (7, 4)).tolist()]):
        with pytest.raises(InputError, match=r"Mixto.*Aditivo"):
            load(file)


def test_a_count_is_no_first_value_when_a_table_follows():
    lines = ["Números generados: 30", *map(str, X), "", "x;Frecuencia", "0;5", "1;7", "2;3"]
    assert parse("\n".join(lines), column=1).values.tolist() == X


def test_two_stated_columns_are_not_read_as_one_with_decimal_commas():
    pairs = "Semilla,41\na,21\n\n2,1\n4,6\n3,5\n1,4"
    with pytest.raises(InputError, match="separator="):
        parse(pairs, column="1-2")
    assert parse(pairs, column="1-2", separator=",").values.tolist() == [2, 1, 4, 6, 3, 5, 1, 4]
