"""Routes that answer with a file to save."""

import re
import unicodedata
from typing import Annotated, Any, Literal
from urllib.parse import quote

from fastapi import Query, Response

from taktline.api.bodies import resource
from taktline.api.judging import Case, PostedCase, RunCase
from taktline.api.service import Served
from taktline.formats.export import balance_csv, balance_workbook, line_workbook, template_workbook
from taktline.formats.json_text import dump_json

router = resource("files")

_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "json": "application/json",
}
_FILE: dict[str, Any] = {
    "response_class": Response,
    "responses": {200: {"description": "The file.", "content": {"*/*": {}}}},
}

BalanceFormat = Annotated[Literal["xlsx", "csv", "json"], Query(alias="format")]
Decimal = Annotated[Literal["point", "comma"], Query(description="For CSV; with a comma, semicolons part the cells.")]


def _download(data: bytes, title: str, ending: str) -> Response:
    """The title is a user's text: only letters, digits and a few signs of it reach the header."""
    name = " ".join(re.sub(r"[^\w ()+,.-]", " ", title).split())[:100].strip(" .-") or "line"
    in_ascii = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    fallback = re.sub(r"[^\w ()+,.-]", "", in_ascii).strip(" .-") or "line"
    disposition = f"attachment; filename=\"{fallback}.{ending}\"; filename*=UTF-8''{quote(name)}.{ending}"
    headers = {"Content-Disposition": disposition, "X-Content-Type-Options": "nosniff"}
    return Response(data, headers=headers, media_type=_TYPES[ending])


def _balance_file(case: Case, ending: str, decimal: str) -> Response:
    if ending == "xlsx":
        data = balance_workbook(case.judge, case.balance)
    elif ending == "csv":
        data = balance_csv(case.judge, case.balance, decimal_comma=decimal == "comma")
    else:
        data = dump_json(case.balance.model_dump(mode="json", exclude_defaults=True)).encode()
    return _download(data, f"{case.judge.line.name[:80]} balance", ending)


@router.get("/template", **_FILE)
def get_template() -> Response:
    """A workbook to fill in, with a small example."""
    return _download(template_workbook(), "Taktline template", "xlsx")


@router.get("/lines/{line_id}/export", **_FILE)
def export_line(
    service: Served, line_id: str, ending: Annotated[Literal["xlsx", "json"], Query(alias="format")] = "xlsx"
) -> Response:
    """The line as a file that imports as the same line."""
    line = service.lines.get(line_id).line
    return _download(
        line_workbook(line) if ending == "xlsx" else dump_json(line.document()).encode(), line.name, ending
    )


@router.get("/runs/{run_id}/export", **_FILE)
def export_run(case: RunCase, ending: BalanceFormat = "xlsx", decimal: Decimal = "point") -> Response:
    """A run's best balance: as a workbook with a chart, as flat CSV, or as a balance document."""
    return _balance_file(case, ending, decimal)


@router.post("/lines/{line_id}/balance/export", **_FILE)
def export_balance(case: PostedCase, ending: BalanceFormat = "xlsx", decimal: Decimal = "point") -> Response:
    """A posted balance on the line as it is now, in the same formats."""
    return _balance_file(case, ending, decimal)
