"""A small certificate authority, and one report for every test to copy."""

from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12

import compliance
from compliance.plugin import ReportOptions
from compliance_reports.pdf import write_pdf
from support import document, member, row, save

OVERRIDE = '[ec2.concrete.alpha_cc]\nvalue = 0.85\nsource = "The office"\n'


class Authority:
    def __init__(self, folder):
        self.folder, self.key = folder, rsa.generate_private_key(65537, 2048)
        self.certificate = self._issue("Test authority", self.key, (-900, 900), [x509.BasicConstraints(True, None)])
        self.pem = folder / "authority.pem"
        self.pem.write_bytes(self.certificate.public_bytes(serialization.Encoding.PEM))

    @staticmethod
    def _name(text):
        return x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, text)])

    def _issue(self, name, key, days, extensions):
        start, end = (datetime.now(UTC) + timedelta(days=count) for count in days)
        names = self._name("Test authority"), self._name(name)
        builder = x509.CertificateBuilder(*names, key.public_key(), x509.random_serial_number(), start, end)
        for extension in extensions:
            builder = builder.add_extension(extension, critical=True)
        return builder.sign(self.key, hashes.SHA256())

    def issue(self, name, days=(-1, 30), signing=True, extensions=()):
        key = rsa.generate_private_key(65537, 2048)
        usage = x509.KeyUsage(signing, signing, not signing, *[False] * 6)
        return key, self._issue(name, key, days, [usage, *extensions])

    def p12(self, name, **how):
        lock = serialization.BestAvailableEncryption(b"secret")
        path = self.folder / f"{name}.p12"
        path.write_bytes(
            pkcs12.serialize_key_and_certificates(b"key", *self.issue(name, **how), [self.certificate], lock)
        )
        return path


@pytest.fixture(scope="session")
def authority(tmp_path_factory):
    return Authority(tmp_path_factory.mktemp("keys"))


@pytest.fixture(scope="session")
def keys(authority):
    return {role: authority.p12(role) for role in ("designer", "checker")}


@pytest.fixture(scope="session")
def unsigned(tmp_path_factory):
    """Its folder is emptied, so that verifying has only the attachments."""
    folder = tmp_path_factory.mktemp("model")
    (folder / "office.toml").write_text(OVERRIDE, encoding="utf-8")
    path = save(folder, document(member(row(M=200)), project={"name": "Test", "overrides": ["office.toml"]}))
    pdf = write_pdf(compliance.check(compliance.load(path), ["ec2"]), ReportOptions(summary=True))
    for file in folder.iterdir():
        file.unlink()
    return pdf


@pytest.fixture
def report(unsigned, tmp_path, monkeypatch):
    monkeypatch.setenv("COMPLIANCE_PASSPHRASE", "secret")
    path = tmp_path / "report.pdf"
    path.write_bytes(unsigned)
    return path


@pytest.fixture
def sign(cli, report, keys):
    return lambda role="designer", *more, key=None: cli(
        "sign", report, "--role", role, "--key", key or keys[role], *more
    )


@pytest.fixture
def verify(cli, report, authority):
    """The exit status, the three answers, and all that was printed."""

    def call(*arguments):
        status, out, _ = cli("verify", report, *(arguments or ("--trust", authority.pem)))
        return status, [line.rpartition(": ")[2] for line in out.splitlines() if line.endswith((": yes", ": NO"))], out

    return call
