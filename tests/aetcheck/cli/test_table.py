"""`aetcheck table`, `aetcheck catalog` and `aetcheck check --plot`."""

import pytest
from PIL import Image

from aetcheck.api.catalog import entries, load, lookup


def test_a_rejected_row_is_no_error(command):
    outcome = command("table", "-1/t", "--format", "json", "--timeout", 600)
    assert (outcome.status, outcome.err) == (0, "")
    assert [row["verdict"] for row in outcome.json["rows"]] == ["rejected"]


def test_an_invalid_row_is_an_error_that_loses_nothing(command, tmp_path):
    outcome = command("table", "1/t", "log(t - 1)", "--out", tmp_path / "mine.md", "--timeout", 600)
    assert (outcome.status, outcome.out) == (2, "")
    assert "in row '2'" in outcome.err
    assert "| rejected |" in (tmp_path / "mine.md").read_text(encoding="utf-8")


def test_a_terminal_shows_progress(command, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    outcome = command("table", "1/t", "--json", "--timeout", 600)
    assert "proving" in outcome.err and outcome.json["schema"] == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["table", "t", "rwo3"], "did you mean 'row3'"),
        (["table", "t", "t +"], "in function 2"),
        (["table", "t^k"], "--set k=2"),
        (["table", "t^k", "--set", "m=2"], "no function of the table has a parameter 'm'"),
        (["table", "--format", "latx"], "did you mean 'latex'"),
        (["table", "--format", "csv", "--json"], "keep one"),
        (["table", "--out", "table.pdf"], "no format has the ending .pdf"),
        (["table", "--out", "missing/table.md"], "does not exist"),
        (["table", "--jobs", "0"], "at least 1"),
        (["table", "--n", "0"], "whole number"),
        (["catalog", "t + 1"], "not in the catalog"),
        (["catalog", "--toml"], "one name"),
        (["check", "t", "--plot", "plot.jpg"], ".png, .svg or .pdf"),
        (["check", "t", "--plot", "missing/plot.png"], "does not exist"),
    ],
)
def test_bad_input(command, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    outcome = command(*arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err
    assert list(tmp_path.iterdir()) == []


def test_the_catalog_is_listed(command):
    names = [entry.name for entry in entries()]
    assert set(names) <= set(command("catalog").out.split())
    assert [entry["name"] for entry in command("catalog", "--json").json["entries"]] == names
    assert "r = 8/9" in command("catalog", "row3").out


def test_an_entry_is_a_start_for_ones_own_file(command, tmp_path):
    (tmp_path / "mine.toml").write_text(command("catalog", "row9", "--toml").out, encoding="utf-8")
    assert load(tmp_path / "mine.toml") == lookup("row9")


def test_a_plot_marks_the_published_point_of_a_member(command, tmp_path):
    outcome = command("check", "row8", "--set", "k=2", "--plot", tmp_path / "plot.png", "--json", "--timeout", 600)
    assert (outcome.status, outcome.json["verdict"]) == (0, "certified")
    with Image.open(tmp_path / "plot.png") as image:
        assert "published (0.0625, 0.0625)" in image.text["Description"]
