"""Why the store refuses a read or a write."""


class NotFoundError(Exception):
    """No such record; the message says which."""

    @classmethod
    def of(cls, noun: str, name: str) -> "NotFoundError":
        """The error for an id that nothing has."""
        return cls(f'there is no {noun} "{name[:200]}"')


class StaleRevisionError(Exception):
    """A write was based on another revision than the stored one."""

    def __init__(self, given: int, current: int, noun: str = "line") -> None:
        super().__init__(f"the {noun} is at revision {current}, not {given}: read it again and repeat the change")
        self.current = current


class ConflictError(Exception):
    """A write is sound in itself, but what is stored forbids it; the message says what."""


class ThrottledError(Exception):
    """Too many wrong passwords. The next may be tried after `seconds`."""

    def __init__(self, seconds: int) -> None:
        wait = f"{-(-seconds // 60)} minutes" if seconds > 60 else "a minute"
        super().__init__(f"too many wrong passwords; try again in {wait}")
        self.seconds = seconds
