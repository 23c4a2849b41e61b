"""The SymPy engine. It proposes formulas, and no verdict rests on it."""
