"""What a PDF carries so that its calculation can be made again."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath, PureWindowsPath
from typing import Literal

from pydantic import BaseModel, ConfigDict

from compliance.results.audits import Audit
from compliance.results.checks import Result
from compliance.results.designs import Designs

MANIFEST, RESULT = "manifest.json", "result.json"
FORMAT = 1


class Input(BaseModel):
    attachment: str
    sha256: str


class Box(BaseModel):
    """Where a role signs: the page from 0, and two corners in points from its bottom left."""

    page: int
    corners: tuple[float, float, float, float]


class Manifest(BaseModel):
    model_config = ConfigDict(frozen=True)

    format: int = FORMAT
    command: Literal["check", "design", "audit"]
    model: str
    codes: list[str]
    language: str
    inputs: dict[str, Input]
    """By the name that the model gives each; the model itself is one of them."""
    forces: list[str] = []
    """The inputs that are force tables."""
    versions: dict[str, str]
    tables: dict[str, str]
    boxes: dict[str, Box] = {}


@dataclass(frozen=True)
class Archive:
    manifest: Manifest
    files: Mapping[str, bytes]
    """By the name of the attachment, without the manifest."""


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def command_of(result: Result | Designs) -> Literal["check", "design", "audit"]:
    return "audit" if isinstance(result, Audit) else "check" if isinstance(result, Result) else "design"


def pack(result: Result | Designs, language: str) -> Archive:
    files, inputs = {RESULT: result.to_json().encode()}, {}
    for name, content in result.model.inputs().items():
        attachment = PureWindowsPath(name).name
        while attachment.casefold() in {taken.casefold() for taken in (*files, MANIFEST)}:
            attachment = f"{PurePath(attachment).stem}_{PurePath(attachment).suffix}"
        files[attachment], inputs[name] = content, Input(attachment=attachment, sha256=sha256(content))
    manifest = Manifest(
        command=command_of(result),
        model=result.model.path.name,
        codes=list(result.codes),
        language=language,
        inputs=inputs,
        forces=list(result.model.imported.files),
        versions=dict(result.versions),
        tables={code.id: code.tables_sha256 for code in result.codes.values()},
    )
    return Archive(manifest, files)
