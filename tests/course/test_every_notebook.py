"""The conventions of docs/programmers/extending.md, which handouts and readers rely on."""

import json
import re

import pytest
from chapters import EVERY_NOTEBOOK, cells_of, tagged

pytestmark = pytest.mark.parametrize(("path", "language"), EVERY_NOTEBOOK)


def test_it_opens_with_its_title_and_sets_its_language(path, language):
    cells = cells_of(path)
    assert cells[0].source.startswith(f"# {int(path.name[:2])}. ")
    first_code = next(cell for cell in cells if cell.cell_type == "code")
    assert tagged(first_code, "setup")
    assert f'course.setup("{language}")' in first_code.source


def test_it_was_run_from_the_top_without_an_error_or_a_warning(path, language):
    code = [cell for cell in cells_of(path) if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for output in (output for cell in code for output in cell.outputs):
        assert output.output_type != "error"
        assert output.get("name") != "stderr"


def test_it_holds_nothing_of_the_machine_and_hides_nothing_from_nbval(path, language):
    notebook = json.loads(path.read_bytes())
    assert "widgets" not in notebook["metadata"]
    text = re.sub(r'"image/png": "[^"]*"', "", json.dumps(notebook))
    forbidden = r"widget-view|(?i:nbval[-_])| at 0x|/(home|root|tmp|work|Users)/|site-packages"
    assert not re.findall(forbidden, text)


def test_outputs_are_rounded_and_pictures_described(path, language):
    for output in (output for cell in cells_of(path) for output in cell.get("outputs", [])):
        data = output.get("data", {"text/plain": output.get("text", "")})
        if "image/png" in data:
            assert re.fullmatch(r"<(Figure|Panel): .{5,}>", data["text/plain"], re.DOTALL)
        else:
            assert not re.search(r"<matplotlib|Text\(|np\.(float|int)\d", data["text/plain"])
            assert not re.search(r"\.\d{15}", data["text/plain"])


def test_links_lead_to_chapters(path, language):
    for cell in cells_of(path):
        for target in re.findall(r"\]\(([^)#\s]+\.ipynb)", cell.source):
            assert (path.parent / target).is_file(), target


def test_each_exercise_has_its_number_its_hint_and_its_solution(path, language):
    parts = ("exercise", "answer", "hint", "solution")
    cells = [(tag, cell) for cell in cells_of(path) for tag in parts if tagged(cell, tag)]
    assert re.fullmatch("(ea?hs)*", "".join(tag[0] for tag, cell in cells))
    chapter, count = int(path.name[:2]), 0
    for tag, cell in cells:
        if tag == "exercise":
            count += 1
            assert re.match(rf"### \w+ {chapter}\.{count} · ", cell.source)
        elif tag == "answer":
            assert f'check("{chapter}.{count}", ' in cell.source
        else:
            folded = r"<details><summary>\w+</summary>\n\n.+\n\n</details>"
            assert re.fullmatch(folded, cell.source, re.DOTALL)
    assert count >= 5 or chapter in (0, 12)
