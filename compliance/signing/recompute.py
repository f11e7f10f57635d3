"""Whether the attached model gives the attached result."""

import json
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from compliance.auditing import audit
from compliance.designing import design
from compliance.engine import check
from compliance.engine.registry import Registry
from compliance.errors import InputError
from compliance.importing import unpack
from compliance.model import Model
from compliance.results.archive import RESULT, Manifest, pack, sha256
from compliance.results.checks import Result
from compliance.results.designs import Designs
from compliance.signing.documents import Damaged, manifest_of

COMMANDS: dict[str, Callable[[Model, list[str]], Result | Designs]] = {"check": check, "design": design, "audit": audit}
TOLERANCE = 1e-6
"""Another processor or numpy may round the solvers' last digits differently."""


@dataclass(frozen=True)
class Recomputation:
    differences: tuple[str, ...]
    program: tuple[str, ...] = ()
    """How the versions and tables here differ from the signer's. Alone, that is no fault."""
    facts: tuple[str, ...] = ()


def recompute(files: Mapping[str, bytes]) -> Recomputation:
    try:
        manifest = manifest_of(files)
        inputs, stated = _inputs(manifest, files), json.loads(files[RESULT])
    except Damaged as reason:
        return Recomputation((str(reason),))
    except (KeyError, ValueError, RecursionError):
        return Recomputation((f"{RESULT} is missing or damaged.",))
    installed = Registry()
    if absent := [name for name in manifest.codes if name not in installed.codes]:
        lacking = (f"{name} {version}" for name, version in manifest.versions.items() if name not in installed.versions)
        return Recomputation((f"The code {absent[0]} is not installed here; install the plugin {', '.join(lacking)}.",))
    try:
        result = COMMANDS[manifest.command](unpack(manifest.model, inputs, manifest.forces), manifest.codes)
        here = pack(result, manifest.language)
    except InputError as error:
        return Recomputation(tuple(f"The model cannot be computed here: {problem}" for problem in error.problems))
    differences = tuple(_differences(stated, json.loads(here.files[RESULT]), ()))
    facts = (
        f"{manifest.model}, SHA-256 {manifest.inputs[manifest.model].sha256}",
        f"The calculation's verdict, as recomputed: {result.status.word}",
    )
    return Recomputation(differences, tuple(_of_program(manifest, here.manifest)), facts)


def _inputs(manifest: Manifest, files: Mapping[str, bytes]) -> dict[str, bytes]:
    if manifest.model not in manifest.inputs:
        raise Damaged("The model is not attached.")
    for entry in manifest.inputs.values():
        if entry.attachment not in files or sha256(files[entry.attachment]) != entry.sha256:
            raise Damaged(
                f"The attachment {entry.attachment} is missing, or is not the one that the report was made from."
            )
    return {name: files[entry.attachment] for name, entry in manifest.inputs.items()}


def _of_program(then: Manifest, now: Manifest) -> Iterator[str]:
    for name, version in then.versions.items():
        if version != now.versions.get(name):
            yield f"{name} was version {version}, and is {now.versions.get(name, 'not installed')} here."
    for code, digest in then.tables.items():
        if digest != now.tables.get(code):
            yield f"The tables of {code} differ from those used for the report."


def _by_id(value: object) -> object:
    if isinstance(value, list) and value and all(isinstance(item, dict) and "id" in item for item in value):
        named = {str(item["id"]): item for item in value}
        return named if len(named) == len(value) else value
    return value


def _differences(stated: object, found: object, place: tuple[str, ...]) -> Iterator[str]:
    stated, found = _by_id(stated), _by_id(found)
    if isinstance(stated, list) and isinstance(found, list) and len(stated) == len(found):
        stated, found = ({str(i): item for i, item in enumerate(items, 1)} for items in (stated, found))
    if isinstance(stated, dict) and isinstance(found, dict):
        for key in dict.fromkeys([*stated, *found]):
            below = place if key in ("members", "codes", "checks") else (*place, key)
            if key in stated and key in found:
                yield from _differences(stated[key], found[key], below)
            else:
                yield f"{', '.join(below) or key}: only in the {'attached' if key in stated else 'recomputed'} result"
    elif not _same(stated, found):
        yield f"{', '.join(place)}: attached {_short(stated)}, recomputed {_short(found)}"


def _same(a: object, b: object) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    return a == b


def _short(value: object) -> str:
    return f"{value:.7g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)[:120]
