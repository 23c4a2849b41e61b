"""The search for the constants of each function class. Its module has the class's name, and defines `Search`."""

from importlib import import_module

from aetcheck.checker.classes import MODULES
from aetcheck.search.single import SingleSearch


def search_for(function_class: str) -> type[SingleSearch]:
    return import_module(f"{__name__}.{MODULES[function_class]}").Search
