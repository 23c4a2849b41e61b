"""Tests what a result states at sample points. A disagreement is an error; agreement proves nothing."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from itertools import product
from math import exp, isfinite

from aetcheck.checker.budget import remaining
from aetcheck.errors import CrossCheckError, InputError
from aetcheck.numeric.crosscheck import witnesses
from aetcheck.numeric.crosscheck.intervals import NoValue, Real, TooLarge, Unsure, is_negative, is_positive
from aetcheck.numeric.crosscheck.member import Document, Member, exceeds, is_narrow, shown

Test = Callable[[Member], str | None]

_PRECISIONS = (128, 512, 2304, 4608)
_LEFT = [1 - 0.7937 * 2.0**-e for e in (5, 7, 10, 14, 20, 40)] + [(i + 0.4142) / 24 for i in range(24)]
_LEFT += [0.7937 * 10.0**-e for e in (3, 6, 12, 40, 300)]
_RIGHT = [1 + 0.7937 * 2.0**-e for e in (3, 5, 7, 10, 14, 20, 40)]
_RIGHT += [exp(0.0731 * i * (1 + i / 12)) for i in range(1, 49)]
_TAIL = [0.7937 * 10.0 ** (300 / 1.2**i) for i in range(20, -1, -1)]


def _proved_bounds(member: Member, name: str, end: str) -> list[Real]:
    """On one side: the parameter, and the end of the sharp constant's enclosure."""
    found = member.document["xi" if name == "xi" else f"{name}_sharp"]
    sharp = [member.iv.mpf(found[end])] if found and isfinite(found[end]) else []
    return [*([member.stated[name]] if member.stated else []), *sharp]


def _bounds(t: Real, member: Member) -> tuple[list[Real], list[Real]] | None:
    """What the result says that the ratio at t lies above and below. None if it need not even have a value."""
    stated, document = member.stated, member.document
    if is_positive(t - 1):
        beyond = document["n"] is not None and not is_negative(t**2 * stated.get("tau", 1) - document["n"])
        if beyond or not (stated or document["conditions"]["domain"]["status"] == "proved"):
            return None
        return _proved_bounds(member, "r", "lo"), _proved_bounds(member, "c", "hi")
    if not any(is_positive(t - xi) for xi in _proved_bounds(member, "xi", "hi")):
        return None
    upper = [stated["rho"]] if stated and is_positive(t - stated["eta"]) else []
    if stated and is_positive(t**2 - 1 + 1.5 * stated["beta"]):
        upper.append(1 / member.level(stated["beta"], stated["tau"]))
    return [member.evaluator.one], upper


def _at_point(point: float, member: Member) -> str | None:
    t = member.iv.mpf(point)
    if (bounds := _bounds(t, member)) is None:
        return None
    try:
        ratio = member.ratio(t)
    except NoValue:
        return f"p has no value at t = {point}"
    pairs = [(bound, ratio, bound) for bound in bounds[0]] + [(ratio, bound, bound) for bound in bounds[1]]
    for small, large, bound in pairs:
        if exceeds(small, large):
            return f"{'q' if point < 1 else 'g'}({point}) = {shown(ratio)} is beyond the proved bound {shown(bound)}"
    if not all(is_positive(large - small) for small, large, _ in pairs) and not is_narrow(ratio):
        raise Unsure
    return None


def _printed_p(point: float, member: Member) -> str | None:
    t = member.iv.mpf(point)
    with suppress(Unsure):
        printed, own = member.number(member.document["p"], t), member.p(t)
        if exceeds(printed, own) or exceeds(own, printed):
            return f"the derived p differs from the function's at t = {point}"
    return None


def _parameters(member: Member) -> str | None:
    xi, c, r, rho, eta, beta, tau = (member.stated[k] for k in ("xi", "c", "r", "rho", "eta", "beta", "tau"))
    gaps = [xi, eta - xi, 1 - eta, rho - 1, 2 - rho, beta, 2 * (1 - xi**2) / 3 - beta, tau, 1 - tau, r, c - r]
    if any(map(is_negative, gaps)):
        return "the parameters break (P4) or (C1)"
    return "the parameters break (C2)" if exceeds(c**2 * beta * tau, (r * (1 - tau)) ** 2) else None


def _run(document: Document, stated: Mapping[str, str], values: Mapping[str, str], tests: list[Test]) -> None:
    """A test gets more digits while its intervals are too wide. A complaint must be repeated with more digits still."""
    member = cache(partial(Member, document, stated, values))

    def complaint(test: Test) -> str | None:
        with suppress(NoValue, TooLarge, InputError):  # a very long p is beyond the parser's limits
            for bits in _PRECISIONS:
                with suppress(Unsure):
                    return test(member(bits)) and test(member(bits + 256)) if remaining() > 0 else None
        return None

    for test in tests:
        if found := complaint(test):
            where = "".join(f", for {name} = {value}" for name, value in values.items())
            raise CrossCheckError(f"the prover and the mpmath scan disagree, so there is no verdict: {found}{where}")


def _members(ranges: Mapping[str, list[str]]) -> Iterator[dict[str, str]]:
    axes = [
        [lo, f"{lo} + 2.7", f"{lo} + 41"] if hi == "oo" else [lo, f"({lo})*3/7 + ({hi})*4/7", hi]
        for lo, hi in ranges.values()
    ]
    return (dict(zip(ranges, values, strict=True)) for values in product(*axes))


def _special_points(document: Document) -> Iterator[float]:
    """A large xi leaves few of the fixed points, and a short piece may hold none."""
    if document["xi"] is not None:
        yield from (1 - (1 - document["xi"]["hi"]) * 2**-e for e in (1e-6, 0.01, 0.3, 1.1, 2.1, 4.1))
    for entry in document["breakpoints"][:20]:
        with suppress(NoValue, Unsure, TooLarge, InputError):
            t = float(Member(document, {}, {}, _PRECISIONS[0]).number(entry["t"]).mid)
            yield from (t * (1 + side * 0.7937e-7) for side in (-1, 1))


def _tests(document: Document, certified: bool, every: int = 1, start: int = 0) -> list[Test]:
    """Of the fixed points every so many are taken, and always the farthest."""
    fixed = [*(_LEFT + _RIGHT + _TAIL[:-1])[start % every :: every], _TAIL[-1]]
    special = [t for t in _special_points(document) if t != 1 and 0 < t < float("inf")]
    tests: list[Test] = [_parameters] if certified else []
    tests += [partial(_at_point, t) for t in special + fixed]
    if document["p"] is not None and document["function"]["kind"] != "p":
        tests += [partial(_printed_p, t) for t in special + fixed[::3]]
    return tests


def _witnesses(document: Document) -> Iterator[tuple[str, Document, Mapping[str, str]]]:
    """Each refuted condition, with its witness and the member that it is about."""
    if not document["ranges"]:
        for name, entry in document["conditions"].items():
            if entry["witness"] and "'" not in name:
                yield name, entry["witness"], {}
    for cell in document.get("cells", ()):
        for name, witness in cell["refuted"].items():
            yield name, witness, {parameter: lo for parameter, (lo, _) in cell["ranges"].items()}


def cross_check(document: Document) -> None:
    """Raises `CrossCheckError` if a sample contradicts the `check` document. It stops when the time budget is spent."""
    for name, witness, values in _witnesses(document):
        _run(document, {}, values, [partial(witnesses.complaint, name, witness)])
    if not document["ranges"]:
        stated = document["parameters"] or {}
        _run(document, stated, {}, _tests(document, bool(stated)))
    cells = [cell for cell in document.get("cells", ()) if cell["parameters"]]
    members = [(cell["parameters"], values) for cell in cells for values in _members(cell["ranges"])]
    for i, (stated, values) in enumerate(members):
        _run(document, stated, values, _tests(document, True, min(len(members), 40) | 1, i))
