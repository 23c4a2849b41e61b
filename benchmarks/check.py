"""The prover beside SymPy, and the cost of whole commands: python benchmarks/check.py

Every figure comes from a new process, so no cache is warm.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from aetcheck.api.catalog import FunctionFile, entries

MEMBER = "2"
REPEATS = 3


def in_new_process(job: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(job, *arguments).result()


def ours(entry: FunctionFile) -> tuple[float, str]:
    from aetcheck import check

    began = time.perf_counter()
    verdict = check(entry, values=dict.fromkeys(entry.ranges, MEMBER), confirm=False).verdict
    return time.perf_counter() - began, verdict


def theirs(entry: FunctionFile, xi: str) -> tuple[float, str]:
    """inf q on (xi, 1), and inf g and sup g on (1, oo). SymPy is told xi, and giving up ends its time."""
    import sympy

    t = sympy.Symbol("t", positive=True)
    phi = sympy.sympify(entry.expression, {"t": t}, rational=True).subs(dict.fromkeys(entry.ranges, MEMBER))
    left, right = sympy.Interval.open(sympy.sympify(xi), 1), sympy.Interval.open(1, sympy.oo)
    began, answered = time.perf_counter(), 0
    p = sympy.simplify((phi.subs(t, 1) - phi.subs(t, t**2)) / (t * phi.diff(t).subs(t, t**2)))
    q, g = sympy.simplify(p / (1 - t**2)), sympy.simplify(-p / (t - 1 / t))
    for extremum, ratio, where in ((sympy.minimum, q, left), (sympy.minimum, g, right), (sympy.maximum, g, right)):
        try:
            extremum(ratio, t, where)
            answered += 1
        except Exception:  # it gives up with many kinds of error
            pass
    return time.perf_counter() - began, f"{answered} of 3"


def against_sympy() -> None:
    from aetcheck import check

    print(f"Rows with a phi, families at k = {MEMBER}; no confirmation; imports left out; the best of {REPEATS}")
    print(f"{'row':<6}{'ours, s':>9}  {'verdict':<11}{'SymPy, s':>9}  answers")
    totals = [0.0, 0.0]
    for entry in entries():
        if entry.table_row and entry.kind == "phi":
            xi = check(entry, values=dict.fromkeys(entry.ranges, MEMBER), confirm=False).xi
            assert xi is not None and xi.exact is not None
            a, verdict = min(in_new_process(ours, entry) for _ in range(REPEATS))
            b, answers = min(in_new_process(theirs, entry, xi.exact) for _ in range(REPEATS))
            totals = [totals[0] + a, totals[1] + b]
            print(f"{entry.table_row:<6}{a:>9.3f}  {verdict:<11}{b:>9.3f}  {answers}", flush=True)
    print(
        f"{'all':<6}{totals[0]:>9.3f}  {'':<11}{totals[1]:>9.3f}  SymPy takes {totals[1] / totals[0]:.1f} times as long"
    )


def command(*arguments: str | Path) -> tuple[float, float]:
    """Wall seconds and peak MB of the fastest run."""
    runs = []
    for _ in range(REPEATS):
        began = time.perf_counter()
        child = subprocess.Popen([sys.executable, "-m", "aetcheck", *arguments], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        assert child.returncode in (0, 1), arguments
        runs.append((time.perf_counter() - began, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)))
    return min(runs)


def whole_commands() -> None:
    print(f"\nWhole commands, with confirmation; the best of {REPEATS}")
    print(f"{'':<20}{'check, s':>9}{'MB':>6}{'verify, s':>11}")
    with tempfile.TemporaryDirectory() as folder:
        certificate = Path(folder) / "certificate.json"
        for entry in entries():
            if entry.table_row:
                seconds, peak = command("check", entry.name, "--certificate", certificate)
                name = entry.name + " (family)" * bool(entry.ranges)
                print(f"{name:<20}{seconds:>9.2f}{peak:>6.0f}{command('verify', certificate)[0]:>11.2f}", flush=True)
        print()
        for arguments in (["--help"], ["table"], ["table", "--format", "html"]):
            print(f"{' '.join(arguments):<20}{command(*arguments)[0]:>9.2f}", flush=True)


if __name__ == "__main__":
    whole_commands()  # first, while this process is small: a child's peak memory starts from its parent's
    print()
    against_sympy()
