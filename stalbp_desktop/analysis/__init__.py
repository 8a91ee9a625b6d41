"""Studies that take many solves or many cycles, and the words and tables that report them."""
