"""The task and zoning tables, and the list of problems under them."""
