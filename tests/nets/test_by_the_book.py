"""Members designed by the simple rules of a textbook pass, or fail for a reason that those rules do not look at."""

import pytest

import book
import compliance
from support import document, run

COUNT = 160
OPEN = ("fail", "not_checked")


def shortfalls(code, members):
    result = compliance.check(compliance.Model.model_validate(document(*members)), [code], working=None)
    found = {
        member.id: [(check.id, check.status) for check in member.codes[code].checks if check.status in OPEN]
        for member in result.members
    }
    return {name: checks for name, checks in found.items() if checks}


@pytest.mark.thorough
def test_under_ec2_every_one_passes():
    assert shortfalls("ec2", book.members("ec2", COUNT)) == {}


@pytest.fixture(scope="module")
def yugoslav():
    members = book.members("bab87", COUNT)
    return members, shortfalls("bab87", members)


@pytest.mark.thorough
def test_under_bab87_only_the_cracks_of_some_beams_are_too_wide(yugoslav):
    """The book designs for strength alone, and BAB87 allows 0.2 mm under lasting loads where EC2 allows 0.4."""
    members, found = yugoslav
    assert {tuple(checks) for checks in found.values()} == {(("crack_width", "fail"),)}
    assert {member["kind"] for member in members if member["id"] in found} == {"beam"}
    assert len(found) < COUNT / 10


@pytest.mark.thorough
def test_those_beams_meet_the_limit_for_all_loads(yugoslav):
    members, found = yugoslav
    cracked = run(document(*(member for member in members if member["id"] in found)), "bab87").members
    for member in cracked:
        lasting, every = member.codes["bab87"].find("crack_width").verifications
        assert (lasting.title, every.title) == ("Lasting loads", "All loads")
        assert every.utilisation < 1 < lasting.utilisation
