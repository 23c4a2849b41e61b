import errno
import os
import subprocess
import sys

import pytest

COMMANDS = {
    "aetcheck.api.check.check": ["check", "t"],
    "aetcheck.api.verify.verify": ["verify", "c.json"],
    "aetcheck.api.solve.solve": ["solve", "tiny"],
    "aetcheck.api.matrix.matrix": ["matrix", "lcp01"],
    "aetcheck.experiments.experiment.experiment": ["experiment", "plan.toml"],
}


def raising(error):
    def broken(*_, **__):
        raise error

    return broken


@pytest.mark.parametrize("target", COMMANDS)
@pytest.mark.parametrize(
    "error", [KeyError("a"), RecursionError(), EOFError(), ValueError("two\nlines"), BaseException(), OSError("b")]
)
def test_an_error_of_our_own_is_one_line_with_status_3(command, monkeypatch, target, error):
    monkeypatch.setattr(target, raising(error))
    outcome = command(*COMMANDS[target])
    (line,) = outcome.err.splitlines()
    assert (outcome.status, outcome.out) == (3, "")
    assert type(error).__name__ in line and "please report" in line


def test_a_full_disk_is_no_error_of_our_own(command, monkeypatch):
    monkeypatch.setattr("aetcheck.api.matrix.matrix", raising(OSError(errno.ENOSPC, "No space left on device")))
    outcome = command("matrix", "lcp01")
    assert (outcome.status, outcome.err) == (2, "error: cannot write the output: No space left on device\n")


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
@pytest.mark.parametrize("argument", ["--help", "catalog"])
def test_a_closed_pipe_is_no_verdict(argument):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([sys.executable, "-m", "aetcheck", argument], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_an_error_in_one_run_ends_the_experiment_with_status_3(command, tmp_path, monkeypatch):
    from aetcheck.experiments.running.worker import perform

    def in_this_process(tasks, jobs, scratch, save):
        for task in tasks:
            save(task.key, perform(task))

    monkeypatch.setattr("aetcheck.experiments.running.local.run_locally", in_this_process)
    monkeypatch.setattr("aetcheck.experiments.running.worker._solve", raising(KeyError("a")))
    (tmp_path / "plan.toml").write_text('problems = "lcp01"')
    outcome = command("experiment", tmp_path / "plan.toml", "--out", tmp_path / "out")
    assert outcome.status == 3
    assert "lcp01: KeyError" in outcome.err and "please report" in outcome.err
    assert "crashed" in (tmp_path / "out" / "results.csv").read_text()
