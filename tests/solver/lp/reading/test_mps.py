from math import inf

import pytest

from aetsolver import ProblemError

MPS = """\
NAME T
ROWS
 N z
 L a
COLUMNS
 x z 5 a 1
 y z 2 a 3
RHS
 R a 6
ENDATA
"""


def ending(text):
    return MPS.replace("ENDATA", f"{text}\nENDATA")


@pytest.mark.parametrize("indent", ["", " "])
@pytest.mark.parametrize("name", ["name", "RHS", "rows", "BOUNDS", "OBJSENSE", "ENDATA", "SOS", "QUADOBJ", "MARKER"])
def test_names_may_be_those_of_sections(name, indent, read):
    for old in ("x", "a", "R"):
        problem = read(MPS.replace(f" {old}", f" {name}").replace("\n ", f"\n{indent}"))
        assert (problem.c.tolist(), problem.A.toarray().tolist(), problem.row_upper[0]) == ([5, 2], [[1, 3]], 6)


@pytest.mark.parametrize(
    ("old", "new", "maximise"),
    [
        ("NAME", "*SENSE:Maximize\nNAME", True),
        ("NAME", "*SENSE:Minimize\nNAME", False),
        ("NAME", "OBJSENSE\n MAX\nNAME", True),
        ("ROWS", "OBJSEN\n MAX\nROWS", True),
        ("ROWS", "objsense\nmaximise\nROWS", True),
        ("ENDATA", "OBJSENSE MAX\nENDATA", True),
        ("NAME T", "NAME\n T", False),
        ("ENDATA", "ENDATA\n\n* a remark", False),
    ],
)
def test_the_sense(old, new, maximise, read):
    assert read(MPS.replace(old, new)).maximise is maximise


@pytest.mark.parametrize(
    ("kind", "width", "sides"),
    [("L", 2, (4, 6)), ("L", -2, (4, 6)), ("G", -2, (6, 8)), ("E", 2, (6, 8)), ("E", -2, (4, 6)), ("G", 0, (6, 6))],
)
def test_ranges(kind, width, sides, read):
    problem = read(ending(f"RANGES\n G a {width}").replace(" L a", f" {kind} a"))
    assert (problem.row_lower[0], problem.row_upper[0]) == sides


@pytest.mark.parametrize(
    ("lines", "bounds"),
    [
        ("UP B x -1\n MI B x", (-inf, -1)),
        ("LO B x 0\n UP B x -1", (0, -1)),
        ("UP B x 0", (0, 0)),
        ("FR B x\n UP B x 3 $ a remark", (-inf, 3)),
        ("LO x -1e30\n UP x Inf", (-inf, inf)),
        ("BV B x 1", (0, 1)),
        ("LI B x 2", (2, inf)),
        ("UP B x 3\n UP OTHER x 9\n LO OTHER x 1", (0, 3)),
        ("UP B1 x 3\n LO B2 x 1", (1, 3)),
    ],
)
def test_bounds(lines, bounds, read):
    problem = read(ending(f"BOUNDS\n {lines}"), relax=True)
    assert (problem.lower[0], problem.upper[0]) == bounds


def test_a_bound_may_bring_in_an_empty_column(read):
    problem = read(ending("BOUNDS\n UP B w 3"))
    assert (problem.column_names, problem.upper[2], problem.A.toarray().tolist()) == (("x", "y", "w"), 3, [[1, 3, 0]])


@pytest.mark.parametrize("marker", ["'MARKER' 'INTORG'", "'MARKER' INTORG", "MARKER INTORG", '"marker" "intorg"'])
def test_integer_markers(marker, read):
    text = MPS.replace(" x z", f" M {marker}\n x z").replace(" y z", " M 'MARKER' INTEND\n y z")
    with pytest.raises(ProblemError, match=r"integer variables \(1 of 2\)"):
        read(text)
    assert read(text, relax=True).upper.tolist() == [1, inf]


def test_small_entries_scattered_columns_and_lazy_rows_are_kept(read):
    problem = read(MPS.replace("COLUMNS", "LAZYCONS\n G b\nCOLUMNS").replace("RHS", " x b 1e-200\nRHS"))
    assert problem.A.toarray().tolist() == [[1, 3], [1e-200, 0]]


def test_further_free_rows_change_nothing(read):
    problem = read(ending(" R f 9 z 4").replace(" L a", " N f\n L a").replace("RHS", " x f 1e30\nRHS"))
    assert (problem.c.tolist(), problem.offset, problem.row_names) == ([5, 2], -4, ("a",))


def test_fixed_cards_may_be_numbered_and_continue_a_column(read):
    cards = ["    x 1       z                  5.0".ljust(72) + "00000010", "              a                  1.0"]
    problem = read(MPS.replace(" x z 5 a 1", "\n".join(cards)))
    assert (problem.column_names, problem.A.toarray().tolist()) == (("x 1", "y"), [[1, 3]])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (" x z", " S1 'MARKER' 'SOSORG'\n x z", "line 6: .*special ordered"),
        (" x z", " S1 set 'MARKER' 'SOSORG'\n x z", "line 6: .*special ordered"),
        (" x z", " M 'MARKER' 'OTHER'\n x z", "line 6: a marker must"),
        ("ENDATA", "ENDATA\nNAME T\nQUADOBJ\n x x 2\nENDATA", "line 12: .*quadratic"),
        ("ENDATA", "ENDATA\nBOUNDS\n UP B x 1", "line 11: .*after ENDATA"),
        ("ENDATA", "ENDATA\n UP B x 1", "line 11: .*after ENDATA"),
        ("ENDATA", "QCMATRIX a\n x x 1\nENDATA", "line 10: .*quadratic"),
        ("ENDATA", "CSECTION k 0 QUAD\n x\nENDATA", "line 10: .*cones"),
        ("ENDATA", "INDICATORS\n IF a x 1\nENDATA", "line 10: .*indicator"),
        ("ROWS", "SENSE\n MAX\nROWS", "line 2: .*not a known section"),
        ("NAME T", "NAME\n MAX", "line 2: .*not a known section"),
        ("ROWS", "OBJSENSE\nROWS", "line 3: OBJSENSE has no value"),
        ("ROWS", "OBJSENSE\n MAX\n MIN\nROWS", "line 4"),
        ("ROWS", "*SENSE:Maximize\nOBJSENSE MIN\nROWS", "line 3: .*contradicts"),
        ("ROWS", "OBJNAME a\nROWS", "line 2: .*not a row of type N"),
        (" N z", " N z 2 1 0 0", "line 3"),
        ("RHS", " x a 4\nRHS", "line 8: the row a already has a value"),
        (" y z", "RHS a\n y z", "line 7: .*missing"),
        ("R a 6", "R a 6 a 7", "line 9: the row a already has a value"),
        ("a 3", "a 1e-400", "line 7: .*too small"),
        ("a 3", "a 1e15", "line 7: .*too large"),
        ("z 2", "z 1e30", "line 7: .*too large"),
        ("a 3", "a 1_0", "line 7: .*not a number"),
        ("ENDATA", "BOUNDS\n UP B x -1\nENDATA", "line 11: a negative upper bound"),
        ("ENDATA", "BOUNDS\n UP B x 1\n UP B x 2\nENDATA", "line 12: .*another UP bound"),
        ("ENDATA", "BOUNDS\n UP B 3\nENDATA", "line 11: .*missing"),
        ("ENDATA", "BOUNDS\n UP B X 3\nENDATA", "line 11: .*write x if"),
        ("ENDATA", "BOUNDS\n FR B x y\nENDATA", "line 11"),
    ],
)
def test_nothing_is_passed_over(old, new, cause, read):
    with pytest.raises(ProblemError, match=cause):
        read(MPS.replace(old, new), relax=True)


def test_lines_are_counted_through_a_long_file(read):
    columns = "".join(f" c{j} a 1\n" for j in range(20_000))
    with pytest.raises(ProblemError, match="line 20007: .*'y z 2 b 3'"):
        read(MPS.replace(" y z 2 a", f"{columns} y z 2 b"))
