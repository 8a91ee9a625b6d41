"""Measures the product. Run `python -m benchmarks --help` from the checkout."""
