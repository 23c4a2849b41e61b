import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

import aetcheck
from aetcheck.api.catalog import lookup
from aetcheck.reports.escaping import latex_text

TABLE_1 = Path(__file__).parents[4] / "reports" / "table1.tex"

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def paper(body, packages="amsmath,booktabs", options=""):
    return (
        f"\\documentclass[{options}]{{article}}\\usepackage{{{packages}}}\\begin{{document}}\n{body}\\end{{document}}"
    )


def assert_compiles_and_fits(folder, source):
    (folder / "paper.tex").write_text(source, encoding="ascii")
    arguments = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex"]
    status = subprocess.run(arguments, cwd=folder, capture_output=True, stdin=subprocess.DEVNULL).returncode
    log = (folder / "paper.log").read_text(encoding="latin-1")
    assert status == 0, log[-1500:]
    assert [line for line in log.splitlines() if line.startswith(("Overfull", "Missing character"))] == []


def test_a_fragment_unless_a_document_is_asked_for(mixed_table):
    fragment, whole = mixed_table.render("latex"), mixed_table.render("latex", standalone=True)
    assert r"\toprule" in fragment and r"\documentclass" not in fragment
    assert whole.startswith(r"\documentclass") and fragment in whole
    assert r"\input" not in whole and r"\textbackslash{}input\{x\}" in whole


def test_a_narrow_table_has_all_columns_side_by_side():
    source = aetcheck.table("t", timeout=600).render("latex")
    assert source.count(r"\toprule") == 1
    assert r"row & $\varphi(t)$ & $p(t)$ & $\xi$ & $c$ & $r$ & $\beta$ & $\tau$ & $\delta$ & verdict" in source


@needs_pdflatex
@pytest.mark.parametrize(
    ("packages", "options"), [("amsmath,booktabs", ""), ("amsmath,amssymb,booktabs,graphicx", "twocolumn")]
)
def test_table_1_fits_a_paper(tmp_path, packages, options):
    assert_compiles_and_fits(tmp_path, paper(TABLE_1.read_text(encoding="ascii"), packages, options))


@needs_pdflatex
def test_hostile_text_and_many_rows_fit(tmp_path, mixed_table):
    assert_compiles_and_fits(
        tmp_path, replace(mixed_table, _rows=mixed_table._rows * 15).render("latex", standalone=True)
    )


@needs_pdflatex
def test_functions_against_classes_fit(tmp_path, hostile):
    classes = ["thesis", "extended", "extended-lcp", "eligible", "self-regular"]
    table = aetcheck.table(replace(lookup("row5"), name=hostile), "t", function_class=classes, timeout=600, jobs=1)
    assert_compiles_and_fits(tmp_path, paper(table.render("latex")))
    assert "<script>" not in table.render("html") and "\n=" not in table.render("csv")


@needs_pdflatex
def test_a_long_formula_and_a_long_address_fit(tmp_path):
    terms = " + ".join(f"{k}*t^{k}" for k in range(2, 40))
    file = replace(lookup("row1"), expression=f"log(t - 1) + {terms}", source="https://example.com/" + "a_b%" * 60)
    assert_compiles_and_fits(tmp_path, aetcheck.table(file, "t", timeout=600).render("latex", standalone=True))


@needs_pdflatex
def test_any_character_can_be_set(tmp_path):
    codes = [*range(0x250), *range(0x370, 0x400), *range(0x2010, 0x20A0), *range(0x2190, 0x2270), 0x4E2D, 0x1F600]
    assert_compiles_and_fits(tmp_path, paper("\n\n".join(latex_text(chr(code)) for code in codes)))
