"""Whatever is done to a certificate, `verify` answers or raises InputError, and never accepts a false claim."""

import json
import os
import random
from contextlib import suppress
from copy import deepcopy
from pathlib import Path

import pytest

import aetcheck
from aetcheck.numeric.crosscheck.scan import cross_check

ROUNDS = int(os.environ.get("AETCHECK_FUZZ_ROUNDS", "4000")) // 40
STORED = sorted((Path(__file__).parent / "stored").glob("*.json"))
VALUES = [
    None, True, 0, -1, 1, 2, 17, 10**30, -(10**400), 0.5, 1e308, "", "0", "1", "-1", "1/0", "0/0", "oo", "t", "k",
    "1/2", "2", "10^9999", "9" * 5000, "9^9^9^9", "exp(exp(exp(exp(9))))", "log(0)", "sqrt(-1)", "t^10000", "\ud800",
    "__import__('os').abort()", "cover", "tail", "zero", "cut", "swap", "through", [], {}, [[]], [None], ["1", "oo"],
    {"root_of": "t^2 - 2", "between": ["1", "2"]}, {"t": "1", "side": -1},
]  # fmt: skip


def places(value):
    """Every (container, key) inside a JSON value."""
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


def mutate(certificate, rng):
    everywhere = list(places(rng.choice([certificate, certificate["proof"], certificate["proof"]["cells"]])))
    for container, key in rng.sample(everywhere, rng.choice([1, 1, 2, 3])):
        other, its_key = rng.choice(everywhere)
        with suppress(LookupError):
            match rng.randrange(4):
                case 0:
                    del container[key]
                case 1:
                    container[key] = deepcopy(other[its_key])
                case _:
                    container[key] = deepcopy(rng.choice(VALUES))


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_changed_values(path):
    rng, refused = random.Random(path.stem), 0
    for _ in range(ROUNDS):
        certificate = json.loads(path.read_bytes())
        mutate(certificate, rng)
        found = None
        with suppress(aetcheck.InputError):
            found = aetcheck.verify(certificate)
        if found and found.valid:
            cross_check(found.result._found)
            assert found.result.verdict == certificate["verdict"]
            assert str(found.result)
        else:
            assert found is None or found.valid is False
            refused += 1
    assert refused > ROUNDS / 2


def test_changed_bytes(tmp_path):
    rng, path, outcomes = random.Random(0), tmp_path / "certificate.json", set()
    for _ in range(3 * ROUNDS):
        content = bytearray(rng.choice(STORED).read_bytes())
        start = rng.randrange(len(content))
        content[start : start + rng.choice([0, 1, 1, 30])] = rng.choice([rng.randbytes(2), b"7", b"-", b"", b"\\"])
        path.write_bytes(content)
        try:
            outcomes.add(aetcheck.verify(path).valid)
        except aetcheck.InputError:
            outcomes.add("damaged")
    assert outcomes == {True, False, "damaged"}
