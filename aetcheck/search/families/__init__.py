"""The search for a family: its parameter ranges are cut into boxes, and each box is proved or refuted as a whole.

Single members are decided only to guess the constants and the witnesses. They prove nothing about their neighbours.
"""
