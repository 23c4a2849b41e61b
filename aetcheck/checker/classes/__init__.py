"""The function classes. Each is one module here, which has its name and defines `Conditions`."""

from importlib import import_module
from pkgutil import iter_modules

from aetcheck.checker.classes.common.base import FunctionClass
from aetcheck.checker.function.source import Question
from aetcheck.checker.signs.oracle import Oracle

MODULES = {module.name.replace("_", "-"): module.name for module in iter_modules(__path__) if not module.ispkg}
"""For the name of each class, that of its modules: here, in the search and in the cross-check."""


def named(name: str) -> type[FunctionClass]:
    return import_module(f"{__name__}.{MODULES[name]}").Conditions


def conditions_of(question: Question, oracle: Oracle) -> FunctionClass:
    return named(question.function_class)(question, oracle)
