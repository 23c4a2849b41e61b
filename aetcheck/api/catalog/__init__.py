"""The catalog of known functions, and users' files in the same format."""

from aetcheck.api.catalog.function_file import FunctionFile, load
from aetcheck.api.catalog.index import entries, lookup

__all__ = ["FunctionFile", "entries", "load", "lookup"]
