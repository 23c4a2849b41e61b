"""The cases of faults/cases.toml, run as its first lines describe."""

import shutil
import tomllib
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "faults"
KINDS = tomllib.loads((FOLDER / "cases.toml").read_text(encoding="utf-8"))
CASES = {f"{kind}-{place}": case for kind, cases in KINDS.items() for place, case in enumerate(cases, 1)}


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_the_answer_is_right(command, tmp_path, monkeypatch, case):
    monkeypatch.chdir(shutil.copytree(FOLDER, tmp_path / "faults"))
    outcomes = [command(*case[key], "--json") for key in ("before", "args") if key in case]
    outcome = outcomes[-1]
    assert outcome.status in case["exit"], case["note"]
    assert not any(word in each.err for each in outcomes for word in ("Traceback", "internal error"))
    if "objective" in case and outcome.status == 0:
        assert outcome.json["objective"] == pytest.approx(case["objective"], rel=1e-5)
    if "keeps" in case:
        assert Path(case["keeps"]).read_bytes() == (FOLDER / case["keeps"]).read_bytes()
    if "never" in case:
        assert case["never"] not in outcome.out
