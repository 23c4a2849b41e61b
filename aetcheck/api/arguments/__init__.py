"""What users type or pass, turned into a checked question."""
