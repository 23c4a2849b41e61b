from fractions import Fraction

import sympy

from aetcheck.api.matrix import matrix


def test_names_and_sympy_matrices():
    assert matrix("csizmadia:4").handicap_lower_bound == Fraction(3, 4)
    report = matrix(sympy.Matrix([[sympy.Rational(1, 9), sympy.Rational(1, 3)], [sympy.Rational(1, 3), 1]]))
    assert (report.monotone, report.p_matrix) == (True, False)
