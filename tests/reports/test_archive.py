"""The PDF as a record, and an office's own look."""

import hashlib
import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from PIL import Image
from pypdf import PdfReader

from support import document, member, row, save

BRIEF = ("--code", "ec2", "--detail", "summary", "--date", "2026-03-09")


def model(folder, **project):
    return save(folder, document(member(row(M=100)), project={"name": "Hall"} | project))


def text_of(path):
    return "\n".join(page.extract_text() for page in PdfReader(path).pages)


def test_pdf_a_3_with_its_inputs(cli, tmp_path):
    path = model(tmp_path)
    cli("check", path, *BRIEF, "--report", "a.pdf", "--json", "a.json")
    pdf = PdfReader(tmp_path / "a.pdf")
    catalogue = pdf.trailer["/Root"]
    assert b'pdfaid:part="3"' in catalogue["/Metadata"].get_data()
    assert catalogue["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert sorted(file.get_object()["/AFRelationship"] for file in catalogue["/AF"]) == ["/Data", "/Data", "/Source"]
    assert pdf.attachments["model.toml"] == [path.read_bytes()]
    assert pdf.attachments["result.json"] == [(tmp_path / "a.json").read_bytes()]
    assert all(
        words in text_of(tmp_path / "a.pdf")
        for words in (hashlib.sha256(path.read_bytes()).hexdigest(), "Tables of EC2")
    )


@pytest.mark.thorough
def test_the_same_inputs_and_date_give_the_same_bytes(tmp_path):

    for seed, folder in enumerate((tmp_path / "a", tmp_path / "b")):
        folder.mkdir()
        command = [sys.executable, "-m", "compliance", "check", model(folder), *BRIEF, "--report", folder / "r.pdf"]
        subprocess.run(
            command, env=os.environ | {"PYTHONHASHSEED": str(seed), "TZ": f"UTC+{seed}"}, capture_output=True
        )
    assert (tmp_path / "a/r.pdf").read_bytes() == (tmp_path / "b/r.pdf").read_bytes()


def test_the_title_block(cli, tmp_path):
    Image.new("RGB", (60, 20), "navy").save(tmp_path / "logo.png")
    (tmp_path / "office.css").write_text("h1 { text-transform: uppercase } /* </style><b>x */", encoding="utf-8")
    people = {"designer": {"name": "<b>Designer</b>", "licence": "310 0000 00"}, "checker": {"name": "Checker"}}
    path = model(
        tmp_path, client="Client & Co", number="K-7", revision="B", logo="logo.png", stylesheet="office.css", **people
    )
    cli("check", path, *BRIEF, "--report", "a.pdf", "--report", "a.html")
    pdf, text = PdfReader(tmp_path / "a.pdf"), text_of(tmp_path / "a.pdf")
    assert all(
        words in text for words in ("HALL", "Client & Co", "K-7, B, 2026-03-09", "<b>Designer</b>", "310 0000 00")
    )
    assert (len(pdf.pages[0].images), {"logo.png", "office.css"} <= set(pdf.attachments)) == (1, True)
    assert (tmp_path / "a.html").read_text(encoding="utf-8").count("</style>") == 2


def test_a_summary_has_no_working(cli, tmp_path):
    for detail in ("summary", "full"):
        cli("check", model(tmp_path), "--detail", detail, "--report", f"{detail}.html")
    summary, full = ((tmp_path / f"{name}.html").read_text(encoding="utf-8") for name in ("summary", "full"))
    assert ('<p class="step">' in summary, '<p class="step">' in full, "100\u00a0kNm" in summary) == (False, True, True)


def test_an_office_cannot_make_the_renderer_fetch(cli, tmp_path):
    asked = []

    class Spy(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    (tmp_path / "private.txt").write_text("private", encoding="utf-8")
    Image.new("RGB", (9, 9)).save(tmp_path / "private.png")
    with HTTPServer(("127.0.0.1", 0), Spy) as server:
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()
        url, folder = f"http://127.0.0.1:{server.server_port}/x", tmp_path.as_uri()
        files = {
            "logo.svg": (
                f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><image href="{url}" width="9" '
                'height="9"/></svg>'
            ),
            "office.css": f'@import url("{url}"); h2 {{ background: url("{folder}/private.png") }}',
            "cover.html": (
                f'<h1>Own {{{{ project.name }}}}</h1><img src="{{{{ logo }}}}"><img src="{url}"><a rel="attachment" '
                f'href="{folder}/private.txt">a</a>'
            ),
        }
        for name, content in files.items():
            (tmp_path / name).write_text(content, encoding="utf-8")
        cli(
            "check",
            model(tmp_path, logo="logo.svg", stylesheet="office.css", cover="cover.html"),
            *BRIEF,
            "--report",
            "a.pdf",
        )
        server.shutdown()
    pdf = PdfReader(tmp_path / "a.pdf")
    assert (asked, len(pdf.pages[0].images), "Own Hall" in pdf.pages[0].extract_text()) == ([], 0, True)
    assert (tmp_path / "a.pdf").read_bytes().count(b"/EmbeddedFile") <= len(pdf.attachments) == 6


@pytest.mark.parametrize(
    ("key", "name", "content", "words"),
    [
        ("logo", "logo.png", "not a picture", "project.logo"),
        ("stylesheet", "secret.txt", "", ".css"),
        ("cover", "cover.html", "{% if %}", "line 1"),
        ("cover", "cover.html", "{{ projct.name }}", "projct"),
        ("cover", "cover.html", "{{ _.__globals__ }}", "unsafe"),
    ],
)
def test_a_wrong_office_file_is_refused(cli, tmp_path, key, name, content, words):
    (tmp_path / name).write_text(content, encoding="utf-8")
    status, _, error = cli("check", model(tmp_path, **{key: name}), *BRIEF, "--report", "a.html")
    assert (status, words in error, (tmp_path / "a.html").exists()) == (2, True, False)
