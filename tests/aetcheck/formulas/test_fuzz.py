"""Whatever is typed, the parser gives a tree that prints and reads back, or an InputError."""

import os
import random
import subprocess
import sys

from aetcheck.errors import InputError
from aetcheck.formulas.parser import parse
from aetcheck.formulas.printing import to_latex, to_text

ROUNDS = int(os.environ.get("AETCHECK_FUZZ_ROUNDS", "4000"))

PIECES = r"""
t t t k x_1 α π e E 0 1 2 9 10 0.5 1e3 1e-400 99999 ½ + + - − * / ^ ^ ** .^ ./ ( ( ) ) [ ] { } | | , , ; : . = < <= > ==
!= & && ~ ! ' " _ @ $ √ ∛ ² ⁻¹ ᵏ ⁴ ₂ ⁄ ∞ -> if else and or not in True oo lambda sin ln log exp sqrt cosh acoth max pow
root Log Piecewise where Eq And S If np. \frac \sqrt \left \right \ln \cdot \text{ \begin{cases} \end{cases} \\ \ \,
"""
SEEDS = [
    "φ(t) = −2t ln t/(2k ln t + 1) + t²ᵏ⁻¹ − ⁴√8",
    "Piecewise((t**2, (t <= 2) & (t > 1)), (max(t, 2)^-1, True))",
    "f[t_] := Piecewise[{{Sqrt[t], t < 1 || t > 2}}, Log[2, t]]",
    "lambda t: |t - 1| if 1 < t <= 2 else 9^9*exp(-10^12*sin^2 t)",
    r"$\begin{cases} \frac12 \sqrt[3]{t} & \text{if } t \in (0, 2] \\ \log_2 \left|t\right| & t > 2 \end{cases}$",
    "@(t) (t<=2).*t.^2 + 1./t",
]


def random_text(rng):
    pieces = PIECES.split()
    if rng.random() < 0.5:
        return "".join(rng.choice(pieces) + rng.choice(["", " "]) for _ in range(rng.randint(1, 7)))
    text = rng.choice(SEEDS)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(text) + 1)
        stray = chr(rng.randrange(rng.choice([0x100, 0x2500, 0x20000])))
        inserted = rng.choice(["", rng.choice(pieces), stray, text[start : start + 5] * rng.choice([2, 60])])
        text = text[:start] + inserted + text[start + rng.randrange(4) :]
    return text


def test_random_text():
    rng, accepted = random.Random(0), 0
    for _ in range(ROUNDS):
        text = random_text(rng)
        try:
            node = parse(text)
        except InputError as error:
            assert len(str(error).encode()) < 1500, text
            continue
        accepted += 1
        printed = to_text(node)
        assert printed.isascii() and to_latex(node).isascii(), text
        assert parse(printed) is not None, text
    assert accepted > ROUNDS / 50


def test_nothing_is_evaluated_and_sympy_is_not_imported(tmp_path):
    script = """
import sys
from aetcheck.errors import InputError
from aetcheck.formulas import parser, printing
from aetcheck.symbolic import from_sympy
for text in ("open('made', 'w')", "__import__('os').mkdir('made')", "t.__class__", "[t for t in ()]"):
    try:
        parser.parse(text)
    except InputError:
        print("refused")
print("sympy" in sys.modules)
"""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.stdout.split() == ["refused"] * 4 + ["False"]
    assert not list(tmp_path.iterdir())
