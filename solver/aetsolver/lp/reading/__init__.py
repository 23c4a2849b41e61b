"""Strict readers of MPS and LP files: what could change the problem is read, or refused with its line."""
