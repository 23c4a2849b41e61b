"""What the scans of several function classes share."""
