"""The tables, figures and data files of an experiment."""
