"""Programs that some tests need and pip does not bring."""

import os
import shutil
from pathlib import Path

import pytest

NO_SKIPS = "COMPLIANCE_NO_SKIPS"
"""Set by .ci/run, so that a test which cannot run there fails."""
SOFTHSM = Path("/usr/lib/softhsm/libsofthsm2.so")
PROGRAMS = {"poppler": ("poppler-utils", ["pdfsig", "pdftotext"]), "SoftHSM": ("softhsm2", ["softhsm2-util", SOFTHSM])}
"""By the name in `@pytest.mark.needs(name)`: Debian's package, and its commands and files."""


def skip(reason):
    __tracebackhide__ = True
    (pytest.fail if os.environ.get(NO_SKIPS) else pytest.skip)(reason)


def require(name):
    __tracebackhide__ = True
    package, parts = PROGRAMS[name]
    for part in parts:
        if not (part.exists() if isinstance(part, Path) else shutil.which(part)):
            skip(f"needs {name}, and {part} is missing; on Debian, install {package}")
