import pytest
import sympy as sp

from aetcheck.api.catalog import entries, lookup
from aetcheck.errors import InputError
from aetcheck.formulas.names import free_names
from aetcheck.formulas.parser import parse


def test_table_rows_come_first_and_in_order():
    labels = [entry.table_row for entry in entries()]
    assert labels[:14] == [*"123456789", "10a", "10b", "10c", "11", "12"]
    assert set(labels[14:]) == {None}


@pytest.mark.parametrize("entry", entries(), ids=lambda entry: entry.name)
def test_entry_is_complete_and_found_by_its_names(entry):
    assert entry.title and entry.source
    assert free_names(parse(entry.expression)) == {"t", *entry.values, *entry.ranges}
    assert all(lookup(name) is entry for name in (entry.name, entry.name.upper(), *entry.aliases))
    if entry.table_row:
        assert set(entry.published) == {"xi", "c", "r", "beta", "tau"} - ({"c"} if entry.name == "row4" else set())


@pytest.mark.parametrize("row", range(1, 9))
def test_printed_p_belongs_to_phi(row):
    entry, t = lookup(f"row {row}"), sp.Symbol("t")
    phi, printed = (sp.sympify(text).subs("k", sp.Rational(3, 2)) for text in (entry.expression, entry.printed_p))
    derived = (phi.subs(t, 1) - phi.subs(t, t**2)) / (t * phi.diff(t).subs(t, t**2))
    assert all(abs((derived - printed).subs(t, point).evalf()) < 1e-12 for point in (0.9, 1.7, 4.0))


@pytest.mark.parametrize(
    "text", ["t", "u1", "sqrt(t)", "t-log(t)", "t - sqrt t", "ln t", "rho1", "theta", "speed", "speed - 1", "t +", ""]
)
def test_formulas_are_left_alone(text):
    assert lookup(text) is None


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("rwo3", "did you mean 'row3'"),
        ("row10-ph", "did you mean 'row10-phi'"),
        ("square-rot", "did you mean 'square-root'"),
        ("glue", "did you mean 'glue-t-sqrt'"),
        ("row13", "rows 1 to 12"),
        ("row3.toml", "write 'row3'"),
        ("mien.toml", "did you mean 'mine.toml'"),
        ("mine", "the file 'mine.toml'"),
    ],
)
def test_near_misses_get_a_suggestion(tmp_path, monkeypatch, text, hint):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.toml").write_text('phi = "t"')
    with pytest.raises(InputError, match=hint):
        lookup(text)


def test_files_by_text_or_path(tmp_path):
    path = tmp_path / "My function.TOML"
    path.write_text('p = "1 - t"')
    assert lookup(str(path)) == lookup(path)
    assert lookup(path).expression == "1 - t"
