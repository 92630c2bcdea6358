"""A hint is given only where following it cannot give a wrong number."""

import pytest

from fdsl.base.diagnostics import nearest
from tests.helpers import errors

OTHER_THINGS = """
median:mean  mode:mean  p95:p05  p5:p50  repair_rate:rate  high:low  nor:or  nand:and  xnor:xor
nor:not  nor:xor  eta:beta  min:max  minimum:maximum  mtbf:mttf  mttr:mttf  pfh:pfd  raw:rrw
unavailability:availability  unloaded:loaded  atmost:atleast  lower:upper  shape:scale  log2:log10
pump_a:pump_b  PumpA:PumpB  pumpa:pumpb  pumpb:pump  channela:channelb  x12:x21  x1_2:x12  x5:x4
valve:valve1  inlet_valve:outlet_valve  repair_time:repair_rate  probit:logit  not_open:open
主泵失效:备泵失效  左制动器卡滞:右制动器卡滞  一号阀泄漏:二号阀泄漏  未闭合:闭合  λ:μ
"""
SLIPS = """
sirn:siren  drun:drum  rat:rate  raet:rate  Rate:rate  exponental:exponential  pmup_a:pump_a
repairrate:repair_rate  errorFactor:error_factor  at_least:atleast  intervall:interval  P05:p05
stimulos:stimulus  exakt:exact  --strct:--strict  制动轮打划:制动轮打滑  valv1:valve1
"""


@pytest.mark.parametrize("pair", OTHER_THINGS.split())
def test_a_name_for_something_else_is_not_offered(pair):
    one, other = pair.split(":")
    assert (nearest(one, [other]), nearest(other, [one])) == (None, None)


@pytest.mark.parametrize("pair", SLIPS.split())
def test_a_slip_of_the_hand_is_put_right(pair):
    typed, meant = pair.split(":")
    assert nearest(typed, [meant, "pump_b", "valve2", "time"]) == meant


def test_one_of_several_near_names_would_be_a_guess():
    assert nearest("sel", ["seal", "sell"]) is None
    assert nearest("Pump", ["pump", "PUMP"]) is None


@pytest.mark.parametrize(
    "text",
    [
        "tree A = s { event s = 0.1 } tree B = s { event s = 0.2 } tree T = s",
        "event a = 0.1 event b = 0.1 tree T = koon(1, a, b)",
        "let n = 7 // 2",
        "let t = 8,760",
        "tree T = a {\n  event a = 0.1\nevent supply = 0.1",
        "event a = uniform(0.1,0.2)",
    ],
)
def test_no_fix_is_offered_that_may_change_the_meaning(text):
    for fault in errors(text):
        assert not fault.fixes
        assert "did you mean" not in str(fault) and "0.1.0.2" not in str(fault)
