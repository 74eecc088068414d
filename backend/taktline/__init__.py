"""Taktline balances assembly lines."""
