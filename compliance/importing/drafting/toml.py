"""Writing TOML in which a user's text stays text."""

import re
import textwrap
from collections.abc import Mapping

from compliance.importing.unfilled import FILL_IN

WIDTH = 116


def quoted(text: str) -> str:
    escaped = (f"\\{c}" if c in '"\\' else c if c.isprintable() else f"\\U{ord(c):08X}" for c in text)
    return f'"{"".join(escaped)}"'


def written(value: object) -> str:
    """None is what the user must fill in."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping):
        return f"{{ {', '.join(line(key, item) for key, item in value.items())} }}"
    if isinstance(value, list):
        rows = [""]
        for item in map(written, value):
            if rows[-1] and len(rows[-1]) + len(item) > WIDTH:
                rows.append("")
            rows[-1] += f" {item},"
        return f"[{rows[0][1:-1]}]" if len(rows) == 1 else "[\n" + "".join(f" {row}\n" for row in rows) + "]"
    return quoted(FILL_IN if value is None else str(value))


def line(key: str, value: object, remark: str = "") -> str:
    name = key if re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", key) else quoted(key)
    return f"{name} = {written(value)}" + (f" # {_plain(remark)}" if remark else "")


def comment(text: str) -> list[str]:
    return [f"# {part}" for part in textwrap.wrap(_plain(text), WIDTH)]


def _plain(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)
