"""The committed proof is what the code writes today."""

from math import inf
from pathlib import Path

import pytest

import aetcheck

REPORTS = Path(__file__).parents[4] / "reports"


@pytest.mark.parametrize(("name", "format"), [("t-minus-sqrt.md", "markdown"), ("t-minus-sqrt.tex", "latex")])
def test_proof_is_not_stale(name, format):
    made = aetcheck.check("t - sqrt(t)", confirm=False, timeout=inf).proof(format)
    assert made == (REPORTS / name).read_text(encoding="utf-8"), f"{name} is stale; run: python reports/rebuild.py"
