"""Hatchling's hook: puts the browser app and the migrations into the wheel."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BuildHook(BuildHookInterface):  # type: ignore[type-arg]  # Hatchling's versions differ in their type parameters.
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        runpy.run_path(str(Path(self.root, "tools", "browser_app.py")))["build"]()
        if version != "editable":  # An editable install reads both where they are.
            build_data["artifacts"] += ["/backend/taktline/api/static", "!.built"]
            build_data["force_include"][str(Path(self.root, "migrations"))] = "taktline/store/migrations"
