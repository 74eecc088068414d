"""Faults in a user's input: each has a place and a cause, and they are raised all at once."""

from collections.abc import Iterable
from dataclasses import dataclass

DocumentPath = tuple[str | int, ...]


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong. `place` is for people; `path` leads into the document, for programs."""

    place: str
    message: str
    path: DocumentPath = ()

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(Exception):
    """The input cannot be used; `faults` says where and why.

    Not a ValueError, so that it passes through pydantic's validators with its faults intact.
    """

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(str(fault) for fault in self.faults)

    @classmethod
    def at(cls, place: str, message: str) -> "InputError":
        """An error with one fault."""
        return cls([Fault(place, message)])

    @classmethod
    def of_field(cls, field: str, message: str) -> "InputError":
        """An error with one fault, in a field at the top of a document."""
        return cls([Fault(field, message, (field,))])


def listed(words: Iterable[object], joint: str = "and", most: int = 8) -> str:
    """Words as a sentence lists them: "a, b and c", cut short after `most`."""
    texts = [str(word) for word in words]
    if len(texts) > most:
        texts = [*texts[: most - 1], f"{len(texts) - most + 1} more"]
    return f" {joint} ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))
