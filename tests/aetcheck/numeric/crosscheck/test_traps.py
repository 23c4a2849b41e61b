"""Seeded inputs of the kinds that mislead a prover. mpmath judges: the scan inside `check`, and plain samples here."""

import os
import random
import re
from contextlib import suppress
from copy import deepcopy
from functools import cache

import mpmath
import pytest
import sympy

import aetcheck
from aetcheck.api.result import assemble
from aetcheck.checker.budget import OutOfTime, Unproved, limited
from aetcheck.checker.certificates.document import read_question
from aetcheck.checker.certificates.replay import replay
from aetcheck.checker.function.derivation import IsolatedValue
from aetcheck.checker.function.resolve import Undefined
from aetcheck.numeric.crosscheck.scan import cross_check

SEEDS = range(int(os.environ.get("AETCHECK_TRAPS", "12")))
SECONDS = 2

UNBOUNDED = ["t", "2*t", "t/3 + 1", "t**2", "sqrt(t)", "log(t)", "t + 1/t"]
BOUNDED = ["1/t", "1/t**2", "atan(t)", "4 + 1/t", "(4*log(t) + 3)/(log(t) + 1) + 1", "pi*t/(t + 1)", "1/log(t)"]
AROUND = [
    "W", "W", "sqrt(W**2)/W", "abs(W)", "sqrt(2 + W)", "log(2 + W)", "log(W**2)", "1/(2 + W)", "W/(3 + V)", "W*V",
    "exp(W)", "t**W", "t**W/t**V", "t**(W - 2)", "1/(1 - log(W**2))", "sqrt(1 + W)", "W - V", "t*W", "abs(W)/W",
]  # fmt: skip
SHAPES = [
    "3 + A", "2 + A/t", "1 + A**2", "1 + exp(-A*t**(1/100))", "1 + 1/(1 + A**2)", "(3 + A)/(4 + B)", "5 + A + B",
    "1 + 1/((1 + A**2)*(3 + B))", "(2 + A)/sqrt(t)", "2 + A/log(t)", "exp(A)",
]  # fmt: skip

ZEROS = [
    "log(6) - log(2) - log(3)", "sin(1)^2 + cos(1)^2 - 1", "(1 + sqrt(2))^2 - 3 - 2*sqrt(2)",
    "atan(2) + atan(1/2) - pi/2",
    "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)", "10^60*((1 + sqrt(2))^2 - 3 - 2*sqrt(2))", "sin(2) - 2*sin(1)*cos(1)",
]  # fmt: skip
WITH_ENDS = [
    {"function": "t^k", "ranges": {"k": ("<1>", "<2>")}},
    {"function": "t + k*sqrt(t)", "ranges": {"k": ("<0>", "<1>")}},
    {"function": "t - k*sqrt(t)", "ranges": {"k": ("<0>", "<1>")}},
    {"p": "(1/t - t)*(1 + k*t)", "ranges": {"k": ("<0>", "<1>")}},
    {"p": "(1/t - t)*(k + 1/t)", "ranges": {"k": ("<0>", "<1>")}},
    {"function": "t - sqrt(t)", "xi": "<0>"},
    {"function": "t - sqrt(t)", "xi": "<1>/2", "r": "<9>/10"},
    {"function": "t - sqrt(t)", "c": "<1>", "r": "<8>/9"},
    {"function": "t + log(t)", "xi": "<0>"},
    {"function": "t^2 if t <= <1> else 2*t - 1"},
    {"function": "t + sqrt(t - <0>)"},
    {"p": "(1/t - t)*(1 + <0>*t)"},
    {"p": "1/t - t if t <= <2> else (1/t - t)*(<0> + 1/t)"},
]
PROVED = [
    {"function": "t - sqrt(t)", "r": "4/5"},
    {"function": "t + log(t)"},
    {"function": "t + sin(t)/2"},
    {"function": "t^2 if t <= 2 else t + 2"},
    {"function": "t^k", "ranges": {"k": "1/4..2"}},
    {"function": "t - sqrt(t)", "r": "9/10", "xi": "1/4"},
    {"p": "1 - t^2 if t <= 1 else 1/(1 - t)"},
    {"function": "log(t)", "n": 100},
]


def random_g(rng):
    def part():
        waves = [f"{rng.choice(['sin', 'cos'])}({rng.choice(rng.choice([UNBOUNDED, BOUNDED]))})" for _ in range(2)]
        return "(" + rng.choice(AROUND).replace("W", waves[0]).replace("V", waves[1]) + ")"

    return rng.choice(SHAPES).replace("A", part()).replace("B", part())


def sampled(formula, points):
    """The real values of a formula; None where it is too large or has none."""
    f = sympy.lambdify(sympy.Symbol("t"), sympy.sympify(formula), [{"exp": tame_exp}, "mpmath"])
    for t in points:
        value = None
        with suppress(ZeroDivisionError, OverflowError):
            value = mpmath.mpmathify(f(t))
        yield value if isinstance(value, mpmath.mpf) else None


def tame_exp(x):
    if abs(x) > 10**9:
        raise OverflowError
    return mpmath.exp(x)


@pytest.mark.parametrize("seed", SEEDS)
def test_free_angles(seed):
    rng = random.Random(seed)
    g = random_g(rng)
    result = aetcheck.check(p=f"1/t - t if t <= 2 else (1/t - t)*({g})", confirm=False, timeout=SECONDS)
    assert result.verdict == "undecided" or aetcheck.verify(result.certificate()).valid
    with mpmath.workdps(400):
        near = [mpmath.mpf(2 + rng.expovariate(0.05)) for _ in range(60)]
        far = [mpmath.mpf(10) ** rng.uniform(60, 90) for _ in range(60)]
        if result.verdict == "certified":
            values = [value for value in sampled(g, near + far) if value is not None]
            r, c = (sympy.N(result.parameters[name], 50) for name in ("r", "c"))
            assert all(r - 1e-12 <= value <= c + 1e-12 for value in values)
        for name, side in (("P2", 1), ("P3", -1)):
            witness = result.conditions[name].witness
            if witness and witness["t"] == "oo" and witness.get("growth", "0") != "0":
                pairs = zip(sampled(g, far), sampled(witness["growth"], far), strict=True)
                ratios = [abs(value / growth) ** side for value, growth in pairs if value and growth]
                assert not ratios or "sequence" in witness["reason"] or max(ratios) > 1 / 30


def spelt(question, spelling):
    """The question with each number <k> replaced by `spelling(k)`."""
    if isinstance(question, dict):
        return {key: spelt(value, spelling) for key, value in question.items()}
    if isinstance(question, tuple):
        return tuple(spelt(value, spelling) for value in question)
    return re.sub(r"<(\d+)>", lambda number: spelling(number[1]), question)


def disguised(number, rng):
    return f"({number} {rng.choice('+-')} ({rng.choice(ZEROS)}))" if rng.random() < 0.8 else number


@pytest.mark.parametrize("seed", SEEDS)
def test_disguised_constants(seed):
    rng, question = random.Random(seed), WITH_ENDS[seed % len(WITH_ENDS)]
    plain = aetcheck.check(**spelt(question, str), confirm=False, timeout=SECONDS)
    try:
        result = aetcheck.check(**spelt(question, lambda k: disguised(k, rng)), confirm=False, timeout=SECONDS)
    except aetcheck.InputError as error:
        assert re.search("could not be|cannot be|no real value", str(error))
        return
    for name, condition in result.conditions.items():
        assert {condition.status, plain.conditions[name].status} != {"proved", "refuted"}
    assert result.verdict == "undecided" or aetcheck.verify(result.certificate()).valid


@cache
def issued(index):
    return aetcheck.check(**PROVED[index], confirm=False).certificate()


def edit(certificate, rng):
    """One change that keeps the proof well-formed, as a forger would."""
    proof = certificate["proof"]
    cell, number = rng.choice(proof["cells"]), rng.choice(["0", "1/2", "9/10", "1", "11/10", "2", "5"])
    lemma = rng.choice(proof["lemmas"] or [{"on": "0 < t < 1", "sign": 1}])
    match rng.randrange(8):
        case 0:
            name = rng.choice(["xi", "c", "r", "rho", "eta"])
            for section in (cell["bounds"], cell["parameters"], certificate["claims"]):
                if name in section:
                    section[name] = disguised(number, rng)
        case 1:
            lemma["on"] = re.sub(r"^\S+", lambda end: disguised(rng.choice([end[0], number]), rng), lemma.get("on", ""))
        case 2:
            lemma |= rng.choice([{"sign": rng.choice([-1, 1])}, {"strict": True}, {"by": "roots"}])
        case 3:
            end = disguised("0", rng)
            proof["lemmas"].append({**lemma, "on": f"{end} < t < oo", "by": "roots"})
            lemma |= {"by": "widen", "value": end}
        case 4:
            side = cell[rng.choice(["left", "right"])]
            side[-1:] = rng.choice([[], [disguised(number, rng)], ["oo"]])
        case 5:
            name = rng.choice(["domain", "P1", "P2", "P3", "P4"])
            place = {"t": rng.choice([number, disguised(number, rng), "oo"]), "side": rng.choice([-1, 1])}
            cell |= {"proved": [], "refutations": [{"condition": name, "at": place, "example": None}]}
        case 6:
            cell["attained"][rng.choice(["xi", "c", "r"])] = {"t": disguised(number, rng), "side": rng.choice([-1, 1])}
        case 7:
            function = certificate["function"]
            function["text"] = f"({function['text']}) + {disguised(rng.choice(['0', '1/50']), rng)}*t"


@pytest.mark.parametrize("seed", SEEDS)
def test_edited_proofs(arb_precision, seed):
    """Whatever the checker concludes from an edited proof, and not only what the file states, must pass the scan."""
    rng, original, refused = random.Random(seed), issued(seed % len(PROVED)), 0
    truth = {name: entry["status"] for name, entry in original["conditions"].items()}
    for _ in range(20):
        certificate = deepcopy(original)
        for _ in range(rng.choice([1, 1, 2, 3])):
            edit(certificate, rng)
        try:
            with limited(SECONDS):
                question = read_question(certificate)
                result = assemble(question, replay(question, certificate["proof"]), {})
        except (Unproved, Undefined, IsolatedValue, OutOfTime, ValueError, LookupError, TypeError):
            refused += 1
            continue
        cross_check(result._found)
        if all(certificate[key] == original[key] for key in ("function", "claims")):
            assert all({truth[name], c.status} != {"proved", "refuted"} for name, c in result.conditions.items())
    assert refused
