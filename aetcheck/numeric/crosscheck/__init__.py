"""A second opinion on each verdict, from mpmath. It shares only the parser with the prover."""
