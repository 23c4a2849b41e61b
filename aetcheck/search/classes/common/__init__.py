"""What the searches of several function classes share."""
