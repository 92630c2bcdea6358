"""The edit that a message offers mends its mistake."""

import pytest

from fdsl.compiler import compile_files


@pytest.mark.parametrize(
    "line",
    [
        "gate G = pupm",
        "gate G = pump&pump",
        "evnt e = 0.1",
        "event e = 0,5",
        "event e = exponential(rte = 1, time = 1)",
        "event e = human.misasembly(phase = functioning, P1 = low)",
        "event e = human.misassembly(phase = functionin, P1 = low)",
        "event e = human.misassembly(phase = functioning)",
        "event e = fit.clearance(phase = functioning, P1 = low, c1 = yes)",
        "event e = fit.clearance(phase = functioning, P1 = low,)",
        "require T.exakt < 1",
    ],
)
def test_a_fix_mends_its_mistake(line, tmp_path):
    def messages(last_line):
        (tmp_path / "m.fdsl").write_text(f"tree T = pump event pump = 0.1\n{last_line}", "utf-8")
        found = compile_files([tmp_path / "m.fdsl"]).diagnostics
        return [each for each in found if each.code not in ("unused", "repeated-input")]

    [fault] = messages(line)
    _, span, text = fault.fixes[0]
    assert messages(line[: span.column - 1] + text + line[span.end_column - 1 :]) == []
