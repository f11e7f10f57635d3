"""Grades of concrete and their laws. Beam R is `member()`: M_Rd = 170.0 kNm, V_Rd,c = 74.4 kN."""

import pytest

from support import exact, girder, member, row, under


def ec2(check_id, *forces, **changes):
    return under("ec2", member(*forces, **changes)).find(check_id)


@pytest.mark.parametrize(("grade", "status"), [("MB31.4", "fail"), ("MB31.5", "pass"), ("MB31.6", "pass")])
def test_a_least_value_below_at_and_above_its_limit(grade, status):
    assert under("pnb71", girder({"concrete_at_transfer": grade})).find("transfer_strength").status == status


def test_the_law_of_c45_is_that_of_normal_concrete():
    values = ec2("bending", row(M=100), concrete="C45/55").values
    assert (values["epsilon_cu"], values["f_cd"]) == exact((3.5, 30))


def test_a_cube_grade_is_not_a_cylinder_strength():
    assert ec2("bending", row(M=100), concrete="MB30").values["f_ck"] == 25
    assert under("bab87", member(row(M=100), concrete="C25/30")).find("bending").values["f_B"] == 20.5


def test_high_strength_has_its_own_law():
    values = ec2("bending", row(M=100), concrete="C70/85").values
    assert (values["epsilon_c2"], values["epsilon_cu"], values["n"]) == exact((2.416, 2.656, 1.437))


@pytest.mark.parametrize("code", ["pnb71", "ec2"])
def test_concrete_cannot_be_stronger_at_transfer_in_the_other_notation(code):
    assert (
        under(code, girder({"concrete_at_transfer": "C50/60"})).find("stress.transfer.tension").status == "not_checked"
    )
