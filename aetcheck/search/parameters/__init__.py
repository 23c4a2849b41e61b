"""Choosing beta and tau. The choice is made in floating point, and proved afterwards."""
