"""How hard a formula is to read. The checker's form and SymPy's are compared by it."""

from aetcheck.formulas.names import free_names
from aetcheck.formulas.syntax import Binary, Condition, Negate, Node, Number
from aetcheck.formulas.tree import Level, children, level


def clutter(node: Node | Condition, in_fraction: bool = False) -> int:
    """The number of printed names, numbers and operations, and more for a fraction of t within a fraction.

    A person clears 1/(2t) from a denominator, but may well leave t^2/(t^4 + 1) there.
    """
    own, inner = 1, in_fraction
    match node:
        case Number(value) if value.denominator != 1:
            own = 3
        case Binary("+", _, right) if level(right) == Level.SIGNED:
            own = 0
        case Binary("/", _, right):
            inner = True
            if in_fraction and "t" in free_names(right):
                own += 3 if level(right) == Level.SUM else 10
        case Binary("+" | "-" | "*") | Negate():
            pass
        case _:
            inner = False
    return own + sum(clutter(child, inner) for child in children(node))
