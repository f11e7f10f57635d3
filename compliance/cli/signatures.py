"""The commands that sign and verify. pyHanko is slow to import, so each loads it when it runs."""

import getpass
import logging
import os
import re
import sys
import warnings
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.streams import tell
from compliance.errors import InputError, Problem
from compliance.files import refuse_read_only, write_whole

if TYPE_CHECKING:
    from pyhanko.sign.signers import Signer

    from compliance.signing.recompute import Recomputation
    from compliance.signing.signatures import Signature

PASSPHRASE = "COMPLIANCE_PASSPHRASE"
MOST_DIFFERENCES = 30
Pdf = Annotated[Path, typer.Argument(metavar="PDF", help="A report of this program.")]


def _quiet() -> None:
    """The libraries log each refusal with a traceback, and the commands put it in plain words."""
    warnings.filterwarnings("ignore", module=r"pyhanko.*")
    for name in ("pyhanko", "pyhanko_certvalidator"):
        logging.getLogger(name).setLevel(logging.CRITICAL)


def _secret(prompt: str, twice: bool = False) -> str:
    if PASSPHRASE in os.environ:
        return os.environ[PASSPHRASE]
    if not sys.stdin.isatty():
        raise InputError(Problem("", "", f"there is no terminal to ask for the passphrase; set {PASSPHRASE}"))
    secret = getpass.getpass(f"{prompt}: ")
    if twice and getpass.getpass("Once more: ") != secret:
        raise InputError(Problem("", "", "the two passphrases differ; try again"))
    return secret


def _must_be_new(*paths: Path) -> None:
    for path in paths:
        if path.exists() or path.is_symlink():
            raise InputError(Problem(str(path), "", "already exists; give another name"))


def sign(
    pdf: Pdf,
    role: Annotated[str, typer.Option("--role", metavar="ROLE", help="designer or checker.")],
    key: Annotated[Path | None, typer.Option(metavar="FILE.p12", help="The key and its certificate.")] = None,
    pkcs11: Annotated[
        Path | None, typer.Option(metavar="LIBRARY", help="A smart card's library, in place of --key.")
    ] = None,
    token: Annotated[str | None, typer.Option(metavar="LABEL", help="The card, if there are several.")] = None,
    certificate: Annotated[
        str | None, typer.Option(metavar="LABEL", help="Its certificate, if there are several.")
    ] = None,
    timestamp: Annotated[str | None, typer.Option(metavar="URL", help="An RFC 3161 timestamp service.")] = None,
    output: Annotated[Path | None, typer.Option(metavar="PDF", help="Left out, the report itself is signed.")] = None,
) -> None:
    """Sign a report.

    The passphrase or PIN is asked for, or read from COMPLIANCE_PASSPHRASE.
    """
    _quiet()
    from compliance.signing import keys
    from compliance.signing.sign import sign as signed

    if (key is None) == (pkcs11 is None):
        raise InputError(Problem("", "", "give either --key with a .p12 file, or --pkcs11 with a smart card's library"))
    if output and not (output.exists() and pdf.exists() and output.samefile(pdf)):
        _must_be_new(output)
    refuse_read_only(output or pdf)

    def open_key() -> "AbstractContextManager[Signer]":
        if pkcs11:
            return keys.from_token(pkcs11, token, certificate, _secret("PIN"))
        assert key
        return nullcontext(keys.from_file(key, _secret("Passphrase")))

    write_whole(output or pdf, signed(pdf, role, open_key, timestamp))
    tell(f"Signed {output or pdf} as {role}.")


def trial_key(
    file: Annotated[Path, typer.Argument(metavar="[FILE.p12]")] = Path("trial.p12"),
    name: Annotated[str, typer.Option(help="Of the signer.")] = "Engineer",
) -> None:
    """Make a key for trying signatures out. It has no legal effect, and says so."""
    _quiet()
    from compliance.signing.keys import make_trial_key

    if file.suffix.lower() not in (".p12", ".pfx"):
        raise InputError(Problem(str(file), "", "end the name in .p12"))
    if not 0 < len(name.encode()) <= 35:
        raise InputError(
            Problem("", "--name", "a certificate has room for 35 letters here, or 17 in Cyrillic; shorten it")
        )
    public = file.with_suffix(".pem")
    _must_be_new(file, public)
    key, certificate = make_trial_key(name, _secret("New passphrase", twice=True))
    write_whole(file, key, private=True)
    write_whole(public, certificate)
    tell(f"Wrote the trial key {file}, and {public} for compliance verify --trust.")


def verify(
    pdf: Pdf,
    trust: Annotated[
        list[Path] | None, typer.Option(metavar="CERT", help="A certificate to trust; may be repeated.")
    ] = None,
    extract: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Write the attachments there.")] = None,
) -> int:
    """Verify a report's signatures, and make its calculation again.

    Exit status: 0 it is unchanged, trusted and recomputed; 1 it is not; 2 bad input.
    """
    _quiet()
    from compliance.signing.documents import Damaged, attachments, parse, read_pdf
    from compliance.signing.keys import read_certificates
    from compliance.signing.recompute import Recomputation, recompute
    from compliance.signing.signatures import examine

    content, trusted = read_pdf(pdf), [found for path in trust or () for found in read_certificates(path)]
    signatures: list[Signature] = []
    absence = "The document is not signed."
    try:
        reader = parse(content)
        signatures = examine(reader, trusted)
        files = attachments(reader)
        if extract:
            _extract(files, extract)
        recomputed = recompute(files)
    except Damaged as reason:
        absence, recomputed = str(reason), Recomputation((str(reason),))
    answers = [_unchanged(signatures, absence), _trusted(signatures), _recomputed(recomputed)]
    print("Verified." if all(answers) else "NOT VERIFIED.")
    return 0 if all(answers) else 1


def _answer(question: str, yes: bool, lines: Sequence[str]) -> bool:
    print(f"{question}: {'yes' if yes else 'NO'}")
    for line in lines:
        # The words come from the file, and must not be able to redraw the terminal.
        print("  " + "".join(letter if letter.isprintable() else " " for letter in line))
    return yes


def _unchanged(signatures: "Sequence[Signature]", absence: str) -> bool:
    lines = [f"{found.role}: {found.change or 'unchanged'}" for found in signatures] or [absence]
    return _answer("Unchanged since each signature", bool(signatures) and not any(s.change for s in signatures), lines)


def _trusted(signatures: "Sequence[Signature]") -> bool:
    lines = []
    for found in signatures:
        clock = "a trusted timestamp" if found.timestamped else "the signer's own clock"
        when = f", on {found.time:%Y-%m-%d %H:%M %Z} by {clock}" if found.time else ""
        standing = f"NOT TRUSTED: {found.distrust}" if found.distrust else "trusted; revocation is not looked up"
        lines += [f"{found.role}: {found.signer}{when}", f"  issued by {found.issuer}", f"  {standing}"]
    return _answer("Signers trusted", bool(signatures) and not any(s.distrust for s in signatures), lines)


def _recomputed(found: "Recomputation") -> bool:
    lines = list(found.differences[:MOST_DIFFERENCES])
    if (more := len(found.differences) - len(lines)) > 0:
        lines.append(f"and {more} more")
    return _answer(
        "Recomputing gives the attached result", not found.differences, [*lines, *found.program, *found.facts]
    )


def _extract(files: Mapping[str, bytes], folder: Path) -> None:
    """A name from the file chooses no folder, and replaces nothing."""
    names = [re.sub(r"[^\w .()+-]", "_", PureWindowsPath(name).name).strip(". ") or "attachment" for name in files]
    if len({name.casefold() for name in names}) < len(names):
        names = [f"{n}-{name}" for n, name in enumerate(names, 1)]
    _must_be_new(*(folder / name for name in names))
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(
            Problem(str(folder), "--extract", f"cannot be made ({error.strerror}); check the path")
        ) from None
    for name, content in zip(names, files.values(), strict=True):
        write_whole(folder / name, content)
    tell(f"Wrote {', '.join(names)} to {folder}")
