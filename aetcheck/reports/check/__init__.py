"""The report of one check."""
