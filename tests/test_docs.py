"""The examples in the README, the docs and the docstrings do what they show.

In a page, `pycon`, `python` and `console` blocks run in order, in a folder with the examples.
"""

import doctest
import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import click
import pytest

import capcenter
from capcenter.cli import commands
from capcenter.cli.main import run

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*.md")])
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r"^```(pycon|python|console)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def text_of(path):
    return path.read_text(encoding="utf-8")


def name_of(path):
    return str(path.relative_to(ROOT))


@pytest.fixture
def beside_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def check_session(test):
    report = []
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(
        test, out=report.append, clear_globs=False
    )
    assert not outcome.failed, "".join(report)
    return outcome.attempted


def check_console(block, capsys):
    """A command that is shown without output must succeed."""
    entries = re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]
    assert entries, block
    for entry in entries:
        line, _, shown = entry.partition("\n")
        program, *arguments = shlex.split(line, comments=True)
        assert program == "capcenter", line
        capsys.readouterr()
        status = run(arguments)
        out, err = capsys.readouterr()
        if shown.strip():
            assert doctest.OutputChecker().check_output(shown, err + out, FLAGS), (line, err + out)
        else:
            assert status == 0, (line, err + out)


@pytest.mark.usefixtures("beside_examples")
@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(text_of(p))], ids=name_of)
def test_examples_in_pages(page, capsys):
    names = {"__name__": "example"}
    for language, block in BLOCK.findall(text_of(page)):
        if language == "console":
            check_console(block, capsys)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert check_session(test)
            names = test.globs
        else:
            exec(compile(block, name_of(page), "exec"), names)


@pytest.mark.usefixtures("beside_examples")
@pytest.mark.parametrize(
    "source", [p for p in sorted(ROOT.glob("src/**/*.py")) if ">>> " in text_of(p)], ids=name_of
)
def test_examples_in_docstrings(source):
    parts = source.relative_to(ROOT / "src").with_suffix("").parts
    module = import_module(".".join(parts).removesuffix(".__init__"))
    tests = doctest.DocTestFinder().find(module, extraglobs={"capcenter": capcenter})
    assert sum(map(check_session, tests))


@pytest.mark.usefixtures("beside_examples")
def test_examples_in_help(monkeypatch):
    monkeypatch.chdir("examples")
    helps = [commands.capcenter.help, *(each.help for each in commands.capcenter.commands.values())]
    lines = re.findall(r"^ +capcenter (.*)$", "\n".join(helps), re.MULTILINE)
    assert len(lines) >= len(helps)
    assert [line for line in lines if run(shlex.split(line))] == []


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", text_of(page), flags=re.DOTALL)
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_readme_lists_every_page():
    readme = text_of(ROOT / "README.md")
    assert [p.name for p in ROOT.glob("docs/*.md") if f"(docs/{p.name})" not in readme] == []


def test_every_option_and_public_name_is_documented():
    options = {
        name
        for command in commands.capcenter.commands.values()
        for option in command.params
        if isinstance(option, click.Option)
        for name in option.opts + option.secondary_opts
    }
    cli, python = text_of(ROOT / "docs/cli.md"), text_of(ROOT / "docs/python.md")
    assert [name for name in options if f"`{name}" not in cli] == []
    assert [name for name in capcenter.__all__ if f"`{name}" not in python] == []
