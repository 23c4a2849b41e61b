import pytest

import aetcheck
from aetcheck.api.solving.direction import is_thesis_function


@pytest.mark.parametrize("phi", ["t if t<=4 else 8-t", "t - acot(t - 4)/100", "t + 0*sqrt(9 - t)"])
def test_other_parameters_do_not_mend_a_rejected_certificate(command, tmp_path, phi):
    aetcheck.check(phi, confirm=False).write_certificate(tmp_path / "rejected.json")
    outcome = command("solve", "production", "--certificate", tmp_path / "rejected.json", "--beta", "1/8")
    assert outcome.status == 2
    assert "not certified" in outcome.err


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ({"function": "3 - 2*(t - sqrt(t))"}, True),
        ({"function": "t - sqrt(t)", "n": 10, "xi": "3/4"}, True),
        ({"p": "2*(t - t^2)/(2*t - 1)"}, True),
        ({"function": "t - sqrt(t) if t<=4 else 6-t"}, False),
        ({"function": "t - sqrt(t) if t<=10^6 else -t", "n": 4}, False),
        ({"function": "t - sqrt(t) + 0*sqrt(t - 1/2)"}, False),
        ({"function": "t - sqrt(t) + 0*sqrt(9 - t)"}, False),
    ],
)
def test_algorithm_1_needs_its_function_on_the_whole_range(question, expected):
    assert is_thesis_function(aetcheck.check(**question, confirm=False)) is expected
