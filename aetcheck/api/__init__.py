"""The Python twin of each command, with its result class."""
