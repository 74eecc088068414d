"""The log of servers and workers: a JSON object a line, or plain sentences at a terminal."""

import json
import logging
import os
import re
import sys
from datetime import UTC, datetime
from urllib.parse import unquote

from taktline.settings import Settings

FIELDS = ("run_id", "analysis_id", "line_id", "worker_id", "user", "state")
"""What a record may name through `extra`."""

# Not `urlsplit`: an address that cannot be parsed is the likeliest to be quoted in an error.
_PASSWORD = re.compile(r"(?<=://)[^\s:/]*:(\S+)@|password=([^\s&]+)")
_HIDDEN = "***"


def start_logging(settings: Settings) -> None:
    """Log to standard error: Taktline's own events, and the warnings of its libraries."""
    style = settings.log_format or ("text" if sys.stderr.isatty() else "json")
    handler = logging.StreamHandler()
    handler.setFormatter((_JsonFormatter if style == "json" else _TextFormatter)(_passwords(settings)))
    logging.basicConfig(handlers=[handler])
    logging.captureWarnings(True)
    logging.getLogger("taktline").setLevel(logging.INFO)


def first_line(error: BaseException) -> str:
    """An error's gist. A database error goes on to quote its statement."""
    return str(error).strip().partition("\n")[0]


class _TextFormatter(logging.Formatter):
    def __init__(self, passwords: list[str]) -> None:
        super().__init__("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%d %H:%M:%S")
        self._passwords = passwords

    def format(self, record: logging.LogRecord) -> str:
        return self._discreet(super().format(record))

    def _discreet(self, text: str) -> str:
        for password in self._passwords:
            text = text.replace(password, _HIDDEN)
        return _PASSWORD.sub(lambda match: match[0].replace(match[1] or match[2], _HIDDEN), text)


class _JsonFormatter(_TextFormatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "message": self._discreet(record.getMessage()),
            **{name: value for name in FIELDS if (value := getattr(record, name, None)) is not None},
        }
        if record.exc_info:
            entry["exception"] = self._discreet(self.formatException(record.exc_info))
        return json.dumps(entry, default=str)


def _passwords(settings: Settings) -> list[str]:
    """The longest first, since one may be a part of another."""
    urls = [url.get_secret_value() for url in (settings.database_url, settings.broker_url) if url]
    written = {match[1] or match[2] for url in urls for match in _PASSWORD.finditer(url)}
    return sorted({*written, *map(unquote, written), os.environ.get("PGPASSWORD", "")} - {""}, key=len, reverse=True)
