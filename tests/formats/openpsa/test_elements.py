"""XML as people save it, and XML that must not be trusted."""

import pytest

from tests.formats.openpsa.helpers import event, fault_tree, gate, read_one, statements_of, xml

MODEL = xml(fault_tree(gate("顶", "<label>泵 停转</label>@泵") + "\n" + event("泵")))
READ = ['tree 顶 "泵 停转" = 泵', "event 泵 = 0.1"]


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n'


def refusal(content):
    statements, [diagnostic] = read_one(content)
    assert not statements
    return str(diagnostic)


@pytest.mark.parametrize(
    ("declaration", "encoding"),
    [
        *(("", each) for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "gb18030")),
        (declared("GB2312"), "gbk"),
        (declared("GB18030"), "gb18030"),
        (declared("UTF-16"), "utf-16"),
        (declared("UTF-16"), "utf-16-be"),
        # An editor saved these in another encoding and left the declaration alone.
        (declared("UTF-8"), "gbk"),
        (declared("UTF-8"), "utf-16"),
        (declared("UTF-16"), "utf-8"),
        (declared("GBK"), "utf-8"),
        (declared("no-such-encoding"), "utf-8"),
        (f"\n  {declared('UTF-8')}<!DOCTYPE opsa-mef>", "utf-8"),
    ],
)
def test_a_file_reads_the_same_in_each_encoding(declaration, encoding):
    assert statements_of((declaration + MODEL).encode(encoding)) == READ


@pytest.mark.parametrize(
    ("encoding", "name"), [("ISO-8859-1", "Défaut"), ("Big5", "馬達"), ("windows-1251", "насос")]
)
def test_a_declared_legacy_encoding_is_followed(encoding, name):
    content = declared(encoding) + xml(fault_tree(event(name)))
    assert statements_of(content.encode(encoding)) == [f"event {name} = 0.1"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_places_count_lines_and_characters(line_end):
    tree, pump = read_one((declared("UTF-8") + MODEL).replace("\n", line_end))[0]
    first, second = MODEL.split("\n")
    assert tree.value.span[1:5] == (2, first.rindex("泵") + 1, 2, first.rindex("泵") + 2)
    assert pump.name.span[1:3] == (3, second.index("泵") + 1)


def test_a_label_is_its_words_whatever_their_layout():
    label = "<label>\n  a &amp; <![CDATA[<b>]]><!-- c --> <!-- d -->e\n</label>"
    assert statements_of(xml(fault_tree(event("x", f"{label}$1")))) == ['event x "a & <b> e" = 1']


def test_an_entity_bomb_is_refused_at_its_first_declaration():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(30))
    bomb = f'<!DOCTYPE opsa-mef [\n<!ENTITY e0 "x">{entities}]>{xml("<label>&e30;</label>")}'
    assert refusal(bomb).startswith("m.xml:2:")
    assert "the entity `e0`" in refusal(bomb)


@pytest.mark.parametrize(
    "doctype",
    [
        '[<!ENTITY x SYSTEM "other.txt">]',
        '[<!ENTITY % x SYSTEM "other.txt"> %x;]',
        'SYSTEM "a.dtd"',
    ],
)
def test_an_external_entity_is_refused(doctype):
    assert "external entity" in refusal(f"<!DOCTYPE opsa-mef {doctype}>{MODEL}")


def test_a_doctype_cannot_slip_in_default_attributes():
    doctype = '<!DOCTYPE opsa-mef [<!ATTLIST define-gate role CDATA "private">]>'
    assert "declarations inside a DOCTYPE" in refusal(doctype + MODEL)


def test_nesting_is_read_up_to_the_limit_and_refused_past_it():
    def negated(times):
        return xml(fault_tree(gate("G", "<not>" * times + "@a" + "</not>" * times)))

    assert statements_of(negated(99)) == ["tree G = " + "not " * 99 + "a", "event a"]
    assert "error[limit]" in refusal(negated(100))
    assert "error[limit]" in refusal(negated(50_000))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "starts with `<opsa-mef>`"),
        (bytes(range(256)), "not-text"),
        ("<opsa-mef>\n<model-data>\n</opsa-mef>", "`model-data`, opened on line 2, is not closed"),
        ("<opsa-mef><label>a & b</label></opsa-mef>", "write `&amp;` for `&`"),
        ("<opsa-mef><label>&nbsp;</label></opsa-mef>", "undefined entity"),
        ("<scram/>", "this one is `scram`"),
    ],
)
def test_a_file_that_is_not_a_model_is_refused_with_the_cause(content, message):
    assert message in refusal(content)
