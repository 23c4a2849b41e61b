"""What the long-step classes add to a portrait: the bounds on q, and the region of (beta, tau). All from samples."""

from collections.abc import Callable
from math import sqrt

import numpy as np

from aetcheck.checker.classes import extended, named
from aetcheck.checker.function.source import THESIS
from aetcheck.checker.results import Conclusion
from aetcheck.numeric.compiled import Vector
from aetcheck.reports.plots.portrait import Bound, Point, Region, Traits
from aetcheck.reports.plots.scene import Scene
from aetcheck.search.parameters.best_rate import best
from aetcheck.search.parameters.extended_landscape import Band
from aetcheck.search.parameters.landscape import Landscape

_STEPS = 90
_NOISE = 1e-8  # Samples stop short of t = 1, and so allow a tiny rate where the limit of q allows none.
_FARTHEST = 25  # A point further out than this multiple of the best one is left off the plot.
_MAGNIFICATION = 5  # An axis ends at most this far beyond the marked points.


def traits(function_class: str) -> Traits | None:
    if function_class == THESIS:
        return Traits(_thesis_bounds, _thesis_region)
    return (
        Traits(_extended_bounds, _extended_region) if issubclass(named(function_class), extended.Conditions) else None
    )


def _thesis_bounds(scene: Scene) -> list[Bound]:
    v = scene.values
    bounds = [Bound("1 − t²  (P1)", v.get("xi", 0.0), np.ones_like)]
    if "rho" in v:
        bounds.append(Bound("ϱ(1 − t²)  (P4)", v["eta"], lambda t: np.full_like(t, v["rho"]), parameter="rho"))
    return bounds


def _extended_bounds(scene: Scene) -> list[Bound]:
    v, xi = scene.values, scene.values.get("xi", 0.0)
    bounds = [Bound("(1 − t²)/(t + D)  (E1)", xi, lambda t: 1 / (t + v["D"]), "1/(t + D)")] if "D" in v else []
    if v.keys() >= {"D", "a", "beta"} and (reserve := v["D"] + (v["a"] * v["a"] + v["beta"]) / 4) > 0:
        bounds.append(Bound("(1 − t²)/E  (E1)", xi, lambda t: np.full_like(t, 1 / reserve), f"1/E ≈ {1 / reserve:.4g}"))
    return bounds


def _thesis_region(scene: Scene, found: Conclusion, marked: list[Point]) -> Region | None:
    if not _has(scene, found, "P1", "P4") or "xi" not in scene.values:
        return None
    samples = [sample for sample in _samples(scene, scene.values["xi"]) if 0 < sample[1] < np.inf]
    allowed = Landscape(scene.values["xi"], _ratio(scene, found), samples or [(1.0, 2.0)])
    if min(peak := best(allowed)) <= 0:
        return None
    edge = allowed.largest(lambda beta: allowed.root_limit(beta) > 0, allowed.beta_limit)
    beta, tau = _axes(peak, marked, edge, _STEPS)
    gain, root = np.array([allowed.ratio(x) for x in tau]) * (1 - tau), np.sqrt(np.outer(tau, beta))
    limits = np.array([allowed.root_limit(x) for x in beta])
    edges = {
        "edge of (C1)": (np.full(2, allowed.beta_limit), np.array([0.0, 1.0])),
        "edge of (C2)": (gain**2 / tau, tau),
        "edge of (C3)": (beta, np.where(beta < allowed.beta_limit, limits**2 / beta, np.nan)),
    }
    slack, title = gain[:, None] - root, "β and τ allowed by (C1)–(C3)"
    return Region(title, beta, tau, root * slack, np.minimum(slack, limits - root), allowed.rate(*peak), edges)


def _extended_region(scene: Scene, found: Conclusion, marked: list[Point]) -> Region | None:
    """At each point, xi, a and D are the best that the claims leave."""
    if not _has(scene, found):
        return None
    fixed = {name: x for name, x in scene.values.items() if name in found.claims.keys() - {"beta", "tau"}}
    conditions = named(found.terms.name)
    assert issubclass(conditions, extended.Conditions)
    band = Band(_samples(scene, fixed.get("xi", 0.0)), _ratio(scene, found), conditions.growth, fixed)
    if (top := band.rate(*(peak := band.ideal("rate")))) <= _NOISE:
        return None
    edge = max(b for i in range(200) if band.rate(b := peak[0] * 1.02**i, peak[1] / 1.02**i) > 0)
    beta, tau = _axes(peak, marked, edge, 2 * _STEPS)
    rate = np.array([[band.rate(x, y) for x in beta.tolist()] for y in tau.tolist()])
    return Region("β and τ allowed by (E1)–(E3)", beta, tau, rate, rate - top / 200, top)


def _has(scene: Scene, found: Conclusion, *more: str) -> bool:
    return {"domain", "P2", "P3", *more} <= {*found.with_status("proved")} and scene.values.keys() >= {"c", "r"}


def _samples(scene: Scene, low: float) -> list[Point]:
    """Pairs (1 - t^2, q) on (low, 1)."""
    t = np.concatenate([scene.grid(low, 1), 1 - (1 - low) * np.geomspace(1e-9, 1e-2, 40)])
    t = t[np.isfinite(t)]
    return list(zip((1 - t * t).tolist(), scene.ratio(t).tolist(), strict=True))


def _axes(peak: Point, marked: list[Point], edge: float, steps: int) -> tuple[Vector, Vector]:
    """Values of beta and of tau. `edge` is the largest beta that is allowed."""
    points = [peak, *(x for x in marked if all(0 < x[i] < _FARTHEST * peak[i] for i in (0, 1)))]
    widest, tallest = (max(point[i] for point in points) for i in (0, 1))
    width = 1.12 * max(widest, min(edge, _MAGNIFICATION * widest))
    height = max(1.12 * tallest, min(0.9999, _MAGNIFICATION * tallest))
    spacing = np.linspace(0.003, 1, steps) ** 1.5  # delta is steep along both axes
    return width * spacing, height * spacing


def _ratio(scene: Scene, found: Conclusion) -> Callable[[float], float]:
    """r/c. For a stated n, g is sampled on [1, sqrt(n/tau)], which grows as tau falls."""
    c, r, n = scene.values["c"], scene.values["r"], found.n
    if n is None:
        return lambda _: r / c
    t = scene.grid(1, 1e4 * sqrt(n))
    t = t[np.isfinite(t)]
    g = scene.ratio(t)
    highest, lowest = np.maximum.accumulate(g), np.minimum.accumulate(g)
    if "c" in found.claims:
        highest = np.where(highest <= c * (1 + 1e-9), c, np.inf)
    if "r" in found.claims:
        lowest = np.where(lowest >= r * (1 - 1e-9), r, 0)
    ratios = np.maximum(np.nan_to_num(lowest / highest), 0)
    return lambda tau: float(np.interp(sqrt(n / tau), t, ratios, right=0))
