"""`taktline rebalance`."""


def rebalance() -> None:
    """Show the trade between moved tasks and operators."""
