"""Balances assembly lines whose task times vary."""
