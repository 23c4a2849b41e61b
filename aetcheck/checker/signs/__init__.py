"""The rules by which the sign of an expression on a region is established. Nothing here searches."""
