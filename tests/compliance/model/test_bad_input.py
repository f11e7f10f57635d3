"""Model files as people type them, with slips, and too large."""

import resource
import subprocess
import sys

import pytest

import compliance
from compliance.limits import LIMITS
from support import (
    MODELS,
    ROOT,
    bars,
    beam,
    document,
    member,
    polygon,
    rectangle,
    row,
    run,
    save,
    stirrups,
    uniform,
)

SECTIONS = (MODELS / "sections.toml").read_text(encoding="utf-8")
TYPED = {
    "bom and crlf": SECTIONS.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": SECTIONS.encode("utf-16"),
    "windows-1250": SECTIONS.replace("Members", "Ploča").encode("cp1250"),
    "windows-1251": SECTIONS.replace("MB30", "МБ 30").encode("cp1251"),
    "windows-1252": SECTIONS.replace("cm2", "cm²").encode("cp1252"),
    "decimal commas": SECTIONS.replace("7.85", "7,85").replace("16.8", "16,8").replace("2.5 cm", "2,5 cm").encode(),
    "superscripts": SECTIONS.replace("cm2", "cm²").encode(),
    "grades": SECTIONS.replace("MB30", "mb 30").replace("C30/37", "c 30 / 37").encode(),
    "non-breaking spaces": SECTIONS.replace(" ", "\u00a0").encode(),
    "unicode minus": SECTIONS.replace('"-', '"−').encode(),
}


@pytest.mark.parametrize("name", TYPED)
def test_as_people_type_it(tmp_path, name):
    (tmp_path / "m.toml").write_bytes(TYPED[name])
    assert compliance.load(tmp_path / "m.toml").members == compliance.load(MODELS / "sections.toml").members


def test_every_slip_of_toml_has_its_line_and_remedy(cli, tmp_path):
    slips = {
        "name = “Hall”": "curly quotes",
        'a = "Hall”': "curly quotes",
        "b = 40 cm": "in quotes",
        "c = 0,2": "decimal point",
        "d = True": "small letters",
        "e = C30/37": "text in quotes",
        'f = "C:\\Users\\logo.png"': "with /",
        "// note": "with #",
        "težina = 1": "such as č",
    }
    (tmp_path / "m.toml").write_text("\n".join(["format = 1", *slips]), encoding="utf-8")
    status, _, err = cli("check", "m.toml")
    assert status == 2
    for number, (line, remedy) in enumerate(zip(err.splitlines(), slips.values(), strict=True), 2):
        assert line.startswith(f"error: m.toml: line {number}: ")
        assert remedy in line


def test_all_errors_come_at_once(cli, tmp_path):
    members = [
        member(row("wind"), id="A", section={"shape": "rectangle", "width": "30 kN", "height": "-5 cm"}),
        member(id="B", concrete="C31", bars=[bars(2, "inf", from_top=50), bars(3, 20, from_bottom=900)]),
        member(id="C", section=polygon([(0, 0), (300, 500), (300, 0), (0, 500)])),
        member(id="C", checked_elsewhere=["sheer"]),
    ]
    content = document(*members, units={"length": "kN"}, codes={"ec2": {"anex": "serbia"}})
    status, out, err = cli("check", save(tmp_path, content), "--json", "r.json")
    assert (status, out, (tmp_path / "r.json").exists()) == (2, "", False)
    assert [line.split(": ")[2] for line in err.splitlines()] == [
        "units.length",
        "member A, section.width",
        "member A, section.height",
        "member A, forces[1].case",
        "member B, concrete",
        "member B, bars[1].diameter",
        "member B, bars[2]",
        "member C, section",
        "member C, id",
        "codes.ec2.anex",
        "member C, checked_elsewhere",
    ]


def test_a_newer_format_is_said_first_and_its_new_keys_are_no_errors(cli, tmp_path):
    err = cli("check", save(tmp_path, document(member(novelty=1, concrete="x"), format=2)))[2].splitlines()
    assert ["newer than this program" in err[0], "concrete" in err[1], len(err)] == [True, True, 2]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (member(section=rectangle(40, 500), bars=None), "a width of 40 mm"),
        (beam([5000], uniform("g", 1)), "a span of 5000 m"),
        (beam([60], uniform("g", 1)), "120 times the depth"),
        (beam([5], uniform("g", 0.024)), "a line load of 0.024 kN/m"),
        (member(row(M=0.1, V=0.07)), "hardly stress it"),
        (beam([5], uniform("g", 120, to="6 mm")), "a loaded length or width of 0.006 m"),
        (member(stirrups=stirrups(8, 150, legs=200)), "between legs of 1.5 mm"),
        (member(bars=[bars(3, 20, from_bottom=50, lap=125_000)]), "lap of 125000 mm"),
        (member(row("g", N=900), kind="column"), "in tension"),
        (member(row(N=-900), kind="column", buckling={"length": "3 cm", "braced": True}), "length of 0.03 m"),
    ],
)
def test_an_unlikely_value_draws_a_warning(fields, words):
    (warning,) = run(document(fields), "ec2").warnings
    assert warning.startswith("Member R: ")
    assert words in warning


@pytest.mark.parametrize("path", [*MODELS.glob("*.toml"), *(ROOT / "examples").glob("*.toml")], ids=lambda p: p.stem)
def test_real_structures_draw_none(path):
    from compliance.model.plausibility import implausible

    assert implausible(compliance.load(path)) == []


def test_a_force_that_looks_like_thousands(tmp_path):
    loads = [{"case": "g", "point": size, "at": "1 m"} for size in ("12.500 kg", "1.250 kN", "9.375 kN", "0.250 t")]
    (warning,) = compliance.load(save(tmp_path, document(beam([5], *loads)))).warnings
    assert ': "12.500 kg", "1.250 kN". If' in warning


def test_cyrillic_letters_that_look_latin(cli, tmp_path):
    assert 'type "XC1" in Latin' in cli("check", save(tmp_path, document(member(exposure="ХС1"))))[2]


def sparse(path, size):
    with path.open("wb") as file:
        file.truncate(size)
    return path


def with_table(folder, text):
    (folder / "f.csv").write_text("member,at,case,V [kN],M [kNm]\n" + text)
    return document(member(id="*"), forces={"files": "f.csv"})


TOO_LARGE = {
    "members": lambda _: document(*[{}] * (LIMITS.members + 1)),
    "cases": lambda _: document(member(), cases={f"c{i}": {} for i in range(LIMITS.cases + 1)}),
    "spans": lambda _: document(beam([5] * 100_000)),
    "loads": lambda _: document(beam([5], *[uniform("g", 1)] * (LIMITS.loads + 1))),
    "vertices": lambda _: document(member(section=polygon([(i, i * i % 97) for i in range(50_000)]))),
    "bars": lambda _: document(member(section=rectangle(10**6, 500), bars=[bars(9000, 8, from_top=50)])),
    "model": lambda folder: sparse(folder / "m.toml", 10**10),
    "endless model": lambda _: "/dev/zero",
    "table": lambda folder: document(member(), forces={"files": sparse(folder / "f.csv", 10**10).name}),
    "rows": lambda folder: with_table(folder, "a\n" * LIMITS.rows),
    "columns": lambda folder: with_table(folder, "," * 10**7),
    "members of a table": lambda f: with_table(f, "".join(f"{i},a,u,1,1\n" for i in range(LIMITS.members + 1))),
}


@pytest.mark.thorough(every=6)
@pytest.mark.parametrize("name", TOO_LARGE)
def test_past_a_limit_it_refuses_within_a_gigabyte(tmp_path, name):
    made = TOO_LARGE[name](tmp_path)
    command = [sys.executable, "-m", "compliance", "check", save(tmp_path, made) if isinstance(made, dict) else made]
    done = subprocess.run(
        command,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
    )
    assert done.returncode == 2
    assert "limit" in done.stderr or "more than" in done.stderr
    assert len(done.stderr) < 1000
