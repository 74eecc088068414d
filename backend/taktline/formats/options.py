"""The corrections that a user can make to an import, and the questions that ask for them."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from taktline.model import Fault, InputError, parse
from taktline.model.faults import listed
from taktline.model.fields import Document, Text
from taktline.model.line import TimeUnit

Role = Literal[
    "id",
    "name",
    "time",
    "after",
    "before",
    "station",
    "operator",
    "when",
    "machine_time",
    "side",
    "zone",
    "stations",
    "requires",
    "skill",
    "equipment",
    "load",
    "value",
    "time_sd",
    "reject_rate",
    "frequency",
    "added_time",
    "unit",
    "variant",
    "applies",
    "ignore",
]
RowNumber = Annotated[int, Field(ge=1)]


class ImportOptions(Document):
    """Corrections to what a reader would guess. Every one may be left out."""

    name: Text | None = Field(None, description="The line's name, instead of the file's.")
    sheets: list[Text] = Field([], description="The sheet with the tasks, or several: one for each variant.")
    header_row: Annotated[int, Field(ge=0)] | None = Field(None, description="From 1; 0 for a table with no header.")
    columns: dict[Text, Role] = Field(
        {},
        description='What columns hold, by letter or header. "after" is predecessors and "before" successors; '
        '"station" is where a task is done today and "stations" where it may be. Several "time" columns are variants. '
        "A role that is given to a column here is not guessed for any other.",
    )
    unit: TimeUnit | None = Field(None, description="The unit of times that are plain numbers, and of the line.")
    order: Literal["binding", "free"] | None = Field(
        None, description="With no predecessors in the file: each task follows the one above it, or none does."
    )
    decimal: Literal["point", "comma"] | None = Field(None, description="The decimal mark in numbers written as text.")
    clock: Literal["min:s", "h:min"] | None = Field(None, description="What a time such as 1:30 means.")
    encoding: Text | None = Field(None, description="The encoding of a text file, such as cp1250.")
    separator: Text | None = Field(None, description='The character between the cells of a text file, or "tab".')
    skip_rows: list[RowNumber] = Field([], description="Rows of the task sheet to leave out.")
    cells: dict[Text, Text] = Field(
        {}, description='Text to read in place of a cell\'s, by address: "C7" in the task sheet, or "Demand!B2".'
    )


_REPEATABLE = ("sheets", "columns", "cells", "skip_rows")


def flag_of(option: str) -> str:
    """An option as the command line names it."""
    return "--" + (option[:-1] if option in _REPEATABLE else option).replace("_", "-")


def options_from(words: Mapping[str, Sequence[str]], base: Mapping[str, Any] | None = None) -> ImportOptions:
    """Options from flags or form fields, by name, on top of `base`. Columns and cells are written as KEY=VALUE."""
    fields, faults = dict(base or {}), []
    for name, values in words.items():
        option = next((option for option in _REPEATABLE if name in (option, option[:-1])), name)
        if option in ("columns", "cells"):
            pairs = [value.rpartition("=") if option == "columns" else value.partition("=") for value in values]
            fields[option] = {key: entry for key, _, entry in pairs if key}
            form = "C=time" if option == "columns" else "C7=12"
            faults += [Fault(option, f'must be like {form}, not "{value}"') for value in values if "=" not in value[1:]]
        else:
            fields[option] = list(values) if option in _REPEATABLE else values[-1]
    try:
        options = parse(ImportOptions, fields)
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(faults)
    return options


class Choice(BaseModel):
    """An answer. Its value replaces the option's; in `columns` and `cells` it is merged in by key."""

    label: str
    value: str | list[str] | list[int] | dict[str, str]


class Question(BaseModel):
    """Two readings would give different lines. Setting `option` to the value of a choice settles it."""

    option: Literal["sheets", "columns", "unit", "order", "decimal", "clock", "cells", "skip_rows"]
    place: str = ""
    text: str
    choices: list[Choice]

    def fault(self) -> Fault:
        """The question for someone who answers with a flag or an option."""
        answers = listed((f"{self._flags(choice)} ({choice.label})" for choice in self.choices), "or", most=12)
        return Fault(self.place, f"{self.text} Answer with {answers}", ("options", self.option))

    def _flags(self, choice: Choice) -> str:
        value = choice.value
        if isinstance(value, dict):
            value = [f"{key}={entry}" for key, entry in value.items()]
        flag = flag_of(self.option)
        return " ".join(
            f"{flag} {shlex.quote(str(entry))}" for entry in (value if isinstance(value, list) else [value])
        )


class QuestionError(InputError):
    """The file can be read in more than one way. `faults` has the questions in words, then any other faults."""

    def __init__(self, questions: Iterable[Question], faults: Iterable[Fault] = ()) -> None:
        self.questions = list(questions)
        super().__init__([*(question.fault() for question in self.questions), *faults])
