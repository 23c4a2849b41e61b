"""The tests are those of the class `extended`, which tell the two forms of (E3) apart."""

from aetcheck.numeric.crosscheck.classes.extended import at_point, parameters, witness

__all__ = ["at_point", "parameters", "witness"]
