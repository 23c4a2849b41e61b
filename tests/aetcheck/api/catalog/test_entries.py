"""The entries outside Table 1 are what their files say."""

import numpy as np
import pytest

import aetcheck


@pytest.mark.parametrize(
    ("name", "refuted"), [("example-log", {"P1", "P2"}), ("example-exp", {"P3"}), ("example-reciprocal", {"P1", "P2"})]
)
def test_instructive_failures(name, refuted):
    conditions = aetcheck.check(name, timeout=600).conditions
    assert {key for key in ("P1", "P2", "P3", "P4") if conditions[key].status == "refuted"} == refuted


@pytest.mark.parametrize(
    ("name", "rule", "inputs", "values"),
    [
        ("sum-t-sqrt", "sum", ("row1", "row2"), {}),
        ("sum-square-t", "sum", ("t^2", "row1"), {}),
        ("blend-row1-row2", "blend", ("row1", "row2"), {"lambda": "1/2"}),
        ("glue-t-sqrt", "glue", ("row1", "row2"), {"b": 4}),
        ("splice-row4-row2", "splice", ("row4", "row2"), {"at": 1}),
        ("kernel-log-barrier", "affine", ("row1",), {"a": 1, "b": 0}),
    ],
)
def test_a_rule_gives_the_entry(name, rule, inputs, values):
    entry = aetcheck.check(name, confirm=False, timeout=600)
    built = aetcheck.construct(rule, *inputs, values=values, confirm=False, timeout=600)
    t = np.geomspace(0.1, 50, 30)
    assert entry.verdict == "certified"
    assert entry.numpy_p()(t) == pytest.approx(built.numpy_p()(t))
