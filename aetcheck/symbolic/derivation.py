"""What `derive` hands back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Breakpoint:
    """A point `u` at which the formula changes, with the derivative of phi from the `left` and from the `right`."""

    u: Any
    left: Any
    right: Any


@dataclass(frozen=True)
class Derivation:
    """SymPy expressions: `phi` and `h` in the positive symbol `u`, and `p`, `q` and `g` in the positive symbol `t`.

    h = (phi(u) - phi(1))/phi'(u), p = -h(t^2)/t, q = p/(1 - t^2) and g = t q. `parameters` has the symbols of a family
    by name. `phi` is None if the input is a p or a kernel that belongs to no phi.
    """

    t: Any
    u: Any
    phi: Any
    p: Any
    h: Any
    q: Any
    g: Any
    breakpoints: tuple[Breakpoint, ...]
    parameters: Mapping[str, Any] = field(hash=False)

    def _repr_latex_(self) -> str:
        from sympy import latex

        u, t = latex(self.u), latex(self.t)
        rows = [(rf"\varphi({u})", self.phi), (f"h({u})", self.h)]
        rows += [(f"p({t})", self.p), (f"q({t})", self.q), (f"g({t})", self.g)]
        for point in self.breakpoints:
            sides = (("-", point.left), ("+", point.right))
            rows += [(rf"\varphi'_{side}\left({latex(point.u)}\right)", value) for side, value in sides]
        lines = (f"{name} &= {latex(value, ln_notation=True)}" for name, value in rows if value is not None)
        return r"$\displaystyle\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}$"
