import codecs

import pytest

from aetcheck.api.arguments.toml_file import MAX_BYTES, read_table
from aetcheck.errors import InputError

KEYS = ("title", "beta", "time_limit", "functions", "certify", "grid")
TEXT = 'title = "Café; 1,5"  # it\'s 0,5\nbeta = [0.1, 0.25]\ntime_limit = 1.5\ncertify = true\n'


def read(tmp_path, content):
    path = tmp_path / "plan.toml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_table(path, KEYS)


@pytest.mark.parametrize(
    "content",
    [
        TEXT,
        codecs.BOM_UTF8 + TEXT.encode(),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n\r\n"),
        TEXT.replace("\n", "\r") + "\x1a",
        TEXT.replace("beta", "BETA").replace("time_limit", "Time-Limit").replace("true", "TRUE"),
        TEXT.replace("[0.1, 0.25]", "[0,1; 0,25]").replace("1.5", "1,5"),
        TEXT.replace(" = ", "\u00a0=\u00a0"),
        "Runs for the paper, 2026\n\n" + TEXT,
        "version = 1\n" + TEXT,
        f"```toml\n{TEXT}```\n",
        "# заметка\n".encode("cp1251") + TEXT.encode("cp1252"),
    ],
)
def test_reads_the_same_however_it_was_saved(tmp_path, content):
    table = read(tmp_path, content)
    assert table.text("title") == "Café; 1,5"
    assert table.texts("beta") == ("0.1", "0.25")
    assert table.text("time_limit") == "1.5"
    assert table.boolean("certify") is True


def test_values(tmp_path):
    table = read(tmp_path, "beta = 0.100000000000000000001\ntime_limit = 1_000\nfunctions = '\\ln t'\n[[grid]]\nK = 2")
    assert table.text("beta") == "0.100000000000000000001"
    assert table.integer("time_limit") == 1000
    assert table.texts("functions") == ("\\ln t",)
    assert [grid.integer("k") for grid in table.tables("grid")] == [2]
    assert table.text("title") is None
    assert table.table("title").items == {}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("functoins = []", "did you mean 'functions'"),
        ("zzz = 1", "the keys here are version, title"),
        ("version = 2\nnew_key = 1", "has version 2"),
        ("version = 0", "no version 0"),
        ('title = "a"\nfunctions = [“t”]', "line 2: it has curly quotes"),
        ("beta = 1/8", "needs quotes"),
        ("functions = t^2", "needs quotes"),
        ("beta = [0,25, 0,5]", "decimal commas"),
        ("beta = [0,25]", "decimal commas"),
        ("time_limit = 1,000", "1,000 is ambiguous"),
        ('functions = "\\frac{1}{t}"', "single quotes"),
        ('functions = "t + \\tan t"', "single quotes"),
        ('functions = "\\sqrt{t}"', "single quotes"),
        ('functions = ["a"; "b"]', "separated by commas"),
        ('functions = ["t"', "missing"),
        ('title = "a\nbeta = 1', "line 1: a quote"),
        ("beta: 1\ntitle = 'a'", "not 'key: value'"),
        ("certify false\ntitle = 'a'", "key = value"),
        ("β = 1", "Latin letters"),
        ("beta =", "value is missing"),
        ("beta = 1\nbeta = 2", "given twice"),
        ("beta = " + "[" * 5000, "nested too deeply"),
        ("beta = " + "1" * 5000, "too long"),
        (b"PK\x03\x04\0\0\0\0", "not a plain text file"),
        (codecs.BOM_UTF8 + b"\xff", "not valid utf-8"),
        ('title = "заметка"'.encode("cp1251"), "line 1: .* save it as UTF-8"),
        ("#" * (MAX_BYTES + 1), "larger than"),
    ],
    ids=lambda value: repr(value[:30]),
)
def test_names_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(tmp_path, content)
    assert "plan.toml" in str(caught.value)


@pytest.mark.parametrize(
    ("content", "getter", "cause"),
    [
        ("beta = 1\nBeta = 2", "text", "the same key"),
        ("beta = [1]", "text", "not a list"),
        ("beta = 2026-01-01", "texts", "not a date"),
        ("beta = true", "integer", "not true or false"),
        ("beta = 1.5", "integer", "whole number"),
        ("beta = 1", "boolean", "true or false"),
        ("beta = 1", "table", "must be a table"),
        ("beta = 1", "tables", "list of tables"),
    ],
)
def test_wrong_kind_of_value(tmp_path, content, getter, cause):
    with pytest.raises(InputError, match=cause):
        getattr(read(tmp_path, content), getter)("beta")


def test_missing_file_and_folder(tmp_path):
    read(tmp_path, TEXT)
    with pytest.raises(InputError, match="did you mean 'plan.toml'"):
        read_table(tmp_path / "plna.toml", KEYS)
    with pytest.raises(InputError, match="cannot read"):
        read_table(tmp_path, KEYS)
