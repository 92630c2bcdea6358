import pytest

from fdsl.syntax.nodes import Broken
from tests.formats.openpsa.helpers import (
    event,
    fault_tree,
    gate,
    parameter,
    read_one,
    statements_of,
    xml,
)

PRIVATE = 'role="private"'


def in_tree(content):
    return statements_of(xml(fault_tree(content)))


def component(name, content, extra=""):
    return f'<define-component name="{name}" {extra}>{content}</define-component>'


def group(model, factors, distribution="$0.1", members="abc"):
    listed = "".join(f'<basic-event name="{name}"/>' for name in members)
    return (
        f'<define-CCF-group name="G" model="{model}"><members>{listed}</members>'
        f"<distribution>{distribution}</distribution>{factors}</define-CCF-group>"
    )


def factors(*levels):
    each = (f'<factor level="{level}">$0.{level}</factor>' for level in levels)
    return f"<factors>{''.join(each)}</factors>"


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("<and>@a<or>@b @c</or><and>@d @e</and></and>", "a and (b or c) and (d and e)"),
        ("<not><and>@a @b</and></not>", "not (a and b)"),
        ("<or><xor>@a</xor></or>", "a"),
        ("<nor>@a</nor>", "not a"),
        ("<xor>@a @b @c</xor>", "xor(a, b, c)"),
        ('<cardinality max="2" min="1">@a @b @c</cardinality>', "cardinality(1, 2, a, b, c)"),
        ('<imply><constant value="1"/>@a</imply>', "imply(true, a)"),
    ],
)
def test_formulas(formula, text):
    assert in_tree(gate("T", formula))[0] == f"tree T = {text}"


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("<sub>$1 <sub>$2 $3</sub>$4</sub>", "1 - (2 - 3) - 4"),
        ("<pow>$-2 <pow>$2. $-1e-006</pow></pow>", "(-2)^2^-1e-006"),
        ("<pow><pow>$2 $3</pow>$4</pow>", "(2^3)^4"),
        ("<log><pi/></log>", "ln(pi)"),
        ('<and><not><bool value="false"/></not><df>$1 $2</df></and>', "not false and 1 != 2"),
        ("<or>$5</or>", "5 != 0"),
        ("<switch>$5</switch>", "5"),
        (
            "<GLM>$1 $2 $3 $4</GLM>",
            "repairable(on_demand = 1, rate = 2, repair_rate = 3, time = 4)",
        ),
        ("<Weibull>$1 $2 $3 $4</Weibull>", "weibull(scale = 1, shape = 2, shift = 3, time = 4)"),
        ("<gamma-deviate>$1 $2</gamma-deviate>", "gamma(shape = 1, scale = 2)"),
        ("<lognormal-deviate>$1 $2</lognormal-deviate>", "lognormal(mu = 1, sigma = 2)"),
    ],
)
def test_expressions(expression, text):
    assert in_tree(parameter("x", expression)) == [f"let x = {text}"]


def test_a_gate_is_a_tree_unless_another_gate_of_its_own_fault_tree_uses_it():
    first = gate("A", "<or>@inner @B</or>") + component("c", gate("inner", "@x"))
    content = fault_tree(first) + fault_tree(gate("B", "@x"), name="Other")
    assert statements_of(xml(content)) == [
        "tree A = inner or B",
        "gate inner = x",
        "tree B = x",
        "event x",
    ]


def test_the_only_top_of_a_fault_tree_takes_its_label():
    label = "<label>No flow</label>"
    assert in_tree(label + gate("A", "@x")) == ['tree A "No flow" = x', "event x"]
    assert in_tree(label + gate("A", "@x") + gate("B", "@x")) == [
        "tree A = x",
        "tree B = x",
        "event x",
    ]


def test_a_local_name_comes_before_a_public_one_and_that_before_an_outer_one():
    inner = gate("G", "<or>@local @both @outer @c.local</or>") + event("local", extra=PRIVATE)
    outer = event("both", extra=PRIVATE) + event("outer", extra=PRIVATE) + component("c", inner)
    shared = f"<model-data>{event('local')}{event('both')}</model-data>"
    statements = statements_of(xml(fault_tree(outer) + shared))
    assert "tree G = `F.c.local` or both or `F.outer` or `F.c.local`" in statements


def test_a_stated_type_looks_past_a_local_name_of_another_type():
    content = gate("T", '<or><basic-event name="x"/>@x</or>') + gate("x", "@T2", PRIVATE)
    statements = statements_of(xml(fault_tree(content) + f"<model-data>{event('x')}</model-data>"))
    assert statements[0] == "tree T = x or `F.x`"


def test_a_role_is_inherited_through_components():
    nest = component(
        "c", component("d", event("x") + group("MGL", factors(2), members="ab")), PRIVATE
    )
    statements = in_tree(nest)
    assert statements[0] == "event `F.c.d.x` = 0.1"
    assert statements[-1] == "common_cause `F.c.d.G` = mgl([`F.c.d.a`, `F.c.d.b`], factors = [0.2])"


def test_events_keep_their_names_and_parameters_give_way():
    value = '<mul><parameter name="x"/><parameter name="pi"/><pi/><system-mission-time/></mul>'
    content = (
        event("x", value) + event("mission_time") + parameter("x", "$1") + parameter("pi", "$2")
    )
    assert in_tree(content) == [
        "event x = x_parameter * pi_parameter * 3.141592653589793 * mission_time_2",
        "event mission_time = 0.1",
        "let x_parameter = 1",
        "let pi_parameter = 2",
        "let mission_time_2 = 8760",
    ]


def test_the_members_of_a_group_share_one_draw_of_its_distribution():
    uncertain = "<beta-deviate>$1 $9</beta-deviate>"
    assert in_tree(group("beta-factor", "<factor>$0.2</factor>", uncertain, "ab")) == [
        "event a = G_probability",
        "event b = G_probability",
        "let G_probability = beta(a = 1, b = 9)",
        "common_cause G = beta_factor([a, b], beta = 0.2)",
    ]


def test_factors_go_by_their_levels_and_not_their_order():
    assert in_tree(group("alpha-factor", factors(3, 1, 2)))[-1].endswith("[0.1, 0.2, 0.3])")


def test_the_highest_levels_may_be_left_out_with_a_warning():
    statements, [diagnostic] = read_one(xml(group("MGL", factors(2))))
    assert [each.value for each in statements[-1].value.arguments[1].value.items] == [0.2, 0]
    assert (diagnostic.severity, diagnostic.code) == ("warning", "assumed-value")


def test_a_root_may_name_its_schema():
    root = '<opsa-mef xmlns:xsi="urn:x" xsi:noNamespaceSchemaLocation="mef.xsd">'
    assert statements_of(xml(fault_tree(event("a"))).replace("<opsa-mef>", root))


def mistakes(content):
    return [str(each) for each in read_one(xml(content))[1] if each.severity == "error"]


@pytest.mark.parametrize(
    "tag",
    [
        *("define-initiating-event-group", "set-gate", "set-basic-event", "set-parameter"),
        *("define-consequence", "define-consequence-group", "define-alignment"),
        *("define-substitution", "define-extern-library", "define-extern-function"),
        *("extern-function", "histogram"),
        *("include", "xi:include", "something-else"),
    ],
)
def test_what_is_unsupported_is_refused_by_name_and_line_wherever_it_stands(tag):
    places = [
        "{}",
        "<model-data>{}</model-data>",
        "<attributes>{}</attributes>",
        "<label>{}</label>",
        fault_tree("{}"),
        fault_tree(gate("G", "<and>@a{}</and>")),
        fault_tree(gate("G", '<and>@a<event name="a">{}</event></and>')),
        fault_tree(event("a", "$0.1 {}")),
        fault_tree(event("a", "<neg>{}</neg>")),
        fault_tree('<define-house-event name="h">{}</define-house-event>'),
        group("MGL", factors(2, 3) + "{}"),
    ]
    for place in places:
        [mistake] = mistakes(place.format(f'\n\n<{tag} name="x"/>'))
        assert mistake.startswith("m.xml:3:2: error[unsupported]")
        assert f"`{tag}`" in mistake


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (event("a", f"<periodic-test>{'$1 ' * 11}</periodic-test>"), "with 11 arguments is not"),
        (event("a", "<periodic-test>$1</periodic-test>"), "takes 4 or 5 arguments, and has 1"),
        (event("a", extra='rol="private"'), "no attribute `rol` (did you mean `role`?)"),
        (event("a", extra='role="secret"'), "cannot be `secret`"),
        (event("a", '<float value="0,1"/>'), "write a decimal point"),
        (event("a", '<float value="NaN"/>'), "`NaN` is not a finite number"),
        (event("a", '<float value="1_0"/>'), "`1_0` is not a finite number"),
        (event("a", "$1e999"), "too large"),
        (event("a", "$1e-999"), "too small"),
        (event("a", '<int value="0.5"/>'), "not a whole number"),
        (event("a", "0.1"), "cannot hold the text `0.1`"),
        (event("a", "@b"), "`event` cannot stand where a number is wanted"),
        (event("a", "<switch><case>$1 $2</case></switch>"), "when no `case` holds"),
        (
            event("a", '<system-mission-time unit="years"/>'),
            "is in `hours`, and is used here in `years`",
        ),
        (event("a", '<parameter name="mission_time"/>'), "no parameter is called `mission_time`"),
        (event("a", '<parameter name="pi"/>'), "no parameter is called `pi`"),
        (event("a", '<parameter name="a"/>'), "`a` is a basic event, not a parameter"),
        (event(" "), "cannot be a name"),
        (gate("G", "@a @b"), "put its inputs inside `and` or `or`"),
        (gate("G", ""), "the gate `G` has no formula"),
        (gate("G", "<and/>"), "takes 1 or more arguments, and has 0"),
        (gate("G", "<atleast>@a</atleast>"), "needs the attribute `min`"),
        (gate("G", '<atleast min="two">@a</atleast>'), "must be a whole number"),
        (gate("G", '<gate name="a"/>') + event("a"), "`a` is a basic event, not a gate"),
        (gate("G", '<event name="G" type="house-event"/>'), "is a gate, not a house event"),
        (component("c", "") * 2, "the component `F.c` is defined twice"),
        (group("MGL", factors(3)), "no factor of level 2"),
        (group("MGL", factors(2, 2)), "level 2 has a second `factor`"),
        (group("MGL", factors(1, 2, 3)), "level 1, and the group's run from 2 to 3"),
        (group("beta-factor", factors(2, 3)), "takes one `factor`"),
        (group("beta-factor", factors(2), members="a"), "two members or more"),
        (group("MGL", ""), "has no `factor`"),
        (group("gamma", factors(2)), "cannot be `gamma`"),
    ],
)
def test_a_mistake_is_named(content, message):
    [mistake] = mistakes(fault_tree(content))
    assert message in mistake


def test_one_run_reports_each_mistake_and_the_names_stay_defined():
    statements, diagnostics = read_one(
        xml(fault_tree(event("a", "0.1") + group("MGL", "", members="bc")))
    )
    assert len(diagnostics) == 2
    assert {each.name.dotted for each in statements if isinstance(each, Broken)} == set("aGbc")


def test_a_private_and_a_public_event_at_one_path_are_refused():
    twins = event("a", extra=PRIVATE) + event("a", "$0.2")
    assert "defined twice" in str(read_one(xml(fault_tree(gate("Top", "@a") + twins))))
