"""A file is read rightly or refused, whatever it was saved as."""

import pytest

import fdsl
from fdsl.base.decoding import decode
from tests.helpers import run

LABELS = {
    "gbk": "泵 阀 甲 失效 系统 状态 模式 铆钉 A泵 O形圈 pH值 80℃ ≤5 λ值 馬達故障 冷却水泵无法启动",
    "cp1252": "Größe 80°C µm N/m² ±5 Öl Tür été não año l’eau défaillance Überdruck 5€ gemäß",
    "cp950": "馬達故障 閥門 煞車失效 冷卻水 感測器 壓力過高 備用泵 斷路器 安全閥 系統失效",
    "cp932": "ポンプ 弁の故障 電源喪失 ブレーキ 冷却水 圧力が高い ﾎﾟﾝﾌﾟ故障 表示灯 性能",
    "utf-8": "λ µΩ ±5°C ϵ ŷ σ̂ Δt m² é Öl żółw şi насос да Ελλάδα 失效 lỗi",
}
EACH = [(codec, label) for codec, labels in LABELS.items() for label in labels.split()]
MODEL = 'tree T "{}" = a\nevent a = 0.1\n'
XML = """{}<opsa-mef><define-fault-tree name="F"><define-gate name="T"><label>{}</label>
<basic-event name="a"/></define-gate></define-fault-tree><model-data><define-basic-event name="a">
<float value="0.1"/></define-basic-event></model-data></opsa-mef>"""
WHOLE = [
    ("gbk", "失效"),
    ("cp1252", "Über 80°C, Größe"),
    ("cp950", "冷卻水泵故障"),
    ("cp932", "ポンプの性能"),
    ("utf-16-le", "阀门"),
]


@pytest.mark.parametrize(("codec", "label"), EACH)
def test_one_short_label_is_enough(codec, label):
    text = MODEL.format(label)
    assert decode(text.encode(codec), "m.fdsl") == text


@pytest.mark.parametrize(("codec", "label"), WHOLE)
def test_models_tables_and_open_psa_are_read_alike(tmp_path, codec, label):
    files = {
        "m.fdsl": f'import csv("t.csv")\ntree T "{label}" = a',
        "t.csv": f'name,label,value\na,"{label}",0.1\n',
        "m.xml": XML.format("", label),
    }
    for name, text in files.items():
        (tmp_path / name).write_bytes(text.encode(codec))
    model, foreign = fdsl.load(tmp_path / "m.fdsl"), fdsl.load(tmp_path / "m.xml")
    assert {model.trees["T"].label, model.events["a"].label, foreign.trees["T"].label} == {label}
    assert not model.diagnostics


@pytest.mark.parametrize(("codec", "label"), WHOLE)
def test_a_note_has_an_encoding_of_its_own(tmp_path, codec, label):
    (tmp_path / "n.md").write_bytes(f"Scope: {label}".encode(codec))
    (tmp_path / "m.fdsl").write_text('note "Scope" = file("n.md")', "utf-8")
    assert fdsl.load(tmp_path / "m.fdsl").notes[0][1] == f"Scope: {label}"


@pytest.mark.parametrize("declared", ["ISO-8859-1", "GB2312", "UTF-8", "Big5"])
@pytest.mark.parametrize(
    ("codec", "label"), [("utf-8", "Größe"), ("gbk", "冷却水泵无法启动"), ("cp932", "ポンプの性能")]
)
def test_a_declaration_that_an_editor_left_behind_garbles_nothing(tmp_path, declared, codec, label):
    text = XML.format(f'<?xml version="1.0" encoding="{declared}"?>', label)
    (tmp_path / "m.xml").write_bytes(text.encode(codec))
    assert fdsl.load(tmp_path / "m.xml").trees["T"].label == label


@pytest.mark.parametrize(("codec", "label"), WHOLE)
def test_fmt_keeps_the_encoding(tmp_path, codec, label):
    path = tmp_path / "m.fdsl"
    path.write_bytes(MODEL.format(label).replace(" = ", "=").encode(codec))
    assert run("fmt", path).status == 0
    assert path.read_bytes() == MODEL.format(label).encode(codec)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("# 冷却水泵无法启动\n".encode() + "# 80°C".encode("cp1252"), "not text in UTF-8"),
        ("# Größe über\n".encode() + "# Tür".encode("cp1252"), "not text in UTF-8"),
        ("# 冷却水泵无法启动\n# 阀".encode("gbk")[:-1], "not text in GBK"),
        ("\n# ﾎﾟﾝﾌﾟ".encode("cp932"), "or Shift-JIS"),
        ("\n# Är tom".encode("cp1252"), "may be Windows-1252"),
    ],
)
def test_what_cannot_be_told_is_refused_at_its_line_and_left_alone(tmp_path, content, cause):
    (tmp_path / "m.fdsl").write_bytes(content)
    for command in ("check", "fmt"):
        ran = run(command, tmp_path / "m.fdsl")
        assert ran.status == 2 and cause in ran.err and "m.fdsl:2:" in ran.err
    assert (tmp_path / "m.fdsl").read_bytes() == content


@pytest.mark.parametrize("label", "氨坝瓣棒磅舱叉尘秤尺挡吊蝶浮杆")
def test_one_everyday_character_in_gbk_is_not_refused(label):
    text = MODEL.format(label)
    assert decode(text.encode("gbk"), "m.fdsl") == text


@pytest.mark.parametrize("label", ["任", "供"])
def test_a_short_big5_label_is_not_taken_for_stray_kana_in_gbk(label):
    text = f'tree T "{label}" = a\n'
    assert decode(text.encode("big5"), "m.fdsl") == text
