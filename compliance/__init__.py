"""Check one model of a concrete structure under several design codes.

result = compliance.check(compliance.load("girder.toml"))
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from compliance.auditing import audit
    from compliance.designing import design
    from compliance.engine import check
    from compliance.errors import InputError
    from compliance.importing import load
    from compliance.model import Model
    from compliance.results.audits import Audit
    from compliance.results.checks import CodeResult, MemberResult, Result
    from compliance.results.designs import Designs
    from compliance.results.verdicts import Check, Status

__all__ = [
    "Audit",
    "Check",
    "CodeResult",
    "Designs",
    "InputError",
    "MemberResult",
    "Model",
    "Result",
    "Status",
    "audit",
    "check",
    "design",
    "load",
]
_MODULES = {
    "audit": "auditing",
    "Audit": "results.audits",
    "check": "engine",
    "Check": "results.verdicts",
    "Status": "results.verdicts",
    "design": "designing",
    "Designs": "results.designs",
    "InputError": "errors",
    "Model": "model",
    "load": "importing",
}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that the command can set up the process before numpy and pydantic arrive.
    if name not in __all__:
        raise AttributeError(f"module 'compliance' has no attribute {name!r}")
    return getattr(import_module(f"compliance.{_MODULES.get(name, 'results.checks')}"), name)
