"""Exact real expressions: construction, derivatives and factorisation."""
