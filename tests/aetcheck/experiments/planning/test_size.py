import pytest

from aetcheck import InputError, experiment


def grid(count):
    return [f"0.1{k:05d}" for k in range(count)]


@pytest.mark.parametrize(
    ("plan", "count"),
    [
        ({"beta": grid(10**4), "tau": grid(10**4)}, "100,000,000 settings"),
        ({"parameters": [{"beta": grid(1000), "tau": grid(1000)}] * 3}, "3,000,000 settings"),
        ({"beta": grid(1000), "tau": grid(1000), "groups": [{}, {}]}, "2,000,000 settings"),
        ({"functions": [{"phi": "t^a+b", "values": {"a": grid(100), "b": grid(100)}}] * 101}, "1,010,000 functions"),
        ({"problems": ["sparse-lp:{1..1000000}", "csizmadia:{1..1000000}"]}, "2,000,000 problems"),
        ({"problems": "sparse-lp:{1..200}", "beta": grid(100), "tau": grid(100)}, "2,000,000 combinations"),
        (
            {"problems": "lcp01", "method": "apf-plus", "options": dict.fromkeys(("theta", "k", "gamma"), grid(200))},
            "8,000,000 combinations",
        ),
    ],
)
def test_a_large_plan_is_counted_and_not_multiplied_out(monkeypatch, plan, count):
    monkeypatch.setattr("aetcheck.experiments.planning.schedule.candidates", pytest.fail)
    with pytest.raises(InputError, match=f"{count}.* more than 1,000,000 runs"):
        experiment({"problems": "tiny"} | plan, dry_run=True)
