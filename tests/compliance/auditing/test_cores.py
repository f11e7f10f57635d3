"""Cores by EN 13791, and the reduced partial factor for strength measured in place."""

import pytest

import compliance
from specimens import KINDS
from support import document, member, row, save


def cores(results, diameter=100, length=200, **more):
    size = {"diameter": f"{diameter} mm", "length": f"{length} mm"}
    return {"cores": [f"{result} MPa" for result in results], "evaluation": "EN 13791", "core_size": size} | more


def audited(survey, fields=None):
    content = document((fields or member(row("g", M=50, V=20))) | {"id": "M", "survey": survey})
    return compliance.audit(compliance.Model.model_validate(content), ["ec2"]).members[0]


@pytest.mark.parametrize(
    ("survey", "f_ck"),
    [
        (cores([30] * 8), 30 * (1 - 2.00 * 0.08)),
        (cores([30] * 12, 50, 50), 0.82 * 30 * (1 - 1.87 * 0.08)),
        # Of 40 cores, one lies far below the rest, so its margin governs.
        (cores([40] * 39 + [20]), 24),
        (cores([40] * 39 + [19]), 22),
        (cores([40] * 39 + [15]), 17),
        (cores([40] * 39 + [11.5]), 12.5),
        (cores([40] * 39 + [20], length=100), 0.82 * 20 + 3),
    ],
)
def test_by_hand(survey, f_ck):
    result = audited(survey)
    assert result.found.concrete.f_ck == pytest.approx(f_ck)
    assert "EN 13791" in result.sample[-1].label
    assert any("by EN 13791" in note and "for new work" in note for note in result.codes["ec2"].notes)


def test_the_mean_is_converted_and_has_no_factor():
    short, long = audited(cores([40] * 8, length=100, reduced_gamma_c=True)), audited(cores([32.8] * 8))
    assert short.mean_safety.factor == pytest.approx(long.mean_safety.factor)


def test_the_reduced_factor_is_for_the_measured_compressive_strength_alone():
    usual, reduced = (audited({"cores": ["40 MPa"] * 8, "reduced_gamma_c": on}).codes["ec2"] for on in (False, True))
    assert [code.find("bending").values["f_cd"] for code in (usual, reduced)] == pytest.approx([32 / 1.5, 32 / 1.3])
    assert reduced.find("shear").values["C_Rd_c"] == pytest.approx(0.12)
    assert any("Annex D" in note and "A.2.3" in note for note in reduced.notes)


def test_the_concrete_at_transfer_keeps_its_factor():
    fields = KINDS["post-tensioned"] | {"loads": []}
    result = audited({"cores": ["50 MPa"] * 8, "reduced_gamma_c": True}, fields)
    assert result.codes["ec2"].find("end_block.bearing").values["f_cd_t"] == pytest.approx(35 / 1.5)


@pytest.mark.parametrize(
    ("changes", "top", "message"),
    [
        ({"survey": cores([30] * 7)}, {}, "survey.cores: EN 13791 needs 8 cores"),
        ({"survey": cores([30] * 11, 50, 100)}, {}, "or 12 of Ø50 mm"),
        ({"survey": cores([30] * 8, length=150)}, {}, "these are 1.50:1"),
        ({"survey": cores([30] * 8, evaluation="EN 1990")}, {}, "survey.core_size: belongs to"),
        ({"survey": {"cores": ["30 MPa"] * 8, "evaluation": "EN 13791"}}, {}, "survey.core_size: is missing"),
        ({"survey": {"cubes": ["30 MPa"] * 8, "reduced_gamma_c": True}}, {}, "give them as cores"),
        ({"concrete": {"name": "C30/37", "reduced_gamma_c": True}}, {}, "state it in [members.survey]"),
        ({"survey": cores([30] * 8, reduced_gamma_c=True)}, {"audit": {"current": "bab87"}}, "is a rule of EC2"),
    ],
)
def test_refusals(tmp_path, changes, top, message):
    with pytest.raises(compliance.InputError) as error:
        compliance.audit(compliance.load(save(tmp_path, document(member(row("g", M=10), **changes), **top))))
    assert message in str(error.value)
