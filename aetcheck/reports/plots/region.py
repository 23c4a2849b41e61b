"""The panel of the (beta, tau) that (C1)-(C3) allow, with contours of the guaranteed rate."""

from collections.abc import Callable
from math import sqrt

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.ticker import MaxNLocator

from aetcheck.checker.results import (
    Conclusion,
)
from aetcheck.reports.figures import GREEN, ORANGE, PINK, RED
from aetcheck.reports.plots.scene import Scene
from aetcheck.search.parameters.best_rate import best
from aetcheck.search.parameters.landscape import Landscape

_BLUES = LinearSegmentedColormap.from_list("rate", ["#eaf3fa", "#3b8ec4"])
_STEPS = 90
_FARTHEST = 25  # A point further out than this multiple of the best one is left off the plot.
_MAGNIFICATION = 5  # An axis ends at most this far beyond the marked points.


def has_region(scene: Scene, document: Conclusion) -> bool:
    proved = all(document.conditions[name].status == "proved" for name in ("domain", "P1", "P2", "P3", "P4"))
    return proved and scene.values.keys() >= {"xi", "c", "r"} and min(best(landscape(scene, document))) > 0


def landscape(scene: Scene, document: Conclusion) -> Landscape:
    t = scene.grid(scene.values["xi"], 1)
    t = np.concatenate([t, 1 - (1 - scene.values["xi"]) * np.geomspace(1e-9, 1e-2, 40)])
    samples = [(1 - x * x, q) for x, q in zip(t.tolist(), scene.ratio(t).tolist(), strict=True) if 0 < q < np.inf]
    return Landscape(scene.values["xi"], _ratio(scene, document), samples or [(1.0, 2.0)])


def _ratio(scene: Scene, document: Conclusion) -> Callable[[float], float]:
    """r/c. For a stated n, g is sampled on [1, sqrt(n/tau)], which grows as tau falls."""
    c, r, n = scene.values["c"], scene.values["r"], document.n
    if n is None:
        return lambda _: r / c
    t = scene.grid(1, 1e4 * sqrt(n))
    t = t[np.isfinite(t)]
    g = scene.ratio(t)
    highest, lowest = np.maximum.accumulate(g), np.minimum.accumulate(g)
    if "c" in document.claims:
        highest = np.where(highest <= c * (1 + 1e-9), c, np.inf)
    if "r" in document.claims:
        lowest = np.where(lowest >= r * (1 - 1e-9), r, 0)
    ratios = np.maximum(np.nan_to_num(lowest / highest), 0)
    return lambda tau: float(np.interp(sqrt(n / tau), t, ratios, right=0))


def draw_region(axes: Axes, scene: Scene, document: Conclusion, published: tuple[float, float] | None) -> None:
    allowed, values = landscape(scene, document), scene.values
    own = (values["beta"], values["tau"]) if values.keys() >= {"beta", "tau"} else None
    peak = best(allowed)
    points = [peak, *(x for x in (own, published) if x and all(0 < x[i] < _FARTHEST * peak[i] for i in (0, 1)))]
    widest, tallest = (max(point[i] for point in points) for i in (0, 1))
    edge = allowed.largest(lambda beta: allowed.root_limit(beta) > 0, allowed.beta_limit)
    width = 1.12 * max(widest, min(edge, _MAGNIFICATION * widest))
    height = max(1.12 * tallest, min(1.0, _MAGNIFICATION * tallest))
    spacing = np.linspace(0.003, 1, _STEPS) ** 1.5  # delta is steep along both axes
    beta, tau = width * spacing, min(height, 0.9999) * spacing
    ratio = np.array([allowed.ratio(x) for x in tau])
    root = np.sqrt(np.outer(tau, beta))
    delta = root * ((ratio * (1 - tau))[:, None] - root)
    limits = np.array([allowed.root_limit(x) for x in beta])
    top = allowed.rate(*peak)

    # delta goes on beyond (C3), so the contours are clipped to the region.
    inside = axes.contourf(beta, tau, np.minimum(delta / root, limits - root), [0, np.inf], colors="none")
    levels = [level for level in MaxNLocator(7).tick_values(0, 1.001 * top) if level >= 0]
    bands = axes.contourf(beta, tau, np.minimum(delta, top), levels, cmap=_BLUES)
    bands.set_clip_path(inside.get_paths()[0], axes.transData)
    axes.figure.colorbar(bands, ax=axes, label="guaranteed rate δ", pad=0.02, aspect=30)
    if allowed.beta_limit <= width:
        axes.axvline(allowed.beta_limit, color=PINK, linestyle="--", linewidth=1.1, label="edge of (C1)")
    c2, c3 = (
        ((ratio * (1 - tau)) ** 2 / tau, tau),
        (beta, np.where(beta < allowed.beta_limit, limits**2 / beta, np.nan)),
    )
    axes.plot(*c2, color=ORANGE, linestyle="--", linewidth=1.1, label="edge of (C2)")
    axes.plot(*c3, color=GREEN, linestyle="--", linewidth=1.1, label="edge of (C3)")
    if own:
        word = "claimed" if document.claims.keys() >= {"beta", "tau"} else "chosen"
        axes.plot(*own, "*", color=RED, markersize=12, zorder=5, label=_name(word, own, points))
    if published:
        name = _name("published", published, points)
        axes.plot(*published, "o", color="black", markeredgecolor="white", markersize=7, zorder=6, label=name)
    axes.set(xlim=(0, width), ylim=(0, height), xlabel="β", ylabel="τ", title="β and τ allowed by (C1)–(C3)")
    axes.locator_params(axis="x", nbins=5)
    axes.legend(loc="upper right")


def _name(word: str, point: tuple[float, float], shown: list[tuple[float, float]]) -> str:
    return f"{word} ({point[0]:.3g}, {point[1]:.3g})" + ("" if point in shown else ", off the plot")
