"""One member under very many cases."""

import tracemalloc

from compliance.plugin import combinations
from support import beam, document, run, uniform


def model(count):
    cases = {"g": {"kind": "permanent"}} | {f"p{i}": {"kind": "variable", "category": "B"} for i in range(count)}
    loads = [{"case": f"p{i}", "point": f"{(-1) ** i * (1 + i % 4)} kN", "at": f"{1 + i % 3} m"} for i in range(count)]
    return document(beam([6], uniform("g", 10), *loads, response=False), cases=cases)


def test_patterns_that_repeat_change_no_result(monkeypatch):
    once = run(model(14), "bab87", "ec2").to_json()
    monkeypatch.setattr(combinations, "distinct", lambda patterns: patterns)
    assert run(model(14), "bab87", "ec2").to_json() == once


def test_twice_the_cases_take_about_twice_the_memory():
    run(model(2), "bab87")
    peaks = []
    for count in (30, 60):
        tracemalloc.start()
        run(model(count), "bab87")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 2.5 * peaks[0]
