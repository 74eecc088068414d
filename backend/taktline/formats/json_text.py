"""JSON text to data, refusing what a lenient parser would misread, and back."""

import json
from collections import Counter
from typing import Any

from taktline.formats.limits import MAX_JSON_DEPTH
from taktline.formats.reading import capped
from taktline.model import Fault, InputError

_TOO_DEEP = f"the document is nested more than {MAX_JSON_DEPTH} deep"


def load_json(text: str) -> Any:
    """Parse JSON. A key that is given twice is a fault, since the second value would silently win."""
    faults: list[Fault] = []

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        entries = dict(pairs)
        if len(entries) < len(pairs):
            place = f'the object with id "{entries["id"]}"' if isinstance(entries.get("id"), str | int) else ""
            counts = Counter(key for key, _ in pairs)
            faults.extend(Fault(place, f'duplicate key "{key}"') for key, count in counts.items() if count > 1)
        return entries

    try:
        data = json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise InputError.at(f"line {error.lineno}, column {error.colno}", _cause(error)) from None
    except RecursionError:
        raise InputError.at("", _TOO_DEEP) from None
    except ValueError:
        raise InputError.at("", "a number has thousands of digits") from None
    if faults:
        raise InputError(capped(faults))
    _check_depth(data)
    return data


def dump_json(document: dict[str, Any]) -> str:
    """A document as text for people and for diffs: a line for each field, task, rule or station."""

    def compact(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False)

    def field(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n    " + ",\n    ".join(map(compact, value)) + "\n  ]"
        return compact(value)

    return "{\n" + ",\n".join(f"  {compact(key)}: {field(value)}" for key, value in document.items()) + "\n}\n"


def _cause(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos :].strip()
    if error.msg == "Extra data":
        return "more text follows the end of the JSON document"
    if error.msg.startswith("Unterminated") or not any(mark in rest for mark in ",]}"):
        return "the file is cut short: the JSON document does not end"
    if rest[0] in "]}" and error.doc[: error.pos].rstrip().endswith(","):
        return f'not valid JSON: a comma stands before the closing "{rest[0]}"'
    return f"not valid JSON: {error.msg[0].lower()}{error.msg[1:].removesuffix(' at')}"


def _check_depth(data: Any) -> None:
    level = [[data]]
    for _ in range(MAX_JSON_DEPTH + 1):
        children = (child for node in level for child in (node.values() if isinstance(node, dict) else node))
        level = [child for child in children if type(child) in (dict, list)]
    if level:
        raise InputError.at("", _TOO_DEEP)
