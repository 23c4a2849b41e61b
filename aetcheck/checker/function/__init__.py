"""From a formula as typed to its smooth pieces and their p."""
