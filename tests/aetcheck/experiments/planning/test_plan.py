from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from aetcheck import InputError
from aetcheck.experiments.planning.plan import read_plan
from aetcheck.experiments.planning.values import number_from

PLAN = """title = "Étude"
functions = ["t", "sqrt(t)"]
problems = ["tiny"]
beta = [0.125, 0.2]
tau = 0.1
step = "theory"
presolve = false
"""


def meaning(plan):
    (group,) = plan.groups
    return plan.title, group.functions, group.problems, group.choices, group.steps, group.limits


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "plan.toml").write_bytes(text.encode(encoding))
    return read_plan(tmp_path / "plan.toml")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((PLAN, encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        (PLAN.replace("\n", "\r\n"), "utf-8"),
        (PLAN.replace("\n", "\n\n  \n"), "utf-8"),
        ("My first comparison\n" + PLAN, "utf-8"),
        (PLAN.replace("functions", "FUNCTIONS").replace("theory", "Theory").replace("false", "FALSE"), "utf-8"),
        (PLAN.replace("[0.125, 0.2]", "[0,125; 0,2]").replace("tau = 0.1", "tau = 0,1"), "utf-8"),
        (PLAN.replace("[0.125, 0.2]", '["1/8", "1/5", 0.2]').replace('["tiny"]', '"tiny"'), "utf-8"),
    ],
)
def test_a_plan_reads_the_same_however_it_was_saved(tmp_path, text, encoding):
    found = read(tmp_path, text, encoding)
    assert meaning(found) == meaning(read(tmp_path, PLAN))
    assert [(c.beta.value, c.tau.value) for c in found.groups[0].choices] == [(0.125, 0.1), (0.2, 0.1)]


def test_a_dict_with_python_objects_reads_as_the_file(tmp_path):
    given = {
        "title": "Étude",
        "functions": [sympy.Symbol("t"), sympy.sqrt(sympy.Symbol("t"))],
        "problems": ("tiny",),
        "beta": np.array([0.125, 0.2]),
        "tau": Fraction(1, 10),
        "step": "theory",
        "presolve": False,
    }
    assert meaning(read_plan(given)) == meaning(read(tmp_path, PLAN))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("beta = [0,1, 0,2]", "decimal commas"),
        ("beta = [0,1,0,2]", "decimal commas"),
        ("beta = [0,2]", "decimal commas"),
        ("time_limit = 1,000", "ambiguous"),
        ("tau = 1", "above 0 and below 1"),
        ('beta = "big"', "must be a number"),
        ("functions = []", "is empty"),
        ('function = "t"', "did you mean 'functions'"),
        ('method = "ai-zang"', "did you mean 'ai-zhang'"),
        ("time_limit = [1, 2]", "one number"),
        ("max_iterations = 0", "at least 1"),
        ("parameters = [[0.1, 0.2]]", "beta = 0.2, tau = 0.1"),
        ('functions = ["row8"]', "choose its members"),
        ('functions = ["t +"]', "function 1"),
        ("functions = [\"__import__('os').getcwd()\"]", "function 1"),
        ('functions = [{ phi = "t", p = "1 - t" }]', "exactly one"),
        ('functions = [{ name = "a", phi = "t" }, { name = "a", phi = "t^2" }]', "two functions are called 'a'"),
        ("version = 2", "upgrade"),
        ('[[groups]]\nname = "a"\n[[groups]]\nname = "a"', "same name"),
        ("[options]\nbeta = 0.1", "goes above"),
    ],
)
def test_a_mistake_is_named(tmp_path, line, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, f'problems = "tiny"\n{line}\n')


def test_a_group_inherits_what_it_does_not_set(tmp_path):
    first, second = read(tmp_path, PLAN + '[[groups]]\n[[groups]]\nfunctions = "t^2"\ntau = 0.05\n').groups
    assert [function.name for function in first.functions] == ["t", "sqrt(t)"]
    assert ([function.name for function in second.functions], second.steps) == (["t^2"], ("theory",))
    assert [(choice.beta, choice.tau.value) for choice in second.choices] == [(None, 0.05)]


@given(st.from_regex(r"[0-9]{1,9}(\.[0-9]{1,20})?(e-[0-9]{1,2})?", fullmatch=True))
def test_a_plain_decimal_is_the_number_that_the_parser_reads(text):
    plain, parsed = number_from(text, "beta"), number_from(f"({text})", "beta")
    assert (plain.value, plain.exact) == (parsed.value, parsed.exact)
