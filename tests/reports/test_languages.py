import re

import polib
import pytest

import catalogues
import compliance
from compliance.engine.registry import Registry
from compliance.formula import Provenance, given
from compliance.language import TAGS, cyrillic, load_language, placeholders
from compliance.plugin import Code, Criterion, ReportOptions, Rule, hookimpl
from compliance_reports.document import render
from support import MODELS, ROOT, document, member, row, run, save


def in_language(tag, result, plugins=(), **options):
    language = load_language(tag, Registry(plugins).catalogues)
    return render(result, ReportOptions(language, **options)), language


@pytest.mark.parametrize("language", catalogues.LANGUAGES)
def test_every_phrase_is_translated(language):
    """If not, run tools/catalogues.py and fill in what it adds."""
    for package, phrases in catalogues.phrases().items():
        entries = {
            e.msgid: e.msgstr for e in polib.pofile(str(package / "locale" / f"{language}.po")).translated_entries()
        }
        assert entries.keys() == phrases.keys()
        assert [phrase for phrase, words in entries.items() if placeholders(words) != placeholders(phrase)] == []


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize(
    "model", [*(ROOT / "examples").glob("*.toml"), *MODELS.glob("*.toml")], ids=lambda path: path.stem
)
def test_no_report_asks_for_a_phrase_that_is_missing(model):
    page, language = in_language("sr-Cyrl", compliance.check(compliance.load(model)))
    assert language.missing == set()
    worked = " ".join(re.findall('<p class="(?:step|conclusion)">(.*?)(?:<i>|</p>)', page))
    assert re.search(r"\d,\d", worked)
    assert not re.search(r"\d\.\d", worked.replace("p0.1k", ""))


@pytest.mark.thorough
def test_nor_does_an_audit():
    audit = compliance.audit(compliance.load(ROOT / "examples" / "industrial-hall.toml"))
    assert in_language("sl", audit, summary=True)[1].missing == set()


def test_nor_does_a_design():
    assert in_language("hr", compliance.design(compliance.load(MODELS / "sections.toml")))[1].missing == set()


@pytest.mark.parametrize("tag", TAGS[1:])
def test_what_a_user_must_type_survives_translation(tag):
    typed = re.compile(r'\b[a-z]+(?:[_.][a-z]+)+\b|\b\w+ = (?:"[^"]*"|true|false)')
    catalogue = load_language(tag, Registry().catalogues).catalogue
    del catalogue["self_weight"]
    assert [
        (key, words) for phrase, words in catalogue.items() for key in typed.findall(phrase) if key not in words
    ] == []


def test_cyrillic_leaves_symbols_alone():
    latin = "Ljuska i džep: σ_c za f_ck u kN, {x:.2f} m po EC2 za XC3; d je `bars`, in``jektiranje"
    assert cyrillic(latin) == "Љуска и џеп: σ_c за f_ck у kN, {x:.2f} m по EC2 за XC3; d је `bars`, ин``јектирање"


def test_a_users_words_stay_as_they_are():
    cases = {"concrete": {"kind": "permanent"}}
    content = document(
        member(row("concrete", "Cover", M=10.5), id="Shear 1.5"), cases=cases, project={"name": "Summary"}
    )
    page, _ = in_language("sr-Cyrl", run(content, "ec2"))
    assert all(
        words in page
        for words in ("<h1>Summary</h1>", "Shear 1.5", "Cover; ", "1,35 × concrete", "<sub>concrete</sub>", "10,5")
    )


def test_the_command_line(cli, tmp_path):
    path = save(tmp_path, document(member(row(M=500))))
    assert "NE USTREZA" in cli("check", path, "--lang", "sl")[1]
    assert cli("check", path, "--lang", "hr", "--json", "-")[1] == cli("check", path, "--json", "-")[1]
    assert cli("check", path, "--lang", "de")[0] == 2


def test_a_plugin_brings_its_catalogue(tmp_path):
    (tmp_path / "sr_Latn.po").write_text(
        'msgid "Own check"\nmsgstr "Sopstvena provera"\n\nmsgid "pass"\nmsgstr "x"\n', encoding="utf-8"
    )
    criterion = Criterion("Own check", Provenance("x.rule", "Own check", "1", "", True), given("a", 1), given("b", 2))

    class Plugin:
        @hookimpl
        def compliance_codes(self):
            return [Code("x", "X", "", 2000, "", [], [Rule("own", "Own check", lambda job: [criterion])])]

        @hookimpl
        def compliance_catalogues(self):
            return [tmp_path]

    result = compliance.check(compliance.Model.model_validate(document(member(row(M=1)))), ["x"], plugins=[Plugin()])
    page, _ = in_language("sr-Cyrl", result, [Plugin()])
    assert ("Сопствена провера" in page, "задовољава" in page) == (True, True)
