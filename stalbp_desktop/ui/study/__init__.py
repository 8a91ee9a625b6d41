"""The screens of the decision study: comparison, curves and simulation."""
