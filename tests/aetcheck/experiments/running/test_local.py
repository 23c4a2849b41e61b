import os
import signal
import time
from dataclasses import replace

from threadpoolctl import threadpool_info, threadpool_limits

from aetcheck.api.solving.dispatch import Settings
from aetcheck.experiments.running import local
from aetcheck.experiments.running.worker import Source, Task, perform
from aetsolver import Transformation


def task(key, action=lambda: None, **settings):
    """A run with phi = t, whose p calls `action`."""

    def p(v):
        action()
        return 1 / v - v

    source = Source("sparse-lp:10", True, False, "", None)
    return Task(key, source, Transformation(p, 0.0, 1.0, 1.0, 0.125, 0.125), Settings(**settings), None)


def statuses(tasks, jobs, tmp_path):
    saved = []
    local.run_locally(tasks, jobs, tmp_path / "scratch", lambda key, outcome: saved.append((key, outcome.status)))
    assert not (tmp_path / "scratch").exists()
    return sorted(saved)


def test_a_lost_worker_costs_no_run_and_a_deadly_run_only_itself(tmp_path):
    def die_once():
        if not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os.kill(os.getpid(), signal.SIGKILL)

    tasks = [task("a", die_once), task("b"), task("c", lambda: os._exit(1)), task("d")]
    assert statuses(tasks, 2, tmp_path) == [("a", "optimal"), ("b", "optimal"), ("c", "crashed"), ("d", "optimal")]


def test_a_run_that_is_stuck_inside_an_iteration_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(local, "GRACE_SECONDS", 0.0)
    stuck = task("a", lambda: time.sleep(600), time_limit=0.5, presolve=False)
    assert statuses([stuck, task("b")], 1, tmp_path) == [("a", "time-limit"), ("b", "optimal")]


def test_one_job_is_one_run_at_a_time(tmp_path):
    def alone():
        assert len(os.listdir(tmp_path / "scratch")) == 1

    assert statuses([task(key, alone) for key in "abcdef"], 1, tmp_path) == [(key, "optimal") for key in "abcdef"]


def test_a_run_has_one_blas_thread_and_gives_the_others_back():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info()}

    seen = []
    with threadpool_limits(2):
        before = threads()
        assert perform(task("a"), loaded=lambda: seen.append(threads())).status == "optimal"
        assert (seen, threads()) == ([{1}], before)


def test_an_error_in_a_run_is_its_status():
    outcome = perform(task("a", lambda: {}["missing"]))
    assert (outcome.status, outcome.message) == ("crashed", "KeyError: 'missing'")


def test_a_file_that_changed_after_it_was_hashed_gives_no_result(tmp_path, write_lp):
    write_lp(tmp_path / "p.lp")
    outcome = perform(replace(task("a"), source=Source("p.lp", True, False, "0" * 64, tmp_path / "p.lp")))
    assert outcome.status == "crashed" and "changed" in outcome.message
