"""The conditions of each function class once more, in mpmath. Its module has the class's name, and defines:

`at_point(t, member)`, `parameters(member)` and `witness(condition, witness, member)`. Each returns a complaint if what
the result states is seen to be false, and otherwise None.
"""
