"""A replayed proof, written out for a referee. Nothing here is trusted, and no verdict depends on it."""
