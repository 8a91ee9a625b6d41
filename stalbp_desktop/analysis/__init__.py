"""Studies that take many solves or many cycles, and the words and tables that report them."""

from .study import KeptBalance, Study

__all__ = ["KeptBalance", "Study"]
