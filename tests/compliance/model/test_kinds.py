"""One class for each kind of member."""

import pickle

import jsonschema
import pytest

import compliance
from compliance.engine.registry import Registry
from compliance.engine.schema import model_schema
from compliance.model import KINDS, Beam, Column, Member
from compliance.model.unused import unused_keys
from compliance_reports import kinds
from specimens import BY_FORCES, CASES, COLUMN, ON_SPANS
from specimens import KINDS as SPECIMENS
from support import document, save, stirrups

ONE_OF_EACH = {fields["kind"]: fields for fields in SPECIMENS.values()}
FLAT = ONE_OF_EACH["flat_slab"]


def model_of(fields):
    return document({"id": "M"} | fields, cases=CASES)


def refusal(folder, fields):
    with pytest.raises(compliance.InputError) as caught:
        compliance.load(save(folder, model_of(fields)))
    return str(caught.value)


@pytest.mark.parametrize("kind", KINDS)
def test_every_key_can_be_read_on_every_kind(kind):
    member = compliance.Model.model_validate(model_of(ONE_OF_EACH[kind])).members[0]
    assert type(member) is KINDS[kind]
    foreign = {key for table in KINDS.values() for key in table.model_fields} - type(member).model_fields.keys()
    for copy in (member, member.changed(id="N"), pickle.loads(pickle.dumps(member)), member.model_copy(deep=True)):
        assert not any(getattr(copy, key) for key in foreign - {"ends"})


def test_a_member_changes_its_kind_and_keeps_its_values():
    beam = Member.model_validate({"id": "M", "end_anchorage": "30 cm"} | BY_FORCES)
    strut = beam.changed(kind="column")
    assert (type(beam), type(strut), strut.kind, strut.end_anchorage) == (Beam, Column, "column", 300)
    assert strut.is_compression_member
    assert len(strut.placed) > len(beam.placed)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (ON_SPANS | {"punching": FLAT["punching"]}, "M, punching: belongs to a member of kind flat_slab; check the"),
        (ON_SPANS | {"puncing": 1}, 'M, puncing: unknown key; "punching" belongs to a member of kind flat_slab'),
        (COLUMN | {"end_anchorage": "30 cm"}, "M, end_anchorage: belongs to a member of kind beam or slab; check"),
        (FLAT | {"spans": ["5 m"]}, "M, spans: belongs to a member of kind beam, slab or column; remove it or check"),
        (FLAT | {"redistribution": "10 %"}, "M, redistribution: belongs to a member of kind beam, slab or column"),
    ],
)
def test_a_key_of_another_kind_is_refused_with_its_remedy(tmp_path, fields, message):
    assert message in refusal(tmp_path, fields)


def test_an_error_offers_only_the_keys_of_the_kind(tmp_path):
    offered = refusal(tmp_path, FLAT | {"zzz": 1}).split("choose from: ")[1].split(", ")
    assert "punching" in offered
    assert not {"spans", "stirrups"} & set(offered)


def test_an_unknown_kind_hides_no_other_fault(tmp_path):
    kind, concrete = refusal(tmp_path, FLAT | {"kind": "flatslab", "concrete": "X"}).splitlines()
    assert 'M, kind: "flatslab" is not known; did you mean "flat_slab"?' in kind
    assert "M, concrete: " in concrete


def test_a_flat_slab_opens_with_keys_that_say_or_do_nothing():
    empty = {"spans": [], "loads": [], "self_weight": False, "held_down": False, "redistribution": "0 %"}
    model = compliance.Model.model_validate(model_of(FLAT | empty | {"humidity": "60 %", "stirrups": stirrups(8, 150)}))
    assert [warning.split(": ")[-1] for warning in unused_keys(model)] == ["humidity, stirrups."]


def test_the_schema_has_the_keys_of_each_kind_and_no_others():
    schema = model_schema(Registry())
    for kind, table in KINDS.items():
        assert tuple(schema["$defs"][table.__name__]["properties"]) == table.own_keys()
        jsonschema.validate(model_of(ONE_OF_EACH[kind]), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(model_of(COLUMN | {"end_anchorage": "30 cm"}), schema)


def test_the_report_knows_every_kind():
    assert kinds.KINDS.keys() == KINDS.keys()


def test_the_model_has_no_circle_even_for_the_type_checker():
    """import-linter is set to overlook imports under TYPE_CHECKING."""
    grimp = pytest.importorskip("grimp", reason="it comes with import-linter, in the extra `lint`")
    assert not grimp.build_graph("compliance", cache_dir=None).nominate_cycle_breakers("compliance.model")
