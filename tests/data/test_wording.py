"""The workbench turns the options that a message names into its own boxes, in each language."""

import re
from pathlib import Path

import pytest
from babel.messages.pofile import read_po

import simlib
from simlib.course.workbench.option_wording import reworded
from simlib.course.workbench.settings_form import READING

CATALOGUE = Path(simlib.__file__).parent / "locale/es/LC_MESSAGES/simlib.po"
CODE = re.compile(rf"\b(?:{'|'.join(READING)})=|--(?:{'|'.join(READING)})|simlib\.screen")


@pytest.fixture(params=["en", "es"])
def language(request):
    simlib.set_language(request.param)
    yield request.param
    simlib.set_language("en")


def test_a_question_and_a_note_name_the_boxes(language):
    boxes = {
        "en": ["“Column: all”", "“Order: by columns”", "“Every test”"],
        "es": ["«Columna: all»", "«Orden: por columnas»", "«Todas las pruebas»"],
    }
    with pytest.raises(simlib.InputError) as question:
        simlib.parse("a,b\n0.1,0.7\n0.5,0.2\n0.9,0.4")
    grid = simlib.parse("0.1 0.7 0.3\n0.5 0.2 0.8")
    steps = simlib.validate(simlib.generators.named("minstd", seed=2024).random(60))
    texts = [str(question.value), " ".join(grid.notes), " ".join(steps.notes)]
    for text, box in zip(texts, boxes[language], strict=True):
        assert box in reworded(text) and not CODE.search(reworded(text))


def test_no_message_of_the_reader_keeps_an_option_of_python(language):
    with CATALOGUE.open("rb") as file:
        messages = [m for m in read_po(file) if any("data/" in path for path, _ in m.locations)]
    checked = 0
    for message in messages:
        pairs = [(message.id, message.string)]
        for english, spanish in zip(*pairs[0], strict=True) if message.pluralizable else pairs:
            text = spanish if language == "es" else english
            assert sorted(CODE.findall(text)) == sorted(CODE.findall(english)), english
            assert not CODE.search(reworded(text)), text
            checked += bool(CODE.search(text))
    assert checked > 20
