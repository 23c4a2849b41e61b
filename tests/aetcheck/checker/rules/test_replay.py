"""The rule steps of a certificate, as the checker replays them."""

import copy
import json
import subprocess
import sys

import pytest

import aetcheck
from aetcheck.checker.certificates import replay


def build(rule, *inputs, **values):
    return aetcheck.construct(rule, *inputs, values={k.rstrip("_"): v for k, v in values.items()}, confirm=False)


@pytest.fixture(scope="module")
def original():
    return build("scale", build("max", build("weight", "t", a="1/2"), "t - sqrt(t)"), lambda_="3/2").certificate()


@pytest.fixture
def chain(original):
    return copy.deepcopy(original)


@pytest.fixture
def resting():
    """The certificate of t^2, rewritten so that the domain and (P1)-(P3) rest on the rule alone."""
    certificate = build("power", "t", k=2).certificate()
    certificate["proof"]["cells"][0] |= {"by_rule": ["domain", "P1", "P2", "P3"], "right": []}
    return certificate


def step(certificate, depth=0):
    found = certificate["proof"]["rule"]
    return step(found["inputs"][0], depth - 1) if depth else found


def cell(entry):
    return entry["proof"]["cells"][0]


def test_it_verifies_without_the_search_code(chain, tmp_path):
    (tmp_path / "c.json").write_text(json.dumps(chain))
    program = "import sys, aetcheck; print(aetcheck.verify(sys.argv[1]).valid, *sys.modules)"
    done = subprocess.run([sys.executable, "-c", program, tmp_path / "c.json"], capture_output=True, text=True)
    valid, *modules = done.stdout.split()
    assert valid == "True" and "aetcheck.checker.rules.weight" in modules
    assert not [name for name in modules if name.startswith(("aetcheck.search", "aetcheck.symbolic", "sympy"))]


FALSE_OR_INCOMPLETE = {
    "a setting": lambda c: step(c)["values"].update({"lambda": "5/4"}),
    "a setting that breaks a premise": lambda c: step(c)["values"].update({"lambda": "2"}),
    "a setting further in": lambda c: step(c, 2)["values"].update(a="1"),
    "a dropped setting": lambda c: step(c)["values"].pop("lambda2"),
    "the rule": lambda c: step(c, 1).update(name="min"),
    "an operand": lambda c: step(c, 1)["inputs"][1]["function"].update(text="log(t)"),
    "the kind of an operand": lambda c: step(c, 2)["inputs"][0]["function"].update(kind="p"),
    "a dropped operand": lambda c: step(c, 1)["inputs"].pop(),
    "an operand up to n": lambda c: step(c, 2)["inputs"][0].update(n=5),
    "a constant of an operand": lambda c: cell(step(c, 1)["inputs"][1])["bounds"].update(r="9/10"),
    "a dropped condition of an operand": lambda c: cell(step(c, 1)["inputs"][1])["proved"].remove("P2"),
    "a dropped tail of an operand": lambda c: cell(step(c, 2)["inputs"][0]).update(right=["9"]),
    "a dropped lemma of an operand": lambda c: step(c, 1)["inputs"][1]["proof"]["lemmas"].pop(),
    "a dropped step": lambda c: c["proof"].pop("rule"),
    "a dropped step further in": lambda c: step(c)["inputs"][0]["proof"].pop("rule"),
    "a skipped step": lambda c: step(c).update(inputs=step(c, 1)["inputs"][:1]),
    "a dropped lemma of a premise": lambda c: step(c, 2)["lemmas"].clear(),
    "the xi of weight": lambda c: step(c, 2)["hints"].update(xi="1/3"),
    "the rho of scale": lambda c: step(c)["hints"].update(rho="3/2"),
    "a rho of 2": lambda c: step(c)["hints"].update(rho="2"),
    "a dropped piece of max": lambda c: step(c, 1)["hints"]["right"].pop(),
    "a guaranteed constant": lambda c: c["construction"]["guarantee"].update(c="1/2"),
    "a recorded constant of an input": lambda c: c["construction"]["inputs"][0]["constants"].update(r="1"),
}
DAMAGED = {
    "an unknown rule": lambda c: step(c).update(name="product"),
    "a step that is no object": lambda c: c["proof"].update(rule=7),
    "inputs that are no list": lambda c: step(c).update(inputs=None),
    "an input with no proof": lambda c: step(c)["inputs"][0].pop("proof"),
    "a setting that is no formula": lambda c: step(c)["values"].update({"lambda": "__import__('os')"}),
    "no hints": lambda c: step(c, 2).pop("hints"),
}


@pytest.mark.parametrize("edit", FALSE_OR_INCOMPLETE)
def test_an_edit_makes_it_invalid(chain, edit):
    FALSE_OR_INCOMPLETE[edit](chain)
    assert aetcheck.verify(chain).valid is False


@pytest.mark.parametrize("edit", DAMAGED)
def test_damage_is_bad_input(chain, edit):
    DAMAGED[edit](chain)
    with pytest.raises(aetcheck.InputError, match="damaged"):
        aetcheck.verify(chain)


def test_nesting_is_bounded(chain, monkeypatch):
    monkeypatch.setattr(replay, "MAX_RULE_DEPTH", 2)
    assert "more than 2 rules are nested" in aetcheck.verify(chain).reason


def test_conditions_may_rest_on_the_rule(resting):
    result = aetcheck.verify(resting).result
    assert (result.verdict, result.conditions["P3"].method) == ("certified", "the rule 'power'")
    assert build("blend", resting, "t").construction["guarantee"]["r"] == "3/4"


@pytest.mark.parametrize(("name", "value"), [("r", "3/5"), ("c", "9/10")])
def test_they_get_no_more_than_the_rule_gives(resting, name, value):
    for constants in (cell(resting)["bounds"], cell(resting)["parameters"], resting["parameters"]):
        constants[name] = value
    resting[f"{name}_sharp"] = resting["rate"] = None
    assert aetcheck.verify(resting).reason == "the proof does not hold: an inequality fails"


def test_they_fall_with_the_step(resting):
    del resting["proof"]["rule"], resting["construction"]
    assert aetcheck.verify(resting).valid is False


def test_the_step_serves_no_other_function(resting):
    resting["function"]["text"] = "t^3"
    assert "gives another function" in aetcheck.verify(resting).reason
