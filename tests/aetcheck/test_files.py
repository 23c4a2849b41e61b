import os
import sys
from pathlib import Path

import pytest

from aetcheck.api.catalog.index import entry_files
from aetcheck.cli.common import require_outputs
from aetcheck.errors import InputError
from aetcheck.files import require_distinct

FILES = {"f.toml": 'phi = "t"\n', "r.json": "{}", "m.csv": "2,1\n1,2\n", "q.csv": "-1\n-1\n"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    for name, text in FILES.items():
        Path(name).write_text(text)
    Path("out").mkdir()


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize(
    ("arguments", "victim"),
    [
        (["check", "f.toml", "--certificate"], "f.toml"),
        (["check", " ~/f.toml", "--certificate"], "f.toml"),
        (["check", "--p", "f.toml", "--plot"], "f.toml"),
        (["construct", "sum", "t", "f.toml", "--certificate"], "f.toml"),
        (["construct", "scale", "r.json", "--certificate"], "r.json"),
        (["table", "t", "f.toml", "--format", "csv", "--out"], "f.toml"),
        (["solve", "m.csv", "--q", "q.csv", "--solution"], "m.csv"),
        (["solve", "m.csv", "--q", "q.csv", "--trace"], "q.csv"),
        (["solve", "tiny", "--phi", "~/f.toml", "--solution"], "f.toml"),
        (["solve", "tiny", "--certificate", "r.json", "--trace"], "r.json"),
    ],
)
def test_no_input_is_replaced(command, arguments, victim, link):
    if link:
        link(victim, "link.png")
    before = contents()
    outcome = command(*arguments, "link.png" if link else f"out/../{victim}")
    assert outcome.status == 2 and "it is the input" in outcome.err
    assert contents() == before


@pytest.mark.parametrize(
    "arguments", [["check", "t", "--certificate"], ["solve", "tiny", "--trace"], ["solve", "tiny", "--solution"]]
)
@pytest.mark.parametrize("other", ["./new.svg", "link"])
def test_no_output_replaces_another(command, arguments, other):
    os.symlink("new.svg", "link")
    outcome = command(*arguments, other, "--plot", "new.svg")
    assert outcome.status == 2 and "it is the output" in outcome.err
    assert not Path("new.svg").exists()


def test_the_catalog_is_an_input():
    with pytest.raises(InputError, match="it is the input|permission denied"):
        require_outputs([str(entry_files()[0])], ["row2"])


def test_standard_output_is_an_output(monkeypatch):
    with open("printed.json", "w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        with pytest.raises(InputError, match="standard output"):
            require_outputs(["printed.json"], [])


def test_an_older_output_is_replaced_and_a_device_is_shared(command):
    assert command("check", "f.toml", "--no-confirm", "--certificate", "r.json").status == 0
    assert "proof" in Path("r.json").read_text()
    require_distinct([os.devnull, os.devnull], [os.devnull])


def test_a_name_that_is_too_long_is_bad_input(command):
    assert command("check", "t", "--certificate", "x" * 300).status == 2


@pytest.mark.parametrize(
    "output", ["results.csv", "report.html", "figures/1-v-range.png", ".aetcheck-running/x", "journal.jsonl"]
)
@pytest.mark.parametrize("victim", ["plan.toml", "f.toml", "r.json", "m.csv"])
def test_an_experiment_replaces_no_input(command, victim, output):
    Path("plan.toml").write_text('problems = "m.csv"\nfunctions = ["f.toml", { certificate = "r.json" }]')
    Path("out", output).parent.mkdir(exist_ok=True)
    os.link(victim, Path("out", output))
    Path("out/journal.jsonl").touch()
    before = contents()
    outcome = command("experiment", "plan.toml", "--out", "out")
    assert outcome.status == 2 and outcome.err.endswith(f"{victim}\n")
    assert contents() == before
