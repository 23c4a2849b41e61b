import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["t +"], "^"),
        (["7"], "constant"),
        (["t - t"], "constant"),
        (["t + y"], "more than one unknown"),
        (["log(t - 2)"], "no real value at t = 1"),
        (['open("x")'], "error"),
        (["9^9^9^9*t"], "too large"),
        ([], "exactly one function"),
        (["t", "--p", "1 - t"], "exactly one function"),
        (["t", "--xi", "1"], "xi must lie in [0, 1)"),
        (["t", "--c", "0"], "c must be positive"),
        (["t", "--n", "2.5"], "whole number"),
        (["t", "--goal", "speed"], "'rate' or 'practical'"),
        (["t", "--timeout", "0"], "timeout"),
        (["t^k", "--set", "k"], "a name and a value"),
        (["t^k", "--range", "k=2..1"], "empty"),
        (["t^k", "--range", "k=-oo..1"], "finite lower end"),
        (["t^k", "--set", "m=2"], "no parameter 'm'"),
        (["t", "--certificate", "missing/folder/c.json"], "missing"),
    ],
)
def test_bad_input_names_its_cause(command, arguments, cause):
    outcome = command("check", *arguments, "--json")
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err


def test_the_report(command):
    outcome = command("check", "φ(x) = x − √x")
    assert outcome.status == 0
    for part in ("CERTIFIED", "= t - sqrt(t)", "(P1) (P′1)", "8/9", "a pole of p", "δ ≥ 0.103", "theory", "greedy"):
        assert part in outcome.out


def test_a_leading_minus_is_not_an_option(command):
    assert command("check", "-sqrt(t)", "--no-confirm").status == 0
    assert command("check", "--p", "-t + 1/t", "--no-confirm").status == 0


def test_a_spent_budget_is_undecided(command):
    outcome = command("check", "t + sin(t)/7 + cos(sqrt(3)*t)/9", "--timeout", "0.001", "--json")
    assert (outcome.status, outcome.json["verdict"]) == (3, "undecided")
    assert "time budget" in outcome.json["summary"]


def test_help_imports_nothing_heavy():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "aetcheck", "--help"], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert run.returncode == 0
    assert "typer" in imported
    assert imported.isdisjoint({"sympy", "numpy", "flint", "scipy", "matplotlib"})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["--class", "theses"], "did you mean 'thesis'"), (["--class", ""], "the classes are"), (["--a", 1], "has no a")],
)
def test_a_class_and_its_claims_must_exist(command, arguments, cause):
    outcome = command("check", "t", *arguments)
    assert outcome.status == 2 and cause in outcome.err


def test_a_function_file_names_its_class(command, tmp_path):
    (path := tmp_path / "f.toml").write_text('phi = "t"\nclass = "Thesis"\n')
    assert command("check", path, "--json", "--no-confirm").json["class"] == "thesis"
    path.write_text('phi = "t"\nclass = "none"\n')
    assert "no function class 'none'" in command("check", path).err
