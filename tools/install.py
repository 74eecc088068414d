"""Installs packages into this Python's environment: with uv, which takes a fraction of pip's time, else with pip.

python tools/install.py ARGUMENTS    as for `pip install`
"""

import ast
import os
import subprocess
import sys
from pathlib import Path

PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
UV = Path(sys.executable).with_name("uv")
FOR_UV = {"index-url": "UV_DEFAULT_INDEX", "cert": "SSL_CERT_FILE", "proxy": "ALL_PROXY", "no-index": "UV_OFFLINE"}


def pip_settings() -> dict[str, str]:
    """Where pip is told to fetch from, as uv's variables. uv reads none of pip's configuration."""
    listing = subprocess.run([*PIP, "config", "list"], capture_output=True, text=True, check=False).stdout
    settings = dict(entry.split("=", 1) for entry in listing.splitlines() if "=" in entry)
    return {
        variable: ast.literal_eval(settings[f"{section}.{name}"])
        for section in ("global", "install", ":env:")  # The later one wins, as in pip.
        for name, variable in FOR_UV.items()
        if f"{section}.{name}" in settings
    }


def with_pip(*arguments: str) -> bool:
    """Whether pip installed them."""
    return subprocess.call([*PIP, "install", "-qq", "--no-compile", *arguments]) == 0


def with_uv(*arguments: str) -> bool:
    """Whether uv installed them."""
    if not (UV.is_file() or with_pip("--only-binary=:all:", "uv")):
        return False
    command = [str(UV), "pip", "install", "--quiet", "--python", sys.executable, *arguments]
    return subprocess.call(command, env=pip_settings() | dict(os.environ)) == 0


if __name__ == "__main__":
    if not with_uv(*sys.argv[1:]):
        print("uv failed, so pip takes over.", flush=True)
        sys.exit(not with_pip(*sys.argv[1:]))
