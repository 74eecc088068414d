"""A quick look at what is packed. `installs.py` builds and installs it all, which takes minutes."""

import tomllib
from pathlib import Path

from hatchling.builders.sdist import SdistBuilder

ROOT = Path(__file__).parents[2]


def test_the_source_package_and_the_image_get_all_that_the_wheel_is_built_from():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    needed = [*wheel["packages"], wheel["hooks"]["custom"]["path"], "migrations/env.py", "frontend/package-lock.json"]
    packed = [Path(file.relative_path).as_posix() for file in SdistBuilder(str(ROOT)).recurse_included_files()]
    copied = (ROOT / ".dockerignore").read_text().split()
    for path in needed:
        assert any(name.startswith(path) for name in packed), path
        assert f"!{path.partition('/')[0]}" in copied, path
    assert [name for name in packed if "node_modules/" in name or "api/static/" in name] == []
