import io
import json
from contextlib import contextmanager

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.writer import PageObject
from pyhanko.sign import fields, signers

from compliance.results.archive import sha256
from compliance.signing.documents import attachments, parse


@contextmanager
def revised(path):
    writer = IncrementalPdfFileWriter(io.BytesIO(path.read_bytes()))
    yield writer
    written = io.BytesIO()
    writer.write(written)
    path.write_bytes(written.getvalue())


def edit(path, name, change):
    content = change(attachments(parse(path.read_bytes()))[name])
    with revised(path) as writer:
        listed = writer.root["/Names"]["/EmbeddedFiles"]["/Names"]
        specification = next(item.get_object() for item in list(listed)[1::2] if item.get_object()["/UF"] == name)
        specification["/EF"]["/F"] = writer.add_object(generic.StreamObject(stream_data=content))
        writer.update_container(specification)
    return content


def edit_json(path, name, change):
    def changed(content):
        change(data := json.loads(content))
        return json.dumps(data).encode()

    edit(path, name, changed)


@pytest.mark.parametrize("share", [0.001, 0.2, 0.5, 0.8, 0.999])
def test_a_changed_byte(sign, verify, report, share):
    sign()
    content = bytearray(report.read_bytes())
    content[max(int(share * len(content)), 20)] ^= 1
    report.write_bytes(content)
    status, answers, _ = verify()
    assert (status, answers[0]) == (1, "NO")


def test_bytes_after_the_end(sign, verify, report):
    sign()
    report.write_bytes(report.read_bytes() + b"% more\n")
    assert verify()[1][0] == "NO"


def test_a_swapped_attachment(sign, verify, report):
    sign()
    edit(report, "model.toml", lambda content: content.replace(b"200 kNm", b"100 kNm"))
    status, answers, out = verify()
    assert (status, answers, "model.toml" in out) == (1, ["NO", "yes", "NO"], True)


def test_an_appended_page(sign, verify, report):
    sign()
    with revised(report) as writer:
        writer.insert_page(PageObject(writer.add_object(generic.StreamObject(stream_data=b"")), (0, 0, 595, 842)))
    assert verify()[:2] == (1, ["NO", "yes", "yes"])
    assert "alters the pages" in sign("checker")[2]


def test_a_page_painted_over(sign, verify, report):
    sign()
    with revised(report) as writer:
        writer.add_stream_to_page(0, writer.add_object(generic.StreamObject(stream_data=b"1 g 0 0 595 842 re f")))
    assert verify()[1][0] == "NO"


def test_a_stamp_over_the_verdict(sign, verify, report, keys):
    sign()
    signer = signers.SimpleSigner.load_pkcs12(keys["checker"], passphrase=b"secret")
    writer, box = (
        IncrementalPdfFileWriter(io.BytesIO(report.read_bytes())),
        fields.SigFieldSpec("more", 0, (0, 0, 595, 842)),
    )
    report.write_bytes(
        signers.sign_pdf(writer, signers.PdfSignatureMetadata("more"), signer, new_field_spec=box).getvalue()
    )
    status, answers, out = verify()
    assert (status, answers[0], "outside the boxes" in out) == (1, "NO", True)


def test_a_result_edited_before_signing(sign, verify, report):
    edit_json(report, "result.json", lambda r: r["members"][0]["codes"]["ec2"]["checks"][0].update(status="pass"))
    sign()
    status, answers, out = verify()
    assert (status, answers) == (1, ["yes", "yes", "NO"])
    assert 'R, ec2, bending, status: attached "pass", recomputed "fail"' in out


def test_other_versions_and_tables_are_named(sign, verify, report):
    edit_json(report, "manifest.json", lambda m: (m["versions"].update(ec2="0.0.1"), m["tables"].update(ec2="0")))
    sign()
    status, _, out = verify()
    assert (status, "ec2 was version 0.0.1" in out, "tables of ec2 differ" in out) == (0, True, True)


def test_an_attached_model_cannot_read_the_disk(verify, report, tmp_path):
    (tmp_path / "office.toml").write_text("", encoding="utf-8")
    edit_json(report, "manifest.json", lambda manifest: manifest["inputs"].pop("office.toml"))
    assert "did not come with it" in verify()[2]


def test_a_model_swapped_with_its_hash_before_signing(sign, verify, report):
    model = edit(report, "model.toml", lambda content: content.replace(b"200 kNm", b"100 kNm"))
    edit_json(report, "manifest.json", lambda manifest: manifest["inputs"]["model.toml"].update(sha256=sha256(model)))
    sign()
    assert "bending, demand: attached 200, recomputed 100" in verify()[2]
