"""What several function classes share."""
