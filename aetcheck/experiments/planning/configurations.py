"""A group's grids multiplied out. A configuration is everything about a run except its problem."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from itertools import groupby, product
from math import prod
from typing import Any

from aetcheck.api.solving.direction import DEFAULT_PHI, THESIS_PHI, Request, is_thesis_function, lp_direction
from aetcheck.api.solving.dispatch import LP_METHODS, Settings
from aetcheck.errors import InputError
from aetcheck.experiments.hashing import hash_of
from aetcheck.experiments.planning.certifier import Certifier, Decision, Unusable
from aetcheck.experiments.planning.functions import Function
from aetcheck.experiments.planning.plan import Choice, Group
from aetcheck.experiments.planning.problems import KINDS
from aetcheck.experiments.planning.values import Number, number_from
from aetcheck.numeric.handout import require_parameters
from aetsolver import ProblemError, Transformation
from aetsolver.lcp import METHODS
from aetsolver.lcp.methods import for_class
from aetsolver.transformation import EXTENDED_LCP, THESIS

_DEFAULT = Choice("default")


@dataclass(frozen=True)
class Candidate:
    """One point of the grid, before anything is proved. No `function` means the method's own."""

    method: str
    step: str
    function: Function | None = None
    choice: Choice = _DEFAULT
    options: tuple[tuple[str, Number], ...] = ()


@dataclass(frozen=True, kw_only=True)
class Configuration:
    """`beta` and `tau` are None where the method chooses. `certified` is None if no certificate applies, or
    if it depends on the problem.

    `reason` says why the configuration is `skipped` or not certified. `largest_n` bounds what its certificate covers.
    """

    function: str
    parameters: str
    options: str
    settings: Settings
    relax: bool
    allows_uncertified: bool
    formula: tuple[str, str] | None = None  # "phi", "p" or "kernel", and its text
    function_class: str = THESIS
    p: str | None = None
    beta: Number | None = None
    tau: Number | None = None
    constants: Mapping[str, str] | None = None
    certificate: str | None = None
    transformation: Transformation | None = field(default=None, repr=False)
    largest_n: int | None = None
    certified: bool | None = None
    skipped: bool = False
    reason: str = ""

    @cached_property
    def function_sha256(self) -> str:
        return hash_of(self.formula, self.p) if self.formula else ""

    @cached_property
    def sha256(self) -> str:
        """It changes with everything that can change a run's outcome, and with nothing else."""
        t = self.transformation
        extended = (t.function_class, t.a, t.D, t.max_size) if t and t.function_class != THESIS else ()
        constants = t and (t.xi, t.c, t.r, t.beta, t.tau, *extended)
        refused_above = None if self.allows_uncertified else self.largest_n
        return hash_of(self.function_sha256, constants, asdict(self.settings), self.relax, refused_above)


def candidates(group: Group, kind: str) -> Iterator[Candidate]:
    """The group's grid for one kind of problem."""
    for method, step, axes in _axes(group, kind):
        for function, choice, *options in product(*axes):
            yield Candidate(method, step, function, choice, tuple(options))


def count_candidates(group: Group, kind: str) -> int:
    return sum(prod(map(len, axes)) for *_, axes in _axes(group, kind))


def _axes(group: Group, kind: str) -> Iterator[tuple[str, str, list[Collection[Any]]]]:
    """For each method, step and function: its choices and each of its options. It gets only the axes it has."""
    for method, step in product(
        group.methods or ["weighted-aet" if kind == "weighted-lcp" else "ai-zhang"], group.steps
    ):
        if not _solves(method, kind):
            yield method, step, [[None], [_DEFAULT]]
            continue
        functions: tuple[Function | None, ...] = (None,)
        if _takes_function(method, kind):
            functions = group.functions or (_default_function(method, kind, group.function_class),)
        named = functions != (None,) and method == "ai-zhang"
        for function_class, alike in groupby(functions, lambda each: each.function_class if each else None):
            names = _option_names(method, step, kind, function_class)
            grids = [[(name, value) for value in grid] for name, grid in group.options.items() if name in names]
            choices = dict.fromkeys(_narrowed(choice, names, named) for choice in group.choices)
            yield method, step, [list(alike), choices, *grids]


def _default_function(method: str, kind: str, function_class: str | None) -> Function | None:
    """An LCP method has its own function, unless a class asks for a certificate."""
    if kind != "lp" and (method != "ai-zhang" or function_class in (None, THESIS)):
        return None
    phi = DEFAULT_PHI if kind == "lp" else THESIS_PHI
    return Function(phi, {"function": phi, "values": {}}, function_class=function_class)


def _solves(method: str, kind: str) -> bool:
    return method in LP_METHODS if kind == "lp" else method in METHODS and (kind == "lcp" or METHODS[method].weighted)


def _takes_function(method: str, kind: str) -> bool:
    return method == "ai-zhang" if kind == "lp" else METHODS[method].takes_function


def _option_names(method: str, step: str, kind: str, function_class: str | None) -> set[str]:
    if kind == "lp":
        return {"beta", "tau"}
    variant = "theory" if step == "theory" else "practical"
    return {option.name for option in for_class(METHODS[method], function_class).options if variant in option.variants}


def _narrowed(choice: Choice, names: set[str], named: bool) -> Choice:
    if choice.name != "given":
        return choice if named else _DEFAULT
    if "beta" in names and "tau" in names:
        return choice
    beta, tau = (choice.beta if "beta" in names else None), (choice.tau if "tau" in names else None)
    return Choice("given", beta, tau) if beta or tau else _DEFAULT


def configure(candidate: Candidate, group: Group, kind: str, certifier: Certifier) -> Configuration:
    choice = candidate.choice
    start = Configuration(
        function=candidate.function.name if candidate.function else "",
        parameters=choice.name,
        options=", ".join(f"{name}={value.typed}" for name, value in candidate.options),
        settings=replace(group.limits, method=candidate.method, step=candidate.step),
        relax=group.relax,
        allows_uncertified=group.uncertified,
        beta=choice.beta,
        tau=choice.tau,
    )
    try:
        if not _solves(candidate.method, kind):
            raise Unusable(f"{candidate.method} does not solve {KINDS[kind]}.")
        if candidate.step == "corrected" and candidate.method != "ai-zhang":
            raise Unusable(f"The corrected step belongs to ai-zhang, not to {candidate.method}.")
        if kind != "lp":
            return _for_lcp(start, candidate, certifier)
        if candidate.function is None:
            return _for_algorithm_1(start, candidate)
        return _with_function(start, certifier.decide(candidate.function, choice, candidate.step), choice)
    except (Unusable, ProblemError) as error:
        return replace(start, skipped=True, reason=str(error))


def _with_function(start: Configuration, decision: Decision, choice: Choice) -> Configuration:
    result = decision.result
    reason = "" if result.verdict == "certified" else f"Not certified ({result.verdict}): {result.summary}"
    try:
        require_parameters(result._found)
    except InputError as error:
        reason = f"Not certified: {error}."
    certified = not reason
    claims = result.parameters or result._found.claims
    stated = {name: number_from(claims[name], name) for name in ("beta", "tau") if name in claims}
    known = replace(
        start,
        formula=(result.kind, result.function),
        function_class=result.function_class,
        p=result._checker_p,
        beta=start.beta or stated.get("beta"),
        tau=start.tau or stated.get("tau"),
        constants=result.parameters,
        certificate=decision.file,
        largest_n=result.n if certified else None,
        certified=certified,
        reason=reason,
    )
    if certified:
        return replace(known, transformation=result.transformation())
    if not start.allows_uncertified:
        return replace(known, skipped=True)
    try:
        beta, tau = (value.exact if value else None for value in (choice.beta, choice.tau))
        t = result.transformation(uncertified=True, beta=beta, tau=tau)
    except InputError as error:
        return replace(known, skipped=True, reason=str(error))
    return replace(known, transformation=t, beta=known.beta or _about(t.beta), tau=known.tau or _about(t.tau))


def _about(value: float) -> Number:
    return Number(value, repr(value), f"{value:.4g}")


def _for_algorithm_1(start: Configuration, candidate: Candidate) -> Configuration:
    beta, tau = (number.value if number else None for number in (candidate.choice.beta, candidate.choice.tau))
    direction = lp_direction(Request(beta=beta, tau=tau), candidate.method, candidate.step, 0)
    t = direction.transformation
    assert t is not None and direction.function is not None
    return replace(
        start,
        function=direction.function,
        formula=("phi", direction.function),
        p=direction.p,
        beta=start.beta or _about(t.beta),
        tau=start.tau or _about(t.tau),
        transformation=t,
        certified=True,
    )


def _for_lcp(start: Configuration, candidate: Candidate, certifier: Certifier) -> Configuration:
    """As in `solve`, beta and tau are claims in the class extended-lcp, and else the method's options."""
    choice, function, method = candidate.choice, candidate.function, METHODS[candidate.method]
    given = {name: value for name, value in (("beta", choice.beta), ("tau", choice.tau), *candidate.options) if value}
    options = {option.name: option.parse(given[option.name].value) for option in method.options if option.name in given}
    method.validate(options)
    start = replace(start, settings=replace(start.settings, options=options))
    if function is None:
        return start
    named = _DEFAULT if choice.name == "given" else choice
    decision = certifier.decide(function, named, candidate.step)
    if method.name == "ai-zhang" and decision.result.function_class == EXTENDED_LCP:
        options = {name: value for name, value in options.items() if name not in ("beta", "tau")}
        start = replace(start, settings=replace(start.settings, options=options))
        found = _with_function(start, certifier.decide(function, choice, candidate.step), choice)
        return replace(found, certified=None) if found.certified else found
    found = _with_function(start, decision, named)
    if found.certified:
        found = replace(found, certified=None, largest_n=None)
    if method.name != "ai-zhang":
        return replace(found, beta=start.beta, tau=start.tau)
    plain = named == _DEFAULT and function.certificate is None and "xi" not in function.arguments
    if plain and is_thesis_function(decision.result):  # The method's own beta and tau have a theorem.
        return replace(found, transformation=None, beta=start.beta, tau=start.tau)
    return found
