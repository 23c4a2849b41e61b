import pytest

from aetcheck.api.catalog import FunctionFile, load
from aetcheck.errors import InputError


def loaded(tmp_path, text):
    path = tmp_path / "mine.toml"
    path.write_text(text, encoding="utf-8")
    return load(path)


def test_smallest_file(tmp_path):
    assert loaded(tmp_path, 'kernel = "t^2"') == FunctionFile(name="mine", kind="kernel", expression="t^2")


def test_every_key(tmp_path):
    text = """
        Version = 1
        Name = "powers"
        Title = "T"
        Description = "D"
        Source = "S"
        Table-Row = 8
        PHI = 'α t^k + m'
        [Values]
        "α" = 0.10
        [RANGES]
        K = [1, inf]
        m = "1/2 .. 3"
        [published]
        P = "1 - t"
        C = 1
        r = "1/k"
    """
    assert loaded(tmp_path, text) == FunctionFile(
        name="powers",
        title="T",
        description="D",
        source="S",
        table_row="8",
        kind="phi",
        expression="α t^k + m",
        values={"alpha": "0.10"},
        ranges={"k": "1..oo", "m": "1/2..3"},
        published={"c": "1", "r": "1/k"},
        printed_p="1 - t",
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    "saved",
    [
        'title = "é"\nphi = "t^k"\n[ranges]\nk = [1.5, 2.5]\n[published]\nc = 1.25',
        'Our function\r\n\r\nTITLE = "é"\r\nPhi = "t^k"\r\n[Ranges]\r\nK = [1,5; 2,5]\r\n[PUBLISHED]\r\nC = 1,25\r\n',
        'title = "é"\rphi = "t^k"\r[ranges]\rk = "1,5..2,5"\r[published]\rc = "1,25"',
    ],
)
def test_reads_the_same_however_it_was_saved(tmp_path, saved, encoding):
    (tmp_path / "mine.toml").write_bytes(saved.encode(encoding))
    assert load(tmp_path / "mine.toml") == FunctionFile(
        name="mine", title="é", kind="phi", expression="t^k", ranges={"k": "1.5..2.5"}, published={"c": "1.25"}
    )


def test_a_line_break_is_not_taken_for_latex(tmp_path):
    assert loaded(tmp_path, r'description = "One.\nTwo."' + '\nphi = "t"').description == "One.\nTwo."


def test_parameters_that_differ_only_in_case_stay_apart(tmp_path):
    assert loaded(tmp_path, 'phi = "K*t^k"\nvalues = {k = 1, K = 2}').values == {"k": "1", "K": "2"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "exactly one of"),
        ('phi = "t"\np = "1/t - t"', r"under \[published\]"),
        ('phy = "t"', "did you mean 'phi'"),
        ('version = 2\nphi = "t"', "upgrade"),
        ('phi = "t +"', "in 'phi': expected"),
        ('phi = "p(t) = 1 - t"', "use the key 'p'"),
        ('phi = "t"\n[published]\nbeat = 1', "did you mean 'beta'"),
        ('phi = "t"\n[published]\nc = "t"', "must be a number"),
        ('phi = "t"\n[published]\nc = "1,500"', "ambiguous"),
        ('p = "1 - t"\n[published]\np = "1 - t"', "already given as p"),
        ('phi = "t^alpha"\n[values]\nalpah = 1', "did you mean 'alpha'"),
        ('phi = "t^k"\n[values]\nk = 1\nK = 2', "given twice"),
        ('phi = "t^k"\n[values]\nk = nan', "not a real number"),
        ('phi = "t^k"\n[ranges]\nk = "1-2"', "two ends"),
        ('phi = "t^k"\n[ranges]\nk = "1...5"', "two ends"),
        ('phi = "t^k"\nvalues.k = 1\nranges.k = "1..2"', "both a value and a range"),
    ],
)
def test_refuses(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        loaded(tmp_path, text)
    assert "mine.toml" in str(caught.value)
