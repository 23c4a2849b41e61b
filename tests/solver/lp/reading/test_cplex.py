from math import inf

import pytest

from aetsolver import ProblemError

LP = """\
Maximize
 z: 5 x + 2 y
Subject To
 a: x + 3 y <= 6
End
"""
ROW = "a: x + 3 y <= 6"


def content(problem):
    return problem.maximise, problem.c.tolist(), problem.A.toarray().tolist(), problem.row_upper.tolist()


@pytest.mark.parametrize(
    "text",
    [
        "max 5x+2y st x+3y<=6 end",
        "MAXIMISE: 5 * x + 2 * y\nsuch  that:\n 1: x - -3y =< 6.\nEND",
        "max\nz:\n+5 x\n+2\ny\ns.t.\nmy-row:\n+1 x\n+3 y\n<=\n6\nend\n\\ a remark",
        "\\* title *\\\n/* two\nlines */ max 2 x + 2 y + 3 x \\ ROWS\nst\n x + y + 2 y + 1 < 7\nbin\ngen\nsemi\nend",
        LP.replace("Subject To", "Subject To\nLazy Constraints"),
        LP.replace("End", "Semi-Continuous\nSOS\nEnd"),
    ],
)
def test_dialects(text, read):
    assert content(read(text)) == (True, [5, 2], [[1, 3]], [6])


@pytest.mark.parametrize(
    "name",
    ["x[1]", "x[a,-1][b]", "x(1,a-b)", "x.y#2", "e1", "inflow", "nancy", "größe", "~r_1"]
    + ["end", "st", "bin", "gen", "max", "bounds", "free", "sos", "subject", "rows"],
)
def test_names(name, read):
    text = f"max\n z: 5 {name} + 2 y\nst\n {name}: {name} + 3 y <= 6\n {name} - y <= 1\nbounds\n {name} free\n"
    problem = read(f"{text} {name} <= 4\ngeneral\n {name}\nend", relax=True)
    assert content(problem) == (True, [5, 2], [[1, 3], [1, -1]], [6, 1])
    assert (problem.column_names, problem.row_names[0]) == ((name, "y"), name)
    assert (problem.lower[0], problem.upper[0]) == (-inf, 4)


@pytest.mark.parametrize(
    ("row", "entries", "sides"),
    [
        ("3 <= x + y <= 8", [1, 1], (3, 8)),
        ("8 >= - x + 2 >= -3", [-1, 0], (-5, 6)),
        ("-inf <= 2 x\n <= 8", [2, 0], (-inf, 8)),
        ("1e-13 x = 1", [1e-13, 0], (1, 1)),
        ("x >= -1e30", [1, 0], (-inf, inf)),
        (">= 2", [0, 0], (2, inf)),
        ("0 >= -2", [0, 0], (-2, inf)),
    ],
)
def test_rows(row, entries, sides, read):
    problem = read(LP.replace(ROW, f"a: {row}\n - y <= 1"))
    assert (problem.A.toarray().tolist(), problem.row_lower[0], problem.row_upper[0]) == ([entries, [0, -1]], *sides)


@pytest.mark.parametrize(
    ("objective", "c", "offset"), [("", [0, 0], 0), ("z:", [0, 0], 0), ("z: 7", [0, 0], 7), ("3 - x + 4", [-1, 0], 7)]
)
def test_objectives(objective, c, offset, read):
    problem = read(LP.replace("z: 5 x + 2 y", objective))
    assert (problem.c.tolist(), problem.offset) == (c, offset)


@pytest.mark.parametrize(
    ("lines", "bounds"),
    [
        ("-Infinity <= x <= +INF", (-inf, inf)),
        ("4 >= x >= -2", (-2, 4)),
        ("-2 <= x\n 1 <= y", (-2, inf)),
        ("x = 3", (3, 3)),
        ("x <= -1", (0, -1)),
        ("x <= 5\nBinary\n x", (0, 1)),
        ("x = 1\nBinary\n x", (1, 1)),
    ],
)
def test_bounds(lines, bounds, read):
    problem = read(LP.replace("End", f"Bounds\n {lines}\nEnd"), relax=True)
    assert (problem.lower[0], problem.upper[0]) == bounds


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("End", "End\nBounds\n x <= 1", "line 6: .*after End"),
        ("End", "End x <= 1", "line 5: .*after End"),
        ("End", "SOS\n s: S1:: x:1 y:2\nEnd", "line 6: .*special ordered"),
        ("End", "Semi-Continuous\n x\nEnd", "line 6: .*semi-continuous"),
        ("End", "General Constraints\n g: x = MAX ( y , 1 )\nEnd", "line 6: .*general constraints"),
        ("End", "Minimize\n y\nEnd", "line 6: .*several objectives"),
        ("Maximize", "Maximize multi-objectives", "line 1: .*several objectives"),
        ("End", "Bonds\n x <= 1\nEnd", "line 6: .*after line 5"),
        ("End", "Bounds:\n x >= -1\nEnd", "line 5: .*header or"),
        ("End", "General\n x\nBinarys\n y\nEnd", "line 7: .*neither"),
        ("End", "Bounds\n 1 <= x >= 2\nEnd", "line 6: a double bound"),
        ("End", "Bounds\n 2 x <= 2\nEnd", "line 6"),
        ("2 y", "2\n gen", "line 4: .*must follow the objective"),
        ("Maximize", "A title\nMaximize", "line 1: expected Minimize"),
        (ROW, "a: x = 1 -> y <= 2", "line 4: .*indicator"),
        (ROW, "a: x * y <= 2", "line 4: .*quadratic"),
        (ROW, f"//{ROW}", "line 4: .*a comment starts"),
        (ROW, "a: x^2 <= 2", "line 4: .*quadratic"),
        (ROW, "a: x <= 2 y\n - x <= 3", "line 4: .*single number"),
        (ROW, "a: x <= 2 + 1\n y <= 3", "line 4: .*single number"),
        (ROW, "a: 1 <= x >= 0", "line 4: a row must"),
        (ROW, "a: 2 (x + y) <= 6", "line 4: .*parentheses"),
        (ROW, "a: 1/2x <= 6", "line 4"),
        (ROW, "a: 2,5x <= 6", "line 4: .*decimal mark"),
        (ROW, "a: 1e-400 x <= 6", "line 4: .*too small"),
        (ROW, "a: inf x <= 6", "line 4: .*too large"),
        (ROW, "\\* a remark *\\ x <= 6", "line 4: .*comment"),
        (LP, "/* model */\nmax: 3x + 2y;\nc1: x + y <= 4;\nint x;", "line 2: .*lp_solve"),
    ],
)
def test_nothing_is_passed_over(old, new, cause, read):
    with pytest.raises(ProblemError, match=cause):
        read(LP.replace(old, new), relax=True)
