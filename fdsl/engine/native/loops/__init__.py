"""Loops over flat arrays, in the part of Python that numba compiles.

They allocate nothing and never raise. Their annotations give the machine types: see
`loop_compiler`. A constant that they use belongs in this folder, whose files key the cache.
"""
