"""Whole families beside their single members: python benchmarks/families.py

Each family is checked in a new process, with advice and confirmation, as the command does. The peer is what a user
would do without ranges: check a few members, which proves nothing about the others.
"""

import time

from check import in_new_process

POWER_KERNEL = "psi(t) = (t^2 - 1)/2 + (t^(1 - q) - 1)/(q - 1)"
TWO_POWERS = "psi(t) = (t^(p + 1) - 1)/(p + 1) + (t^(1 - q) - 1)/(q - 1)"
FAMILIES = [
    ("thesis", POWER_KERNEL, ["q>1"]),
    ("thesis", "t^k", ["k>0"]),
    ("thesis", "t + k*log(t)", ["k>=0"]),
    ("thesis", "sqrt(t + k)", ["k>=0"]),
    ("thesis", "t^(1/k)", ["k>=1"]),
    ("thesis", "p = k*(1 - t) + m*(1 - t^2)", ["k=2..5", "m=0..1"]),
    ("thesis", TWO_POWERS, ["p=0..1", "q>1"]),
    ("thesis", "p = k*(cos(t) - cos(1)) - t + 1", ["k=1..2"]),
    ("thesis", "t - k*sqrt(t)", ["0<k<2"]),
    ("extended", POWER_KERNEL, ["q>1"]),
    ("eligible", TWO_POWERS, ["p=0..1", "q>1"]),
    ("self-regular", POWER_KERNEL, ["q>1"]),
]
MEMBERS = 5


def measure(function_class: str, function: str, ranges: list[str]) -> str:
    from aetcheck import check, verify

    began = time.perf_counter()
    result = check(function, ranges=ranges, function_class=function_class)
    checked = time.perf_counter()
    assert verify(result.certificate()).valid
    verified = time.perf_counter()
    document = result.to_dict()
    for i in range(1, MEMBERS + 1):
        values = {
            name: f"{lo} + {i}" if hi == "oo" else f"{lo} + ({hi} - {lo})*{i}/{MEMBERS + 1}"
            for name, (lo, hi) in document["ranges"].items()
        }
        check(function, values=values, function_class=function_class, confirm=False)
    times = f"{checked - began:>9.1f}{verified - checked:>10.1f}{time.perf_counter() - verified:>14.1f}"
    gaps = sum(cell["verdict"] == "undecided" for cell in document["cells"])
    return f"{times}{len(document['cells']):>7}{gaps:>11}  {result.verdict:<10}"


if __name__ == "__main__":
    print(f"{'check, s':>9}{'verify, s':>10}{f'{MEMBERS} members, s':>14}{'cells':>7}{'undecided':>11}")
    for function_class, function, ranges in FAMILIES:
        line = in_new_process(measure, function_class, function, ranges)
        print(f"{line}{function_class:<14}{function} for {', '.join(ranges)}", flush=True)
