import csv
import json

import pytest

PLANT = """\
Maximize
 gain: 3 chair + 5 table + 10
Subject To
 hours: 3 chair + 2 table <= 18
 wood: chair + 3 table <= 20
Bounds
 chair <= 4
End
"""
SLOW = "sqrt(t)/(2*(1 + sqrt(t)))"  # (P2) holds only up to a stated n.


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plant.lp").write_text(PLANT)
    return tmp_path


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_the_default_is_a_certified_greedy_run_with_the_square_root(command):
    outcome = command("solve", "plant.lp", "--json")
    document = outcome.json
    assert (outcome.status, document["status"], document["certified"]) == (0, "optimal", True)
    assert (document["function"], document["step"]) == ("sqrt(t)", "greedy")
    assert document["objective"] == pytest.approx(46) and document["x"] == pytest.approx([2, 6], abs=1e-5)
    assert document["iterations"] > 0 and document["seconds"] > 0
    practical = command("check", "sqrt(t)", "--goal", "practical", "--no-confirm", "--json").json
    assert document["parameters"] == practical["parameters"]


def test_the_report_the_log_and_the_files(command, folder):
    outcome = command("solve", "plant.lp", "--log", "--solution", "x.csv", "--trace", "t.csv", "--plot", "t.svg")
    assert outcome.out.startswith("OPTIMAL  plant") and "chair = 2" in outcome.out
    solution, trace = rows(folder / "x.csv"), rows(folder / "t.csv")
    assert [row["name"] for row in solution] == ["chair", "table", "hours", "wood"]
    assert [float(row["value"]) for row in solution] == pytest.approx([2, 6, 18, 20], abs=1e-5)
    assert [float(row["dual"]) for row in solution] == pytest.approx([0, 0, 4 / 7, 9 / 7], abs=1e-5)
    assert {"mu", "alpha1", "alpha2", "p_norm", "v_min", "v_max"} <= set(trace[0])
    assert len(outcome.err.splitlines()) == len(trace) + 1
    assert "Step lengths" in (folder / "t.svg").read_text()


@pytest.mark.parametrize(
    "options",
    [
        ("--phi", "t - sqrt(t)"),
        ("--phi", "row5"),
        ("--phi", "t^k", "--set", "k=2"),
        ("--p", "2*(1 - t)", "--beta", "1/4", "--tau", "1/4"),
        ("--kernel", "(t^2 - 1)/2 - log(t)", "--step", "theory"),
        ("--method", "algorithm-1", "--beta", "1/4", "--tau", "1/2"),
    ],
)
def test_ways_to_give_the_function(options, command):
    document = command("solve", "plant.lp", "--json", *options).json
    assert document["objective"] == pytest.approx(46) and document["certified"] and document["violations"] == []


@pytest.mark.parametrize("options", [("--phi", "log(t)"), ("--beta", "0.9"), ("--phi", SLOW, "--n", 3)])
def test_what_is_not_certified_runs_only_on_request_and_says_so(options, command):
    refused = command("solve", "plant.lp", *options)
    assert (refused.status, refused.out) == (2, "") and "--uncertified" in refused.err
    document = command("solve", "plant.lp", *options, "--uncertified", "--json").json
    assert (document["status"], document["certified"]) == ("optimal", False)
    assert "UNCERTIFIED" in command("solve", "plant.lp", *options, "--uncertified").out


def test_a_certificate_is_verified_before_it_is_used(command, folder):
    command("check", "t - sqrt(t)", "--no-confirm", "--certificate", "c.json")
    certificate = json.loads((folder / "c.json").read_text())
    document = command("solve", "plant.lp", "--certificate", "c.json", "--json").json
    assert document["certified"] and document["parameters"] == certificate["parameters"]
    assert command("solve", "plant.lp", "--certificate", "c.json", "--beta", "0.1", "--json").json["beta"] == 0.1
    assert command("solve", "plant.lp", "--certificate", "c.json", "--beta", "0.45").status == 2

    certificate["parameters"]["beta"] = "9/20"
    (folder / "c.json").write_text(json.dumps(certificate))
    for extra in ((), ("--uncertified",)):
        outcome = command("solve", "plant.lp", "--certificate", "c.json", *extra)
        assert outcome.status == 2 and "not valid" in outcome.err


def test_a_certificate_up_to_n_does_not_cover_a_larger_problem(command):
    assert command("check", SLOW, "--n", 10, "--no-confirm", "--certificate", "c.json").status == 0
    assert command("solve", "plant.lp", "--certificate", "c.json", "--json").json["certified"]
    for extra in ((), ("--beta", "1/100")):
        outcome = command("solve", "sparse-lp:20", "--certificate", "c.json", *extra)
        assert outcome.status == 2 and "only up to n = 10, and this problem has n = 28" in outcome.err


@pytest.mark.parametrize(
    ("old", "new", "options", "code", "status"),
    [
        ("<= 20", "<= -1", (), 1, "infeasible"),
        ("table <=", "table >=", (), 1, "unbounded"),
        ("", "", ("--max-iterations", 2), 3, "iteration-limit"),
        ("", "", ("--time-limit", 0), 3, "iteration-limit"),
        ("End", "General\n chair\nEnd", ("--relax", "--no-presolve"), 0, "optimal"),
    ],
)
def test_exit_status(old, new, options, code, status, command, folder):
    (folder / "other.txt").write_text(PLANT.replace(old, new), encoding="utf-16")
    outcome = command("solve", "other.txt", "--json", "--solution", "x.csv", *options)
    assert (outcome.status, outcome.json["status"]) == (code, status)
    assert any(row["ray"] for row in rows(folder / "x.csv")) == (code == 1)
    assert command("solve", "other.txt", *options).out.startswith(status.upper())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("absent.mps",), "No such file"),
        (("plant.lp", "--phi", "t", "--p", "1 - t"), "only one of"),
        (("plant.lp", "--phi", "t +"), "t +"),
        (("plant.lp", "--method", "apf-plus"), "does not solve an LP"),
        (("plant.lp", "--method", "algorithm-1", "--phi", "t"), "t - sqrt(t) only"),
        (("plant.lp", "--method", "algorithm-1", "--beta", "0.3"), "beta"),
        (("plant.lp", "--theta", "0.5"), "no option theta"),
        (("plant.lp", "--step", "long"), "'greedy' or 'theory'"),
        (("plant.lp", "--plot", "t.bmp"), ".png"),
        (("plant.lp", "--trace", "absent/t.csv"), "does not exist"),
        (("plant.lp", "--solution", "./plant.lp"), "already reads"),
        (("plant.lp", "--solution", "a.csv", "--trace", "a.csv"), "already reads or writes"),
    ],
)
def test_bad_input_names_its_cause_and_loses_nothing(arguments, cause, command, folder):
    outcome = command("solve", *arguments)
    assert (outcome.status, outcome.out) == (2, "") and cause in outcome.err
    assert [path.read_text() for path in folder.iterdir()] == [PLANT]


def test_names_stay_text_in_a_spreadsheet(command, folder):
    (folder / "a.mps").write_text("ROWS\n N c\nCOLUMNS\n =1+1 c 1\nENDATA\n")
    assert command("solve", "a.mps", "--solution", "x.csv").status == 0
    assert rows(folder / "x.csv")[0]["name"] == "'=1+1"


@pytest.mark.parametrize("size", ["5000001", "1000000000", "9" * 5000, "1e9"], ids=lambda size: size[:10])
def test_the_sparse_family_names_its_limit(command, size):
    outcome = command("solve", f"sparse-lp:{size}")
    assert outcome.status == 2 and "limit of 5,000,000" in outcome.err


def test_a_tiny_entry_counts(command, tmp_path):
    (path := tmp_path / "tiny.lp").write_text("min\n obj: x + y\nst\n c: 1e-13 x + y >= 2\nbounds\n y <= 1\nend\n")
    outcome = command("solve", path, "--json")
    assert outcome.status == 0 and outcome.json["objective"] == pytest.approx(1e13)
