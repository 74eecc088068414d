"""`taktline sweep`."""


def sweep() -> None:
    """Find the shortest takt for each head count in a range of takts."""
