"""Certificate files: reading them, and comparing what they state with what their proof establishes."""
