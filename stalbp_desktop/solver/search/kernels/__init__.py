"""The inner loops, compiled by numba. They allocate nothing: callers pass all arrays in."""
