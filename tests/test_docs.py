"""The manual's examples run, its links lead somewhere, and its reference is complete."""

import re
import shlex
from pathlib import Path

import pytest

import aetcheck
import aetsolver
from aetcheck.checker.signs.tactics import TACTICS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
CODE_SPAN = re.compile(r"(`+)(?:(?!\n\n).)+?\1", re.DOTALL)


def read(path):
    return path.read_text(encoding="utf-8")


def examples(page):
    """("file", name, content), ("python", code) and ("sh", arguments), in the page's order."""
    for language, content in BLOCK.findall(read(page)):
        if content.startswith("# file: "):
            yield "file", *content.removeprefix("# file: ").split("\n", 1)
        elif language == "python":
            yield "python", content
        elif language == "sh":
            yield from (("sh", line) for line in content.splitlines() if line.startswith("aetcheck "))


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_examples_run(page, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for kind, *parts in examples(page):
        if kind == "file":
            Path(parts[0]).write_text(parts[1], encoding="utf-8")
        elif kind == "python":
            exec(compile(parts[0], page.name, "exec"), namespace)
        else:
            line, _, target = parts[0].partition(" > ")
            outcome = command(*shlex.split(line, comments=True)[1:])
            assert outcome.status == 0, (line, outcome.out, outcome.err)
            if target:
                Path(target).write_text(outcome.out, encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", read(page)), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(text):
    return re.findall(r"\]\((?!https?:)([^)\s]+)\)", CODE_SPAN.sub("code", BLOCK.sub("", text)))


def test_code_is_no_link():
    assert links("`root[3](t)`, [`a`](a.md#b), ``f[`](t)`` and [c](c.md)\n```\n[d](d.md)\n```\n") == ["a.md#b", "c.md"]


def test_links():
    for page in [*PAGES, ROOT / "catalog" / "README.md", *(ROOT / "reports").rglob("*.md")]:
        for target in links(read(page)):
            name, _, anchor = target.partition("#")
            path = page.parent / name if name else page
            assert path.exists(), (page.name, target)
            assert not anchor or anchor in anchors(path), (page.name, target)


def test_nothing_is_left_out():
    for name in [*aetcheck.__all__, *aetsolver.__all__]:
        assert f"`{name}`" in read(ROOT / "docs" / "reference.md")
    for name in TACTICS:
        assert f"`{name}`" in read(ROOT / "docs" / "certificates.md")
    for page in PAGES[1:]:
        assert f"docs/{page.name}" in read(PAGES[0])
