"""The rule and the settings that `construct` is given. Bad ones are refused here."""

import re
from collections.abc import Mapping
from typing import Any

from aetcheck.api.arguments.formulas import Formula, as_number, constant
from aetcheck.checker.rules.rule import Rule
from aetcheck.checker.rules.step import RULES
from aetcheck.errors import InputError, suggestion
from aetcheck.formulas.parser import parse_name
from aetcheck.formulas.printing import to_text

_SPELLINGS = {"λ": "lambda", "λ2": "lambda2", "λ′": "lambda2", "λ'": "lambda2", "lambda'": "lambda2", "φ": "phi"}
_OF_ONE_INPUT = re.compile(r"([12])\.(.+)")


def find_rule(name: Any, count: int) -> type[Rule]:
    """The rule of this name, if it takes `count` functions."""
    key = str(name).strip().lower()
    if key not in RULES:
        hint = suggestion(key, RULES) or f"; the rules are {', '.join(RULES)}"
        raise InputError(f"there is no rule '{key[:40]}'{hint}")
    if count != RULES[key].arity:
        raise InputError(
            f"the rule '{key}' takes {('one function', 'two functions')[RULES[key].arity - 1]}, not {count}"
        )
    return RULES[key]


def split_values(
    rule: type[Rule], values: Mapping[Any, Formula] | None, parameters: list[frozenset[str]]
) -> tuple[dict[str, Formula], list[dict[str, Formula]]]:
    """The rule's own settings, and the values for each input, whose formulas have the names in `parameters`.

    A name of the rule is the rule's. Another goes to each input that has it; "1.k" goes to the first input alone.
    """
    if values is not None and not isinstance(values, Mapping):
        raise InputError("values must map each name to its value")
    own: dict[str, Formula] = {}
    shared: dict[str, Formula] = {}
    single: list[dict[str, Formula]] = [{} for _ in parameters]
    for key, value in (values or {}).items():
        name, target = _SPELLINGS.get(str(key).strip(), str(key).strip()), own
        if match := _OF_ONE_INPUT.fullmatch(name):
            position, name = int(match[1]) - 1, parse_name(match[2])
            if position >= len(parameters) or name not in parameters[position]:
                raise InputError(f"the rule '{rule.name}' has no input {match[1]} with a parameter '{name}'")
            target = single[position]
        elif name not in rule.defaults:
            name, target = _parameter(rule, name, parameters), shared
        if name in target:
            raise InputError(f"'{name}' is given twice")
        target[name] = value
    pairs = zip(parameters, single, strict=True)
    return own, [{name: x for name, x in shared.items() if name in names} | values for names, values in pairs]


def _parameter(rule: type[Rule], given: str, parameters: list[frozenset[str]]) -> str:
    name = given if given.isascii() else parse_name(given)
    if not any(name in names for names in parameters):
        takes = " and ".join(rule.defaults)
        raise InputError(
            f"the rule '{rule.name}' takes {takes}, not '{given[:40]}'; no input has that parameter either"
        )
    return name


def settings(rule: type[Rule], given: Mapping[str, Formula]) -> dict[str, str]:
    """Every setting of the rule as exact text. Call this inside `precision`."""
    found = {}
    for name, default in rule.defaults.items():
        value = given.get(name, default)
        if value is None:
            raise InputError(f"the rule '{rule.name}' needs a value for {name}, as in --set {name}=2")
        if name in rule.choices:
            found[name] = _SPELLINGS.get(str(value).strip(), str(value).strip())
            if found[name] not in rule.choices[name]:
                raise InputError(f"{name} must be {' or '.join(rule.choices[name])}, not '{found[name][:40]}'")
        else:
            node = as_number(value, name, {})
            constant(node, name)
            found[name] = to_text(node)
    return found
