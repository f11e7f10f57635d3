"""A PAdES signature in a role's box."""

import io
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.sign.timestamps import HTTPTimeStamper, TimestampRequestError

from compliance.errors import InputError, Problem, suggest
from compliance.language import load_language, speaking
from compliance.results.archive import Manifest
from compliance.signing.documents import Damaged, attachments, manifest_of, parse, read_pdf
from compliance.signing.keys import holder
from compliance.signing.signatures import examine
from compliance.signing.stamp import stamp_style

TIMESTAMP_SECONDS = 20


def sign(
    path: Path, role: str, open_key: Callable[[], AbstractContextManager[signers.Signer]], timestamp: str | None
) -> bytes:
    """The signed document. The key is asked for only once the document is known to take the signature."""
    content = read_pdf(path)
    manifest = _ready_for(path, content, role)
    if timestamp is not None and not timestamp.startswith(("http://", "https://")):
        raise InputError(
            Problem("", "--timestamp", "must be the service's address, beginning with https:// or http://")
        )

    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    present = {name for name, *_ in fields.enumerate_sig_fields(writer)}
    # The first signature covers every role's empty box, so that a later one can mark nothing else.
    for name, box in manifest.boxes.items():
        if name not in present:
            left, bottom, right, top = map(round, box.corners)
            fields.append_signature_field(writer, fields.SigFieldSpec(name, box.page, (left, bottom, right, top)))
    with speaking(load_language(manifest.language)):
        style = stamp_style()
    metadata = signers.PdfSignatureMetadata(role, md_algorithm="sha256", subfilter=fields.SigSeedSubFilter.PADES)
    stamper = HTTPTimeStamper(timestamp, timeout=TIMESTAMP_SECONDS) if timestamp else None
    with open_key() as key:
        signer, signed = signers.PdfSigner(metadata, key, timestamper=stamper, stamp_style=style), io.BytesIO()
        try:
            signer.sign_pdf(
                writer,
                existing_fields_only=True,
                appearance_text_params={"signer": holder(key.signing_cert)},
                output=signed,
            )
        except (TimestampRequestError, OSError, ValueError) as error:
            if not stamper:
                raise
            message = f"{timestamp} gave no timestamp ({error}); check the address, or sign without one"
            raise InputError(Problem("", "--timestamp", message)) from None
    if any(signature.change for signature in examine(parse(signed.getvalue()))):
        raise InputError(
            Problem(str(path), "", "the signature came out invalid; check that the key fits its certificate")
        )
    return signed.getvalue()


def _ready_for(path: Path, content: bytes, role: str) -> Manifest:
    try:
        reader = parse(content)
        manifest = manifest_of(attachments(reader))
    except Damaged as reason:
        raise InputError(Problem(str(path), "", f"{reason} Make the report again.")) from None
    if role not in manifest.boxes:
        remedy = (
            suggest(role, manifest.boxes) if manifest.boxes else f'give its cover an element with id="signature-{role}"'
        )
        raise InputError(Problem(str(path), "--role", f'the report has no box for "{role}"; {remedy}'))
    for signature in examine(reader):
        if signature.change:
            raise InputError(
                Problem(str(path), "", f"is not signed further, since {signature.change}; see compliance verify")
            )
        if signature.role == role:
            raise InputError(
                Problem(str(path), "--role", f"{signature.signer} has already signed as {role}; choose another role")
            )
    return manifest
