"""The search is that of the class `extended`: it takes the rate from the class."""

from aetcheck.search.classes.extended import Search

__all__ = ["Search"]
