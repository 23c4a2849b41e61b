"""One document with every kind of block but a picture, in each format."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from aetcheck.reports.document import Display, Document, Heading, Items, Paragraph, Styled, Table, formula, symbols
from aetcheck.reports.formats.html import html
from aetcheck.reports.formats.latex import latex
from aetcheck.reports.formats.markdown import markdown
from aetcheck.reports.formats.text import text

USERS = r"<i>$x_%\input{a}|*"
LINES = [("one", formula("t^2"), Styled("1", "strong")), (None, USERS, "22"), ("two", "across")]
DOCUMENT = Document(
    USERS,
    [
        Heading(USERS),
        Paragraph((USERS, " for ", symbols("ξ ≤ t < ∞"), "."), lead="Proof."),
        Display(formula(" + ".join(f"sqrt({k})/t" for k in range(2, 30)))),
        Items([(USERS, "first"), ("b", "second")]),
        Table("llr", ("name", "value", "n"), [LINES], caption=USERS, note=USERS),
    ],
)


def test_text():
    assert text(DOCUMENT).splitlines()[-8:] == [
        f"  {USERS}  first",
        "  b                   second",
        "",
        "name  value                n",
        "one   t^2                  1",
        f"      {USERS}  22",
        "two   across",
        USERS,
    ]


def test_markdown():
    page = MarkdownIt().enable("table").render(markdown(DOCUMENT))
    assert page.count(USERS.replace("<", "&lt;").replace(">", "&gt;")) == 7
    assert "<td><code>t^2</code></td>" in page and "<strong>1</strong>" in page
    assert r"for $\xi \leq t < \infty$." in markdown(DOCUMENT, typeset=True)


def test_html():
    body = ElementTree.fromstring(re.search(r"(?s)<body>.*</body>", html(DOCUMENT))[0])
    assert "".join(body.itertext()).count(USERS) == 7
    assert [(x.tag, x.text) for x in body.find("p/math/mrow")] == [
        *(("mi", "ξ"), ("mo", "≤"), ("mi", "t"), ("mo", "<"), ("mo", "∞"))
    ]
    assert (body.find(".//td[@rowspan='2']").text, body.find(".//td[@colspan='2']").text) == ("one", "across")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_stays_inside_the_page(tmp_path):
    lines = [[(f"problem {i}", *["1234.567"] * 20)] for i in range(150)]
    large = Table("l" + "r" * 20, ("problem", *map(str, range(20))), lines, "Large.", fixed=1)
    source = latex(Document(USERS, [*DOCUMENT.blocks, large]))
    assert "Part 3 of 3" in source and source.count("problem 149") == 3 and r"\input" not in source
    (tmp_path / "page.tex").write_text(source, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "page"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-2000:]
