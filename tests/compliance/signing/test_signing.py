import subprocess
import threading
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from asn1crypto import tsp
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from pyhanko.keys.internal import translate_pyca_cryptography_cert_to_asn1, translate_pyca_cryptography_key_to_asn1
from pyhanko.sign.timestamps import DummyTimeStamper

from compliance.signing import keys as key_store
from programs import SOFTHSM
from support import MODELS

YES = ["yes", "yes", "yes"]


def test_designer_and_checker(sign, verify, report, tmp_path):
    assert (sign("designer")[0], sign("checker")[0]) == (0, 0)
    status, answers, out = verify()
    assert (status, answers) == (0, YES)
    assert "as recomputed: FAIL" in out
    assert list(tmp_path.iterdir()) == [report]


@pytest.mark.needs("poppler")
def test_another_reader_finds_both_signatures(sign, report):
    assert (sign("designer")[0], sign("checker")[0]) == (0, 0)
    poppler = subprocess.run(["pdfsig", "-nocert", report], capture_output=True, text=True).stdout
    assert (poppler.count("Signature is Valid"), poppler.count("ETSI.CAdES.detached")) == (2, 2)
    page = subprocess.run(["pdftotext", "-l", "1", report, "-"], capture_output=True, text=True).stdout
    assert page.count("Digitally signed") == 2


def test_signing_keeps_the_permissions_and_spares_a_read_only_report(sign, report, unsigned):
    report.chmod(0o444)
    status, _, err = sign()
    assert (status, "read-only" in err, report.read_bytes() == unsigned) == (2, True, True)
    report.chmod(0o640)
    assert (sign()[0], report.stat().st_mode & 0o777) == (0, 0o640)


def test_a_trial_key_says_what_it_is(cli, sign, verify):
    assert cli("trial-key", "--name", "Proba")[0] == 0
    assert cli("trial-key")[0] == 2
    sign(key="trial.p12")
    status, _, out = verify("--trust", "trial.pem")
    assert (status, "Proba (TRIAL KEY, no legal effect)" in out) == (0, True)
    assert verify()[:2] == (1, ["yes", "NO", "yes"])


def test_nobody_is_trusted_unasked(sign, verify):
    sign()
    assert verify("--extract", "files")[:2] == (1, ["yes", "NO", "yes"])


def test_an_unsigned_report_is_not_verified(verify):
    assert verify()[:2] == (1, ["NO", "NO", "yes"])


def test_extracting_replaces_nothing(cli, report, tmp_path):
    cli("verify", report, "--extract", "files")
    assert {path.name for path in (tmp_path / "files").iterdir()} == {
        "model.toml",
        "office.toml",
        "result.json",
        "manifest.json",
    }
    assert cli("check", "files/model.toml", "--code", "ec2", "--json", "-")[1] == (
        tmp_path / "files/result.json"
    ).read_text(encoding="utf-8")
    assert cli("verify", report, "--extract", "files")[0] == 2


@pytest.mark.parametrize(
    ("how", "passphrase", "words"),
    [
        ({}, "wrong", "passphrase is wrong"),
        ({"days": (-30, -1)}, "secret", "expired on"),
        ({"days": (5, 30)}, "secret", "valid only from"),
        ({"signing": False}, "secret", "not meant for signing"),
    ],
)
def test_a_refused_key_leaves_the_report_untouched(
    sign, authority, report, unsigned, monkeypatch, how, passphrase, words
):
    monkeypatch.setenv("COMPLIANCE_PASSPHRASE", passphrase)
    status, _, error = sign(key=authority.p12("refused", **how))
    assert (status, words in error, report.read_bytes()) == (2, True, unsigned)


def test_what_sign_refuses(cli, sign, keys, report, unsigned, tmp_path, monkeypatch):
    assert 'did you mean "checker"' in sign("cheker", key=keys["checker"])[2]
    assert sign("designer", "--output", "signed.pdf")[0] == 0
    assert report.read_bytes() == unsigned
    assert "already exists" in sign("designer", "--output", "signed.pdf")[2]
    assert "already signed" in cli("sign", "signed.pdf", "--role", "designer", "--key", keys["checker"])[2]
    cli("init")
    assert "is signed" in cli("check", "model.toml", "--report", "signed.pdf")[2]
    assert "is not a PDF" in cli("verify", "model.toml")[2]
    assert "is not a certificate" in cli("verify", report, "--trust", "model.toml")[2]
    monkeypatch.delenv("COMPLIANCE_PASSPHRASE")
    assert "COMPLIANCE_PASSPHRASE" in sign()[2]


@pytest.fixture
def clock(authority):
    """A timestamp service on this machine. It answers at /good, with the time that `stamper` has."""
    usage = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
    key, certificate = authority.issue("Clock", (-900, 900), extensions=[usage])
    stamper = DummyTimeStamper(
        translate_pyca_cryptography_cert_to_asn1(certificate), translate_pyca_cryptography_key_to_asn1(key)
    )

    class Service(BaseHTTPRequestHandler):
        def do_POST(self):
            request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(500 if self.path == "/down" else 200)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.end_headers()
            self.wfile.write(stamper.request_tsa_response(request).dump() if self.path == "/good" else b"nonsense")

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Service) as server:
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", stamper
        server.shutdown()


def test_timestamp(sign, verify, clock, report, unsigned):
    for fault in ("down", "garbled"):
        status, _, error = sign("designer", "--timestamp", f"{clock[0]}/{fault}")
        assert (status, "gave no timestamp" in error, report.read_bytes()) == (2, True, unsigned)
    assert (sign("designer", "--timestamp", f"{clock[0]}/good")[0], sign("checker")[0]) == (0, 0)
    status, _, out = verify()
    assert (status, out.count("by a trusted timestamp")) == (0, 1)


@pytest.mark.parametrize(("stamped", "trusted"), [(True, "yes"), (False, "NO")])
def test_only_a_timestamp_outlives_the_certificate(sign, verify, clock, authority, monkeypatch, stamped, trusted):
    monkeypatch.setattr(key_store, "_usable", lambda signer, _: signer)
    clock[1].fixed_dt = datetime.now(UTC) - timedelta(days=20)
    sign(
        "designer", *(["--timestamp", f"{clock[0]}/good"] if stamped else []), key=authority.p12("old", days=(-30, -10))
    )
    assert verify()[1] == ["yes", trusted, "yes"]


@pytest.mark.needs("SoftHSM")
def test_a_key_on_a_token(cli, verify, authority, report, unsigned, tmp_path, monkeypatch):
    import pkcs11
    from pkcs11.util.x509 import decode_x509_certificate

    (tmp_path / "tokens").mkdir()
    (tmp_path / "softhsm.conf").write_text(f"directories.tokendir = {tmp_path / 'tokens'}\n")
    monkeypatch.setenv("SOFTHSM2_CONF", str(tmp_path / "softhsm.conf"))
    key, certificate = authority.issue("On a card")
    (tmp_path / "key.pem").write_bytes(
        key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    for arguments in (
        "--init-token --free --label card --so-pin 0000",
        "--import key.pem --token card --label key --id 01",
    ):
        subprocess.run(["softhsm2-util", *arguments.split(), "--pin", "1234"], check=True, capture_output=True)
    with pkcs11.lib(str(SOFTHSM)).get_token(token_label="card").open(rw=True, user_pin="1234") as session:
        attributes = decode_x509_certificate(certificate.public_bytes(serialization.Encoding.DER))
        session.create_object(attributes | {pkcs11.Attribute.ID: b"\x01", pkcs11.Attribute.TOKEN: True})

    def sign(pin, *more, library=SOFTHSM):
        monkeypatch.setenv("COMPLIANCE_PASSPHRASE", pin)
        return cli("sign", report, "--role", "designer", "--pkcs11", library, *more)

    assert "PIN is wrong" in sign("9999")[2]
    assert '"card"' in sign("1234", "--token", "other")[2]
    assert "check the library" in sign("1234", library="missing.so")[2]
    assert report.read_bytes() == unsigned
    assert sign("1234")[0] == 0
    assert verify()[:2] == (0, YES)


def test_an_audit_is_signed_and_recomputed(cli, sign, verify, report):
    cli("audit", MODELS / "beam.toml", "--detail", "summary", "--report", report)
    assert sign()[0] == 0
    assert verify()[:2] == (0, YES)
