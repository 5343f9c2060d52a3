"""The examples in the README and docs/ are true."""

import doctest
import re
import shlex
import shutil

import click
import pytest

from navtexdesk.cli.main import cli, run
from support.shared import ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
    return [text for kind, text in found if kind == language]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=[page.name for page in pages])


@pytest.fixture(autouse=True)
def beside_the_samples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)


@pages_with("console")
def test_console_examples_print_what_they_show(page, capsys):
    for example in re.split(r"^\$ navtexdesk ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, *shown = example.splitlines()
        assert run(shlex.split(command, comments=True)) == 0, command
        printed = "".join(capsys.readouterr())
        assert [line for line in shown if line not in printed] == [], printed


@pages_with("pycon")
def test_python_examples_give_what_they_show(page):
    examples = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, page.name, None, 0)
    results = doctest.DocTestRunner().run(examples)
    assert results.attempted and not results.failed


def test_commands_that_need_a_radio_or_a_network_at_least_parse():
    text = "".join(block for page in PAGES for block in blocks(page, ""))
    commands = re.findall(r"(?:^|\| )navtexdesk ([a-z].*)", text, re.MULTILINE)
    assert len(commands) > 20
    for line in commands:
        command, arguments = cli, shlex.split(line, comments=True)
        while isinstance(command, click.Group) and arguments and not arguments[0].startswith("-"):
            command = command.get_command(None, arguments.pop(0))
        assert command, line
        command.make_context(line, arguments)


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links_and_named_tests_exist(page):
    text = page.read_text("utf-8")
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / (name or page.name)
        assert target.exists()
        assert not anchor or anchor in anchors(target)
    tests = "".join(path.read_text("utf-8") for path in (ROOT / "tests").rglob("test_*.py"))
    assert [name for name in re.findall(r"`(test_\w+)`", text) if f"def {name}(" not in tests] == []
