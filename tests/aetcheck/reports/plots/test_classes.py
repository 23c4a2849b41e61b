"""The panels of the classes other than the thesis's."""

import pytest

import aetcheck
from aetcheck.reports.figures import in_words


def drawn(function_class, **settings):
    figure = aetcheck.plot(aetcheck.check(**settings, function_class=function_class, confirm=False, timeout=600))
    return figure, [axes for axes in figure.axes if axes.get_title("left")]


def test_the_band_and_the_region_of_an_extended_class():
    figure, (_, ratios, region) = drawn("extended", function="sqrt(t)", xi="0.8", a=1, D="1/4", beta="1/3")
    lines = {line.get_label(): line.get_xydata().T for line in ratios.lines}
    t, floor = lines["1/(t + D)"]
    assert t.min() > 0.8 and floor == pytest.approx(1 / (t + 1 / 4))
    assert lines["1/E ≈ 1.714"][1] == pytest.approx(12 / 7)
    allowed = region.collections[0].get_paths()[0]  # (E2) ends at beta = 0.56, and (E3) at tau = 0.38 for beta = 1/4
    points = [(0.54, 0.05), (0.58, 0.05), (0.25, 0.36), (0.25, 0.4)]
    assert [allowed.contains_point(point) for point in points] == [True, False, True, False]
    assert "class 'extended'" in figure.get_suptitle() and "(P1)" not in in_words(figure)


def test_no_region_is_drawn_where_no_parameters_exist():
    figure, panels = drawn("extended-lcp", p="(1 - t)^3/t^2 if t < 1 else 1/t - t")
    assert len(panels) == 2 and "(E1) fails at t = 1" in in_words(figure)


def test_a_family_is_shown_by_a_member_in_the_same_class():
    figure, panels = drawn("extended", p="k*(1 - t)", ranges={"k": "1..3/2"})
    assert figure.get_suptitle().endswith("(certified)") and len(panels) == 4


@pytest.mark.parametrize("function_class", ["eligible", "self-regular"])
def test_a_kernel_class_shows_p_alone(function_class):
    _, (axes,) = drawn(function_class, kernel="(t^2 - 1)/2 - log(t)")
    (curve,) = (line for line in axes.lines if not line.get_label().startswith("_"))
    t, p = curve.get_xydata().T
    assert p == pytest.approx(1 / t - t, abs=1e-9)


def test_a_claim_beyond_the_floats_is_drawn():
    figure, _ = drawn("extended", function="t", a="1e300", D=0, beta=1)
    assert "rejected" in figure.get_suptitle()
