"""Telling what kind a file is, and handing it to its reader."""

import os
import re
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from taktline.formats.alb import read_alb, read_in2
from taktline.formats.encoding import decode
from taktline.formats.json_text import load_json
from taktline.formats.limits import MAX_FILE_BYTES, MEGABYTE
from taktline.formats.options import ImportOptions
from taktline.formats.reading import Reading
from taktline.model import Balance, InputError, Line, parse

FilePath = str | os.PathLike[str]


def read(path: FilePath, options: ImportOptions | None = None) -> Line:
    """Read a line from a file of any known kind. Raises `InputError` with every fault."""
    return read_path(path, options).line


def read_path(path: FilePath, options: ImportOptions | None = None) -> Reading:
    """Like `read`, with what was assumed and left out."""
    return read_file(Path(path).name, _contents(path), options)


def read_file(name: str, data: bytes, options: ImportOptions | None = None) -> Reading:
    """Read a line from the bytes of a file. The contents decide its kind; the name helps, and names the line."""
    options = options or ImportOptions()
    _check_size(data)
    text, _, assumptions = decode(data, options.encoding)
    path = PureWindowsPath(name)
    if path.suffix.lower() == ".json" or text.lstrip().startswith("{"):
        reading = Reading(parse(Line, load_json(text)))
    elif path.suffix.lower() == ".in2":
        reading = read_in2(path.stem, text)
    elif path.suffix.lower() == ".alb" or re.match(r"\s*<number of tasks>", text):
        reading = read_alb(path.stem, text)
    else:
        raise InputError.at("", "only line documents, .alb and IN2 files can be read")
    return replace(reading, assumptions=assumptions + reading.assumptions)


def read_balance(path: FilePath) -> Balance:
    """Read a balance document, or the balance in a result that `taktline solve --json` printed."""
    data = _contents(path)
    _check_size(data)
    document = load_json(decode(data).text)
    if isinstance(document, dict) and "balance" in document and "stations" not in document:
        if document["balance"] is None:
            raise InputError.at("balance", "this result holds no balance")
        document = document["balance"]
    return parse(Balance, document)


def _contents(path: FilePath) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError.at("", f'cannot read "{path}": {(error.strerror or "unknown cause").lower()}') from None


def _check_size(data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        raise InputError.at("", f"the file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB")
