"""Word documents are read, and other formats are refused by their names."""

import gzip
import io
import zipfile

import docx
import numpy as np
import pytest
from docx.oxml import OxmlElement

from simlib import InputError, load
from simlib.data import limits

U = np.random.default_rng(8).random(30).round(4).tolist()
GRID = np.reshape(U, (6, 5)).tolist()
PROSE = "Con a = 21, c = 3 y m = 10000 se obtuvieron los 30 números siguientes."


def document(*parts):
    """A paragraph for each text, and a table for each list of rows."""
    made = docx.Document()
    for part in parts:
        if isinstance(part, str):
            made.add_paragraph(part, style="List Number" if part[:1].isdigit() else None)
            continue
        table = made.add_table(len(part), max(map(len, part)))
        for row, values in zip(table.rows, part, strict=True):
            for cell, value in zip(row.cells, values, strict=False):
                cell.text = str(value)
    return made


def read(made, **options):
    made.save(file := io.BytesIO())
    return load(io.BytesIO(file.getvalue()), **options)


DOCUMENTS = {
    "a grid": ["Tarea 3", PROSE, GRID, "Pruebe con un nivel de 5 %."],
    "a numbered list": [PROSE, *map(str, U)],
    "a sentence": [PROSE, ", ".join(map(str, U)) + "."],
    "a table": [PROSE, [["i", "Xi", "ri"], *([i, round(u * 1e4), u] for i, u in enumerate(U, 1))]],
    "parameters in a table": [[["a", "c", "m"], [21, 3, 10000]], "Resultados", GRID],
    "a grid in two tables": [GRID[:3], "", GRID[3:]],
    "lines in one cell": [[["\n".join(map(str, U))]]],
    "a column in each cell": [[["\n".join(map(str, U[k::5])) for k in range(5)]]],
}


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_tables_and_lists(kind):
    assert read(document(*DOCUMENTS[kind])).values.tolist() == U


def test_a_frequency_table_down_and_across():
    rows = [["Tiempo (min)", "Frecuencia"], ["[0, 2)", 19], ["[2, 4)", 20], ["4 o más", 14]]
    for laid in (rows, list(zip(*rows, strict=True))):
        table = read(document(*[PROSE] * 100, laid, PROSE))
        assert (table.counts.tolist(), table.edges.tolist()) == ([19, 20, 14], [0, 2, 4, np.inf])


def test_merged_cells_are_read_once_and_keep_their_columns():
    pairs = [[k, U[k], k, U[k + 15]] for k in range(15)]
    made = document([["Mixto", "", "Aditivo", ""], ["i", "ri", "i", "ri"], *pairs])
    for j in (0, 2):
        made.tables[0].cell(0, j).merge(made.tables[0].cell(0, j + 1))
    assert read(made, column="Aditivo").values.tolist() == U[15:]


def test_tracked_changes_are_taken_as_accepted():
    made = document(*map(str, [*U, 0.5]))
    for paragraph, change in ((made.paragraphs[3], "w:ins"), (made.paragraphs[-1], "w:del")):
        (wrapper := OxmlElement(change)).append(paragraph.runs[0].element)
        paragraph._element.append(wrapper)
    assert read(made).values.tolist() == U


def test_a_superscript_does_not_become_a_digit():
    made = document(*map(str, U))
    made.paragraphs[4].add_run("2").font.superscript = True
    with pytest.raises(InputError, match=r"Line 5 .*\^2"):
        read(made)


def test_the_limit_on_size(monkeypatch):
    monkeypatch.setattr(limits, "MAX_DOCUMENT_BYTES", 2**20)
    with pytest.raises(InputError, match="more than 1 MB"):
        read(document("x" * 2**21))


def archive(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as zipped:
        for name, content in members.items():
            zipped.writestr(name.replace("_", "/"), content)
    return file.getvalue()


np.save(NPY := io.BytesIO(), U)
OTHER_FORMATS = {
    "old Word document.*docx": b"\xd0\xcf\x11\xe0"
    + bytes(600)
    + "WordDocument".encode("utf-16-le"),
    "Word document cannot be opened": archive(word_document="<"),
    "PDF.*paste": b"%PDF-1.7 0.5 0.2",
    "RTF.*paste": b"{\\rtf1 0.5}",
    "Writer": archive(mimetype="application/vnd.oasis.opendocument.text"),
    "PowerPoint": archive(ppt_slide=""),
    "zip archive": archive(numbers="0.5"),
    "picture": b"\xff\xd8\xff\xe0",
    "binary.*fromfile": np.array(U).tobytes(),
    "binary.*raw bytes": np.array(U, dtype=np.float32).tobytes(),
    "binary.*numpy.load": NPY.getvalue(),
    "binary.*csv": gzip.compress(str(U).encode(), mtime=0),
    "binary.*crush": np.random.default_rng(1).integers(0, 200, 99, dtype=np.uint16).tobytes(),
}


@pytest.mark.parametrize("message", OTHER_FORMATS)
def test_other_formats_are_refused_by_name(message):
    with pytest.raises(InputError, match=message):
        load(io.BytesIO(OTHER_FORMATS[message]))
