"""Rigorous numerics on Arb. Every function here rounds outwards, or raises `Unproved`."""
