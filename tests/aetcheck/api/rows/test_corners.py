from aetcheck.api.rows.corners import corner_constants


def test_a_corner_without_a_sharp_constant_suggests_nothing():
    family = {"ranges": {"k": ["1", "2"]}, "rate": 0.01, "n": None, "cells": [{}]}
    one = {"lo": 1.0, "hi": 1.0, "exact": "1"}
    corner = {"verdict": "certified", "rate": 0.1, "c_sharp": one, "r_sharp": one}
    assert corner_constants(family, lambda _: corner) == {"c": "1", "r": "1"}
    assert corner_constants(family, lambda _: corner | {"c_sharp": None}) == {}
