"""Putting formulas together, and shortening the outcome without changing a value that it has."""

from collections.abc import Callable
from contextlib import suppress

from aetcheck.checker.algebra.expr import ONE, ZERO, Expr, T
from aetcheck.checker.algebra.render import tree
from aetcheck.checker.budget import Unproved
from aetcheck.checker.function.display import tidy, tidy_constant
from aetcheck.checker.function.resolve import Undefined, WhereDefined
from aetcheck.errors import InputError
from aetcheck.formulas.limits import MAX_LENGTH, check_limits
from aetcheck.formulas.names import free_names
from aetcheck.formulas.parser import parse
from aetcheck.formulas.printing import to_text
from aetcheck.formulas.syntax import Binary, Call, Compare, Name, Negate, Node, Piecewise
from aetcheck.formulas.tree import branches_of, has_branches, walk

VARIABLE = Name("t")


def constant(value: Expr) -> Node:
    return tree(tidy_constant(value))


def on_branches(node: Node, change: Callable[[Node], Node]) -> Node:
    """`change` of the formula's value, taken inside its branches."""
    if isinstance(node, Piecewise):
        return Piecewise(tuple((on_branches(value, change), condition) for value, condition in node.branches))
    return change(node)


def times(factor: Expr, node: Node) -> Node:
    if factor is ONE:
        return node
    return on_branches(node, Negate if factor is -ONE else lambda value: Binary("*", constant(factor), value))


def plus(node: Node, term: Expr) -> Node:
    return node if term is ZERO else on_branches(node, lambda value: Binary("+", value, constant(term)))


def joined(first: Node, point: Expr, second: Node) -> Node:
    """`first` up to and including the point, and `second` beyond it."""
    return Piecewise(((first, Compare("<=", VARIABLE, constant(point))), *branches_of(second)))


def may_jump(node: Node) -> bool:
    """Whether the formula has branches, or acot, which jumps at 0."""
    return has_branches(node) or any(isinstance(x, Call) and x.function == "acot" for x, _ in walk(node))


def finished(node: Node) -> Node:
    """The shortened formula, in the form that its own text gives back."""
    check_limits(node)
    written = to_text(_shortened(node))
    if len(written) > MAX_LENGTH:
        raise InputError(f"the new function has {len(written)} characters; the limit is {MAX_LENGTH}")
    return parse(to_text(parse(written)))


def _shortened(node: Node) -> Node:
    if _is_one_expression(node):
        forms = [node]
        with suppress(Unproved, Undefined):  # where such a formula has a value, each sign in it is as assumed here
            value = WhereDefined(T).value(node)
            forms.insert(0, tree(value))
            forms.insert(1, tree(tidy(value)))
        return min(forms, key=lambda form: len(to_text(form)))
    match node:
        case Negate(operand):
            return Negate(_shortened(operand))
        case Binary(operator, left, right):
            return Binary(operator, _shortened(left), _shortened(right))
        case Call(function, arguments):
            return Call(function, tuple(map(_shortened, arguments)))
    return on_branches(node, _shortened)


def _is_one_expression(node: Node) -> bool:
    """Whether one exact expression has all values of the formula. x^t becomes exp(t log x), with none at x = 0."""
    powers = [x for x, _ in walk(node) if isinstance(x, Binary) and x.operator == "^"]
    return not may_jump(node) and not any(free_names(x.left) and free_names(x.right) for x in powers)
