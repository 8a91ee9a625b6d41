"""The python-mip model layer, on CBC."""
