"""A formula with integrals from 1 to t, taken apart so that its derivative needs the value of none of them."""

from __future__ import annotations

from dataclasses import dataclass

from aetcheck.errors import InputError
from aetcheck.formulas.names import free_names, substitute
from aetcheck.formulas.syntax import BigOperator, Binary, Name, Negate, Node
from aetcheck.formulas.tree import ONE, ZERO, walk

_T = Name("t")
_NO_VALUE = "only the derivative of an integral is known, not its value"


@dataclass(frozen=True)
class Parts:
    """A formula is `plain` plus the integral of `slope` from 1 to t, where each of its `integrands` has an integral.

    All are formulas in t with no integral.
    """

    plain: Node
    slope: Node = ZERO
    integrands: tuple[Node, ...] = ()


def split(node: Node, is_kernel: bool) -> Parts:
    """Raises `InputError` where the value of an integral would be needed, and for a sum that is not written out."""
    for part in _big_operators(node):
        if part.kind == "Sum":
            names = ", ".join(sorted(free_names(part.low) | free_names(part.high)))
            raise InputError(f"the limits of a sum must be whole numbers, or be fixed by --set, but {names} varies")
        if not is_kernel:
            raise InputError(f"an integral is read only in a kernel (--kernel), since {_NO_VALUE}")
    return _split(node)


def _big_operators(node: Node) -> list[BigOperator]:
    parts: list[object] = [part for part, _ in walk(node)]
    return [part for part in parts if isinstance(part, BigOperator)]


def _is_constant(node: Node) -> bool:
    return "t" not in free_names(node) and not _big_operators(node)


def _split(node: Node) -> Parts:
    if not _big_operators(node):
        return Parts(node)
    match node:
        case BigOperator():
            f = _integrand(node)
            return Parts(ZERO, f if node.high == _T else Negate(f), (f,))
        case Negate(operand):
            return _split(Binary("-", ZERO, operand))
        case Binary("+" | "-" as sign, left, right):
            a, b = _split(left), _split(right)
            return Parts(Binary(sign, a.plain, b.plain), Binary(sign, a.slope, b.slope), a.integrands + b.integrands)
        case Binary("*", left, right) if _is_constant(left):
            return _split(Binary("*", right, left))
        case Binary("*" | "/" as sign, left, right) if _is_constant(right):
            a = _split(left)
            return Parts(Binary(sign, a.plain, right), Binary(sign, a.slope, right), a.integrands)
    where = "be added or multiplied by a constant, outside all functions and cases"
    raise InputError(f"an integral may only {where}, since {_NO_VALUE}")


def _integrand(node: BigOperator) -> Node:
    if _big_operators(node.body):
        raise InputError(f"an integral inside an integral is not read, since {_NO_VALUE}")
    if (node.low, node.high) not in ((ONE, _T), (_T, ONE)):
        advice = "another constant in place of 1 would only shift ψ, and other limits need a substitution"
        raise InputError(f"the limits of an integral must be 1 and the variable; {advice}")
    if "t" in free_names(node.body) - {node.name}:
        raise InputError(f"an integrand must not hold the kernel's variable, since {_NO_VALUE}")
    return substitute(node.body, {node.name: _T})
