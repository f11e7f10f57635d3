"""Published examples of a characteristic strength from test results."""

import compliance
from compliance.formula import Working
from compliance.plugin.tables import Tables, read_entries
from compliance_ec2 import CODE
from compliance_ec2.assessment import characteristic
from support import document, member, row


def test_cores_by_en_13791(example):
    figure, results = example("cores"), (16.4, 18.9, 20.3, 17.6, 21.8, 19.4, 15.9, 18.2, 20.9, 17.1)
    survey = {"cores": [f"{result} MPa" for result in results], "evaluation": "EN 13791"}
    survey |= {"core_size": {"diameter": "100 mm", "length": "200 mm"}}
    model = compliance.Model.model_validate(document(member(row("g", M=10), survey=survey)))
    steps = {step.key: step.in_unit for step in compliance.audit(model, ["ec2"]).members[0].sample}
    figure("Mean, MPa", steps["f_m"], "18.65")
    figure("Standard deviation, MPa", steps["s"], "1.963")
    figure("From the lowest result, MPa", steps["f_ck_low"], "17.9")
    figure("f_ck,is, MPa", steps["f_ck"], "14.88")


def test_annex_d(example):
    figure, results, entries = example("annex-d"), [312, 301, 308, 306], read_entries(CODE.tables)
    working = Working((0, 0))
    floored = working.add(characteristic(Tables(entries), results, "X_k")).value
    figure("k_n", next(step.value for step in working.steps if step.key == "k_n"), "2.631")
    figure("With V at least 0.10, MPa", floored, "226.0")
    entries["ec2.tests.scatter"] = entries["ec2.tests.scatter"].model_copy(update={"value": {"least": 0.0}})
    figure("Without that floor, MPa", float(characteristic(Tables(entries), results, "X_k")), "294.7")
