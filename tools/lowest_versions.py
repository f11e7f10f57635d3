"""Prints pip constraints that hold each runtime dependency to the lowest version that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

PROJECT = Path(__file__).parent.parent / "pyproject.toml"


def constraints() -> list[str]:
    pins = []
    for requirement in tomllib.loads(PROJECT.read_text(encoding="utf-8"))["project"]["dependencies"]:
        if not (found := re.match(r"([\w.-]+)(?:\[.*\])?[>=]=([\d.]+)", requirement)):
            raise SystemExit(f"{requirement} has no lower bound; give it one, as in name>=1.2")
        pins.append(f"{found[1]}=={found[2]}")
    return pins


if __name__ == "__main__":
    print("\n".join(constraints()))
