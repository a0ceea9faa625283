"""The pages about the paper name only functions and tests that exist."""

import ast
import pkgutil
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = {name: (ROOT / "docs" / name).read_text("utf-8") for name in ("paper.md", "departures.md")}
FUNCTION = re.compile(r"`(\w+(?:\.\w+)+)`")
TEST = re.compile(r"`([^`]+)::([^`]+)`")
NUMBERS = {
    "Theorem": [1, 2, 4, 5, 6, 7, 8, 29, 32, 34],
    "Corollary": [3, 33],
    "Definition": [9, 10, 11, 13, 16, 18, 19, 21, 22, 27],
    "Lemma": [12, 14, 15, 17, 20, 23, 24, 25, 26, 28, 30, 31],
    "Algorithm": [1],
}


def missing_names(text):
    missing = []
    for name in FUNCTION.findall(text):
        try:
            pkgutil.resolve_name(f"capcenter.{name}")
        except (ImportError, AttributeError):
            missing.append(name)
    for file, name in TEST.findall(text):
        source = (ROOT / file).read_text("utf-8") if (ROOT / file).is_file() else ""
        defined = [node.name for node in ast.parse(source).body if type(node) is ast.FunctionDef]
        if name not in defined or not name.startswith("test_"):
            missing.append(name)
    return missing


@pytest.mark.parametrize("page", PAGES)
def test_every_name_exists(page):
    assert missing_names(PAGES[page]) == []


def test_a_wrong_name_is_noticed():
    text = """`rounding.soft.gather` `rounding.soft.scatter` `nowhere.gather`
    `tests/test_paper_pages.py::test_every_name_exists` `tests/test_paper_pages.py::test_gone`
    `tests/gone.py::test_lost` `tests/test_paper_pages.py::missing_names`"""
    wrong = ["rounding.soft.scatter", "nowhere.gather", "test_gone", "test_lost", "missing_names"]
    assert missing_names(text) == wrong


def test_every_numbered_statement_has_a_function_and_a_test():
    rows = re.findall(r"^\| (\w+) (\d+) \|.*\|(.*)\|(.*)\|$", PAGES["paper.md"], re.MULTILINE)
    expected = [(kind, number) for kind, numbers in NUMBERS.items() for number in numbers]
    assert sorted((kind, int(number)) for kind, number, _, _ in rows) == sorted(expected)
    for _, _, functions, tests in rows:
        assert FUNCTION.search(functions)
        assert TEST.search(tests)


def test_every_departure_names_a_test():
    entries = PAGES["departures.md"].split("\n### ")[1:]
    assert entries
    assert [entry.splitlines()[0] for entry in entries if not TEST.search(entry)] == []
