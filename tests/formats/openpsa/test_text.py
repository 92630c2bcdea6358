from fdsl.formats.openpsa.read.fdsl_text import as_text
from tests.formats.openpsa.helpers import (
    event,
    fault_tree,
    gate,
    in_memory,
    parameter,
    read_one,
    xml,
)


def attributes(**values):
    listed = (f'<attribute name="{n.replace("_", "-")}" value="{v}"/>' for n, v in values.items())
    return f"<attributes>{''.join(listed)}</attributes>"


def converted(content):
    return as_text(["m.xml"], in_memory(content))


def test_labels_units_attributes_comments_and_structure_survive():
    rate = parameter("rate", "<label>Failure rate</label>$2.0e-6", 'unit="hours-1"')
    law = '<exponential><parameter name="rate"/><system-mission-time/></exponential>'
    tree = f"""<label>Cooling water</label>
    {gate("Cooling", "<label>No flow</label><or>@valve @Pumps.Both</or>")}
    {event("valve", attributes(flavor="undeveloped") + "$0.01", 'role="private"')}
    <define-component name="Pumps"><label>Pump room</label>
      <!-- Checked in May -->
      {gate("Both", "<and>@p1 @p2</and>")}
      {event("p1", attributes(room="B12") + law)} <!-- The old one -->
      {event("p2", law)}
    </define-component>"""
    content = xml(f"{fault_tree(tree, 'Cooling')}<model-data>{rate}</model-data>")
    text, [diagnostic] = converted(f"<!-- Revision C -->\n{content}")
    assert text == (
        "# Revision C\n\n"
        "# Open-PSA fault tree Cooling: Cooling water\n"
        'tree Cooling "No flow" = valve or Both {\n'
        "  undeveloped valve = 0.01\n"
        "}\n\n"
        "# Component Cooling.Pumps: Pump room\n"
        "# Checked in May\n"
        "gate Both = p1 and p2\n\n"
        "# The old one\n"
        "# room = B12\n"
        "event p1 = exponential(rate = rate, time = mission_time)\n"
        "event p2 = exponential(rate = rate, time = mission_time)\n\n"
        'let rate "Failure rate" = 2.0e-6/h\n'
        "let mission_time = 8760 h\n"
    )
    assert "kept as comments" in diagnostic.message


def test_an_attribute_cannot_break_out_of_its_comment():
    text, _ = converted(xml(fault_tree(event("a", attributes(x="1&#10;event b = 1") + "$0.1"))))
    assert [line for line in text.splitlines() if not line.startswith("#")] == ["event a = 0.1"]


def test_a_private_name_stays_outside_its_tree_if_it_would_hide_another():
    tree = gate("T", "@x") + event("x", extra='role="private"')
    text, _ = converted(xml(f"{fault_tree(tree, 'T')}<model-data>{event('x')}</model-data>"))
    assert "tree T = `T.x`\n" in text


HANDBOOK = attributes(
    fdsl_handbook="fit.engagement_short",
    fdsl_phase="before_arming",
    fdsl_P1="low",
    fdsl_c1="tested",
)


def test_numbers_edited_in_another_tool_win_over_our_attributes():
    text, _ = converted(xml(fault_tree(event("a", f"{HANDBOOK}<mul>$3e-6 $1.5</mul>"))))
    assert "fit.engagement_short(phase = before_arming, P1 = 3e-6, c1 = 1.5)" in text


def test_a_value_that_is_no_longer_the_handbooks_product_is_read_as_it_stands():
    [statement], [diagnostic] = read_one(xml(fault_tree(event("a", f"{HANDBOOK}$0.25"))))
    assert (statement.value.value, diagnostic.code) == (0.25, "stale-attribute")


def test_a_normal_event_that_was_given_another_probability_keeps_it():
    text, _ = converted(xml(fault_tree(event("a", attributes(fdsl_kind="normal") + "$0.5"))))
    assert "condition a = 0.5" in text


def test_an_original_name_is_dropped_once_another_tool_has_renamed_the_event():
    value = attributes(fdsl_name="pump 1") + "$0.1"
    text, _ = converted(xml(fault_tree(event("copy", value) + event("pump-1", value))))
    assert text.endswith("event copy = 0.1\nevent `pump 1` = 0.1\n")
