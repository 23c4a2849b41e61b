"""Computing the rows of a table."""
