import pytest

import aetcheck
from aetcheck.checker.function.display import smooth_p
from aetcheck.checker.function.source import Source
from aetcheck.formulas.parser import parse
from aetcheck.formulas.printing import to_text


@pytest.mark.parametrize("a", [-1, 1])
def test_the_p_of_a_family_assumes_no_sign_of_a_parameter(arb_precision, a):
    written = to_text(smooth_p(Source("phi", parse("t + sqrt(a^2*t)"))))
    p = aetcheck.check(p=written, values={"a": a}, confirm=False).numpy_p()
    assert p(2.0) == pytest.approx(-8 / 5)  # that of t + sqrt(t)


@pytest.mark.parametrize(
    ("phi", "p", "h"),
    [
        ("t if t<=4 else 8-t", "Piecewise((1/t - t, t < 2))", "Piecewise((u - 1, u < 4))"),
        ("t + 0*sqrt(9 - t)", "Piecewise((1/t - t, t < 3))", "Piecewise((u - 1, u < 9))"),
        ("abs(t)", "1/t - t", "u - 1"),
    ],
)
def test_p_and_h_end_where_their_derivation_ends(phi, p, h):
    document = aetcheck.check(phi, confirm=False).to_dict()
    assert (document["p"], document["h"]) == (p, h)


def test_p_ends_at_a_jump_of_acot():
    assert aetcheck.check("t - acot(t - 4)/100", confirm=False).p.endswith(", t < 2))")


def test_p_ends_at_a_pole_only_if_another_branch_lies_beyond():
    assert aetcheck.check("t - sqrt(t) if t > 1/9 else t", confirm=False).p.endswith(", t > 1/2))")
    assert aetcheck.check("t - sqrt(t) + abs(t - 3)/9", confirm=False).p.endswith(", True))")


def test_one_member_does_not_give_the_p_of_a_family():
    document = aetcheck.check("t if t <= k else 2*k - t", ranges={"k": "2..3"}, confirm=False).to_dict()
    assert document["p"] in (None, "Piecewise((1/t - t, t < sqrt(k)))")


def test_a_certificate_may_state_p_without_its_range():
    certificate = aetcheck.check("t if t<=4 else 8-t", confirm=False).certificate()
    found = aetcheck.verify(certificate | {"p": "(1 - t^2)/t", "h": "u - 1"})
    assert (found.valid, found.result.p) == (True, "Piecewise(((1 - t^2)/t, t < 2))")
    assert not aetcheck.verify(certificate | {"h": "u - 2"}).valid
