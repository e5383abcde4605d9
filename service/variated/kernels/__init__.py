"""Portable maths and table look-ups: the compiled code that gives the same bits on every CPU."""
