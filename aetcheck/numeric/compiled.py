"""An expression in t as a list of NumPy operations."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from aetcheck.checker.algebra.calculus import walk
from aetcheck.checker.algebra.expr import HALF, ONE, E, Expr, T, num
from aetcheck.checker.function.numbers import rounded

Vector = NDArray[np.float64]

_FUNCTIONS = {"log": np.log, "sin": np.sin, "cos": np.cos, "atan": np.arctan, "asin": np.arcsin}


def _erf(x: Vector) -> Vector:
    from scipy.special import erf

    return erf(x)


class Compiled:
    """Slot 0 holds t. Each operation reads earlier slots and fills its own."""

    def __init__(self, f: Expr) -> None:
        self._slots: list[Any] = [None]
        self._operations: list[tuple[int, Any, int, int | None]] = []
        places = {T: 0}
        for e in walk(f):
            if e.symbols and e not in places:
                places[e] = self._compile(e, places)
        self._result = self._place(f, places)

    def __call__(self, t: Vector) -> Vector:
        slots = self._slots.copy()
        slots[0] = t
        for target, operation, a, b in self._operations:
            slots[target] = operation(slots[a]) if b is None else operation(slots[a], slots[b])
        return slots[self._result] if self._operations else slots[self._result] + 0 * t

    def _place(self, e: Expr, places: dict[Expr, int]) -> int:
        if e not in places:
            places[e] = len(self._slots)
            self._slots.append(rounded(e, 0))
        return places[e]

    def _emit(self, operation: Any, a: int, b: int | None = None) -> int:
        self._operations.append((len(self._slots), operation, a, b))
        self._slots.append(None)
        return len(self._slots) - 1

    def _compile(self, e: Expr, places: dict[Expr, int]) -> int:
        if e.op == "add":
            total = self._place(e.args[0], places)
            for term in e.args[1:]:
                total = self._emit(np.add, total, self._place(term, places))
            return total
        if e.op != "mul":
            return self._emit(_FUNCTIONS.get(e.op, _erf), places[e.args[0]])
        front, varying = num(e.coefficient), []
        for base, exponent in e.powers:
            if base.symbols or exponent.symbols:
                varying.append((base is not E and exponent.op == "num" and exponent.value < 0, base, exponent))
            else:
                front *= base**exponent
        varying.sort(key=lambda entry: entry[0])
        product = None if front is ONE and not varying[0][0] else self._place(front, places)
        for divides, base, exponent in varying:
            factor = self._power(base, -exponent if divides else exponent, places)
            product = factor if product is None else self._emit(np.divide if divides else np.multiply, product, factor)
        assert product is not None
        return product

    def _power(self, base: Expr, exponent: Expr, places: dict[Expr, int]) -> int:
        if base is E:
            return self._emit(np.exp, places[exponent])
        if exponent is ONE:
            return places[base]
        if exponent is HALF or exponent is num(2):
            return self._emit(np.sqrt if exponent is HALF else np.square, places[base])
        return self._emit(np.power, places[base], self._place(exponent, places))
