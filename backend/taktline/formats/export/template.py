"""The workbook to start from: a small line, filled in."""

from taktline.formats.export.line_workbook import line_workbook
from taktline.model import Line, parse
from taktline.model.line import FORMAT

_EXAMPLE = {
    "format": FORMAT,
    "name": "Office chair",
    "takt": 60,
    "variants": [{"id": "basic", "demand": 300}, {"id": "comfort", "demand": 120, "options": ["armrests"]}],
    "tasks": [
        {"id": "10", "name": "Press castors into base", "time": 24},
        {"id": "20", "name": "Insert gas spring", "time": 9, "after": ["10"]},
        {"id": "30", "name": "Screw mechanism to seat", "time": 38},
        {"id": "40", "name": "Fit backrest", "time": {"basic": 27, "comfort": 35}, "after": ["30"]},
        {"id": "50", "name": "Fit armrests", "time": 32, "after": ["30"], "when": "armrests"},
        {"id": "60", "name": "Set seat on base", "time": 12, "after": ["20", "40", "50"]},
        {"id": "70", "name": "Test tilt and height", "time": 20, "after": ["60"]},
        {"id": "80", "name": "Bag and label", "time": 26, "after": ["70"]},
    ],
    "rules": [{"type": "together", "tasks": ["60", "70"]}],
}


def template_workbook() -> bytes:
    """The bytes of an xlsx file."""
    return line_workbook(parse(Line, _EXAMPLE))
