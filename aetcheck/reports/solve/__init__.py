"""The reports of one solver run."""
