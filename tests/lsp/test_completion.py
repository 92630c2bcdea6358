import pytest

pytestmark = pytest.mark.asyncio(loop_scope="session")

MODEL = """\
let mission = 10
event 市电 = 0.1
event `pump-1` = 0.1
house bypass = false
data shots = counts(stimulus = [1, 2, 3], trials = [9, 9, 9], responses = [1, 4, 8])
assess R = binomial(trials = 300, confidence = 0.9)
tree 通道 = cpu { event cpu = 0.1 house off = false }
gate A = copy(通道)
"""
IN_TREE = "tree T = x {\n  phase before_arming\n  event y = 0.1\n  "


@pytest.mark.parametrize(
    ("typed", "offered", "not_offered"),
    [
        ("ev‸", "event tree require", "mission phase"),
        (IN_TREE + "‸", "event gate", "tree let"),
        (IN_TREE + "gate g = y ‸", "and or because", "y"),
        (IN_TREE + "gate g = (y or ‸", "y 市电 bypass 通道 atleast", "cpu mission shots"),
        (IN_TREE + "gate g = y or\n  gate h = atleast(2, y, ‸", "y g 市电", "mission"),
        ("tree U = ‸ { event z = 0.1 }", "z 市电", "cpu"),
        (IN_TREE + "}\ngate g = ‸", "T 市电", "y"),
        ("gate g = A.‸", "cpu off", "市电 exact"),
        ("require A.average(over = mission).‸", "mean p95", "exact cpu"),
        ("gate g = copy(‸", "通道", "市电"),
        ("gate g = pand(市电, ‸", "order_factor bypass", "mission"),
        ("dependency D = ‸", "triggers in_order exclusive", "pand"),
        ("dependency D = triggers(‸", "市电 通道", "mission"),
        ("dependency D = triggers(市电, [A.cpu], ‸", "probability", "市电"),
        ("tree U = x { phase ‸", "before_arming functioning", "event"),
        (IN_TREE + "event x = ‸", "part.spring exponential mission R", "motion.slider y"),
        (IN_TREE + "event x = part.‸", "spring pin", "exponential"),
        (IN_TREE + "event x = part.spring(‸", "P1 b1 b4", "a1 mission"),
        (IN_TREE + "event x = part.pin(P1 = min(1, 2), b1 = 1,\n ‸)", "b2 b5", "P1 b1 b4"),
        (IN_TREE + "event x = part.spring(b1 = ‸", "loaded unloaded", "screened b2"),
        (IN_TREE + "event x ＝ part.spring（P1 ＝ l‸", "low high", "loaded"),
        ("event x = exponential(rate = lognormal(‸", "mean error_factor", "time"),
        ("event x = exponential(time = 2 * ‸", "mission", "rate 市电"),
        ("event x = 1 - R.‸", "reliability failure_upper", "mu"),
        ("assess S = ‸", "sensitivity k_factor", "exponential"),
        ("assess S = sensitivity(‸", "shots mu scale", "mission"),
        ("assess S = sensitivity(shots, ‸", "scale bound", "shots data"),
        ("assess S = sensitivity(shots, distribution = ‸", "normal logistic", "log"),
        ("assess S = sensitivity(nothing)\nlet m = S.‸", "mu sigma", "estimate"),
        ('data d = xlsx("a.xlsx", ‸', "sheet group stimulus", "label"),
        ('import csv("a.csv", ‸', "label decimal", "sheet stimulus"),
        ("common_cause C = beta_factor([A.cpu, ‸", "市电 A", "mission beta"),
        ("common_cause C = mgl([a, b], ‸", "factors", "beta"),
        ('require "Safe" 通道.‸', "exact min_order average cpu", "mu"),
        ("require 通道.peak(over = ‸", "mission", "市电"),
        ("case Open { mission = 1, ‸", "bypass 通道 市电", "tree"),
        ("let life = 15 ‸", "years h FIT because", "mission"),
        ("let life = mission ‸", "because", "years"),
        ("case Open { 通道.‸", "off cpu", "exact"),
    ],
)
async def test_what_fits_is_offered_in_a_half_written_file(editor, typed, offered, not_offered):
    labels = set(await editor.completions(MODEL + typed))
    assert set(offered.split()) <= labels
    assert not set(not_offered.split()) & labels


@pytest.mark.parametrize(
    "typed",
    ["# gate g = ‸", 'event x "a.‸', 'note "n" = """one\ngate g = ‸', "let q = 0.‸", "event ‸"],
)
async def test_nothing_is_offered_in_text_a_number_or_a_new_name(editor, typed):
    assert await editor.completions(MODEL + typed) == {}


@pytest.mark.parametrize(
    ("typed", "chosen", "result"),
    [
        ('gate 𠮷 "🔥" = 市‸ or bypass', "市电", 'gate 𠮷 "🔥" = 市电 or bypass'),
        ("gate g = pu‸", "pump-1", "gate g = `pump-1`"),
        ("gate g = `pu‸`", "pump-1", "gate g = `pump-1`"),
        ("event x = weibull(sh‸)", "shape", "event x = weibull(shape = )"),
    ],
)
async def test_a_choice_replaces_the_word_being_typed(editor, typed, chosen, result):
    item = (await editor.completions(MODEL + typed))[chosen]
    assert editor.edited([item.text_edit]) == MODEL + result


async def test_names_come_from_imports_and_tables(editor):
    editor.save("lib.fdsl", 'event mains "Mains lost" = 0.1\nimport csv("e.csv")')
    editor.save("e.csv", "name,value\n阀门,0.1\n")
    offers = await editor.completions('import "lib.fdsl"\ntree T = ‸')
    assert "阀门" in offers and "Mains lost" in offers["mains"].detail


async def test_a_long_list_is_narrowed_by_what_is_typed(editor):
    events = "".join(f"event e{n} = 0.1\n" for n in range(1200))
    assert set(await editor.completions(f"{events}tree T = e119‸")) == {
        f"e119{digit}" for digit in ["", *"0123456789"]
    }
