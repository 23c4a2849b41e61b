"""The steps of `solve`, which experiments share: the problem, the direction and the run."""
