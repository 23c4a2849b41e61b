import bz2
import gzip
import lzma
import random

import numpy as np
import pytest

from aetsolver import ProblemError, read_lp

MPS = """\
NAME          PLANT
OBJSENSE
    MAX
ROWS
 N  GAIN
 L  HOURS
 G  DEMAND
 E  MIX
COLUMNS
    CHAIR     GAIN               3.0   HOURS              1.0
    CHAIR     DEMAND             1.0
    TABLE     GAIN               5.0   HOURS              2.5
    TABLE     MIX                1.0
    STOCK     MIX               -1.0
RHS
    RHS       GAIN             -10.0   HOURS             14.0
    RHS       DEMAND             1.0
RANGES
    RNG       DEMAND             3.0
BOUNDS
 UP BND       TABLE              6.0
 FR BND       STOCK
ENDATA
"""
LP = """\
\\ The same plant
Maximize
 GAIN: 3 CHAIR + 5 TABLE + 0 STOCK + 10
Subject To
 HOURS: CHAIR + 2.5 TABLE <= 14
 DEMAND: CHAIR >= 1
 MIX: TABLE - STOCK = 0
Bounds
 TABLE <= 6
 STOCK free
End
"""
SAVED = {
    "plain": lambda text: text.encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace("  ", "\t").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "unicode minus": lambda text: text.replace("-", "\u2212").encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


def assert_plant(problem, most_chairs=4):
    assert (problem.c.tolist(), problem.offset, problem.maximise) == ([3, 5, 0], 10, True)
    assert problem.A.toarray().tolist() == [[1, 2.5, 0], [1, 0, 0], [0, 1, -1]]
    assert (problem.row_lower.tolist(), problem.row_upper.tolist()) == ([-np.inf, 1, 0], [14, most_chairs, 0])
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([0, 0, -np.inf], [np.inf, 6, np.inf])


@pytest.mark.parametrize("name", ["plant.txt", "PLANT"])
@pytest.mark.parametrize("form", SAVED)
def test_every_way_of_saving_reads_the_same(form, name, read):
    for text, most_chairs in ((MPS, 4), (LP, np.inf)):
        problem = read(SAVED[form](text), name)
        assert_plant(problem, most_chairs)
        assert (problem.column_names, problem.row_names) == (("CHAIR", "TABLE", "STOCK"), ("HOURS", "DEMAND", "MIX"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE"),
        ("ROWS\n", "OBJNAME\n GAIN\nROWS\n N  OTHER\n"),
        ("COLUMNS\n", "COLUMNS\n* a comment\n\n"),
        ("    RHS       ", "              "),
        ("  2.5", "25D-1"),
        ("RANGES", "    RHS2      HOURS             99.0\nRANGES"),
        ("CHAIR", "a_name_longer_than_eight[1,2]"),
    ],
)
def test_mps_dialects(old, new, read):
    assert_plant(read(MPS.replace(old, new)))


def test_fixed_format_names_may_hold_spaces(read):
    problem = read(MPS.replace("CHAIR", "A B C").replace("HOURS", "HR  1"))
    assert_plant(problem)
    assert (problem.column_names[0], problem.row_names[0]) == ("A B C", "HR  1")


@pytest.mark.parametrize(
    ("text", "old", "new", "cause"),
    [
        (MPS, "2.5", "nan", "line 12: the data holds NaN"),
        (MPS, "2.5", "2,5", "line 12: .*decimal mark"),
        (MPS, "2.5", "2.5x", "not a number"),
        (MPS, "2.5", "1e400", "1e400"),
        (MPS, "HOURS              2.5", "HOURS", "line 12: .*missing"),
        (MPS, "TABLE     MIX", "TABLE     MIZ", "line 13: there is no row named MIZ"),
        (MPS, "BND       STOCK", "BND       STICK", "no column named STICK"),
        (MPS, " E  MIX", " E  HOURS", "already a row"),
        (MPS, "RANGES", "RANGSE", "line 18"),
        (MPS, "ENDATA", "QUADOBJ\n CHAIR CHAIR 2\nENDATA", "quadratic"),
        (MPS, "ENDATA", "SOS\n S1 SOS s 1\nENDATA", "special ordered"),
        (MPS, " UP BND", " SC BND", "semi-continuous"),
        (LP, "+ 10", "+ [ 2 CHAIR^2 ] / 2", "quadratic"),
        (LP, "2.5 TABLE", "[ TABLE^2 ]", "(?i)quadratic"),
        (LP, "2.5", "nan", "NaN"),
        (LP, "<= 14", "<= nan", "NaN"),
        (LP, "<= 14", "<=", "line"),
    ],
)
def test_a_garbled_or_nonlinear_file_is_refused_with_its_cause(text, old, new, cause, read):
    with pytest.raises(ProblemError, match=cause):
        read(text.replace(old, new), "plant")


@pytest.mark.parametrize(("text", "name"), [(MPS, "plant.mps"), (LP, "plant.lp")], ids=["mps", "lp"])
def test_a_file_that_is_cut_anywhere_is_refused(text, name, read):
    for length in range(len(text) - 1):
        with pytest.raises(ProblemError, match="cut off" if length > 40 else name):
            read(text[:length], name)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (gzip.compress(MPS.encode())[:-30], "cut off"),
        (gzip.compress(MPS.encode())[:-8] + bytes(8), "damaged"),
        (MPS.encode("utf-16")[:-1], "cut off"),
        (bytes(range(256)), "not a text file"),
        (b"<html>Not found</html>", "neither an MPS"),
    ],
    ids=range(6),
)
def test_damaged_bytes(content, cause, read):
    with pytest.raises(ProblemError, match=cause):
        read(content, "plant")


def test_random_damage_raises_nothing_but_problem_errors(read):
    generator, refused = random.Random(0), 0
    for text in (MPS, LP) * 100:
        data = bytearray(text.encode())
        data[generator.randrange(len(data))] = generator.randrange(256)
        try:
            read(bytes(data), "plant")
        except ProblemError:
            refused += 1
    assert refused > 100


@pytest.mark.parametrize(
    ("text", "most_chairs"),
    [(MPS.replace(" UP BND", " UI BND"), 4), (LP.replace("End", "General\n TABLE\nEnd"), np.inf)],
    ids=["mps", "lp"],
)
def test_integers_need_relax(text, most_chairs, read):
    with pytest.raises(ProblemError, match=r"integer variables \(1 of 3\).*--relax"):
        read(text, "plant")
    assert_plant(read(text, "plant", relax=True), most_chairs)


def test_an_empty_model(read):
    assert read("NAME\nROWS\n N cost\nCOLUMNS\nRHS\nENDATA\n").A.shape == (0, 0)


def test_a_missing_file(tmp_path):
    with pytest.raises(ProblemError, match="No such file"):
        read_lp(tmp_path / "absent.mps")
