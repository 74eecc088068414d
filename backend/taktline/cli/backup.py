"""`taktline backup` and `taktline restore`."""


def backup() -> None:
    """Write all data to one file."""


def restore() -> None:
    """Fill an empty database from a backup."""
