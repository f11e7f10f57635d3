"""No combination of cases is lost, however many there are."""

from itertools import product

import numpy as np
import pytest

from compliance.limits import LIMITS
from compliance.model import Case
from compliance.plugin.actions import Effect
from compliance.plugin.patterns import for_sections
from support import CASES, FOUR, bars, beam, document, exact, member, rectangle, row, under, uniform


@pytest.mark.parametrize(
    "categories", [("snow", "snow"), ("snow", "snow_above_1000m"), ("wind", "wind"), ("temperature", "temperature")]
)
def test_cases_of_one_action_lead_together(categories):
    cases = {name: {"kind": "variable", "category": category} for name, category in zip("ab", categories, strict=True)}
    found = under("ec2", document(member(row("a", M=60), row("b", M=60)), cases=cases)).find("bending")
    assert (found.demand, found.status) == (exact(1.5 * 120), "fail")


@pytest.mark.parametrize("small", [3, 7])
def test_three_forces_from_three_cases_act_together(small):
    forces = [row("n", N=-1100), row("y", M=25), row("z", M_z=25)]
    forces += [row(f"small{i}", N=-0.001) for i in range(small)]
    cases = {entry["case"]: CASES["p"] for entry in forces}
    fields = {"kind": "column", "section": rectangle(300, 300), "bars": FOUR}
    found = under("ec2", document(member(*forces, **fields), cases=cases)).find("bending")
    together = under("ec2", member(row(N=-1650, M=37.5, M_z=37.5), **fields)).find("bending")
    assert found.utilisation == exact(together.utilisation)


@pytest.mark.parametrize("seed", range(5))
def test_the_patterns_reach_as_far_as_all_subsets(seed):
    """In any direction, the farthest subset is that of the effects which point that way."""
    random = np.random.default_rng(seed)
    forces = random.integers(-2, 3, (12, 3, 4)) * random.random((12, 1, 4))
    nothing, case = np.zeros(4), Case(kind="variable")
    patterns = for_sections([Effect("", case, N, nothing, M, M_z, nothing, nothing == 0) for N, M, M_z in forces])
    reach = np.einsum("dk,eks->des", random.normal(size=(300, 3)), forces)
    assert np.einsum("des,eps->dps", reach, patterns).max(axis=1) == exact(reach.clip(0).sum(axis=1))


def test_many_cases_lose_no_combination():
    """Nine cases are too many to list in full; here all 512 subsets are given one by one instead."""
    forces = np.random.default_rng(1).uniform(-1, 1, (9, 3)) * [150, 10, 15]
    cases = {f"q{i}": {"kind": "variable", "category": "E"} for i in range(9)}
    rows = [row(f"q{i}", N=N, V=V, M=M) for i, (N, V, M) in enumerate(forces.tolist())]
    sums = (1.5 * np.array(list(product([0, 1], repeat=9))) @ forces).tolist()
    listed = [row(at=str(i), N=N, V=V, M=M) for i, (N, V, M) in enumerate(sums)]
    found = under("ec2", document(member(*rows), cases=cases)).find("bending")
    assert found.utilisation == pytest.approx(under("ec2", member(*listed)).find("bending").utilisation)


def test_many_cases_lose_no_shear_on_the_weaker_face():
    """1.5 × (q0 + q1) hogs slightly, and lies on no corner of the polygon of V and M."""
    forces = [(25, -10), (14, 9), (6, 3), (1, 2), (1, 3), (1, 4)]
    cases = {f"q{i}": {"kind": "variable", "category": "E"} for i in range(6)}
    rows = [row(f"q{i}", V=V, M=M) for i, (V, M) in enumerate(forces)]
    fields = member(*rows, bars=[bars(4, 25, from_bottom=50), bars(2, 12, from_top=50)])
    assert under("ec2", document(fields, cases=cases)).find("shear").status == "fail"


def test_too_many_combinations_are_not_checked():
    cases = CASES | {f"q{i}": {"kind": "variable", "category": "B"} for i in range(40)}
    content = document(beam([5] * 30, *(uniform(f"q{i}", 1) for i in range(40)), response=False), cases=cases)
    assert "too many combinations" in under("ec2", content).find("bending").notes[0]


def test_hundreds_of_factored_cases():
    cases = {f"u{i}": {"kind": "ultimate"} for i in range(LIMITS.cases)}
    content = document(member(*(row(f"u{i}", M=i / 5) for i in range(LIMITS.cases))), cases=cases)
    assert under("ec2", content).find("bending").demand == pytest.approx(99.8)
