import errno
import re

import pytest

from fdsl.base.files import cause_of
from fdsl.base.plain import width
from fdsl.base.wording import translate
from fdsl.cli import COMMANDS
from tests.helpers import run

CHINESE = re.compile("[\u4e00-\u9fff]")


@pytest.mark.parametrize("command", [(), *((each,) for each in COMMANDS)], ids=str)
def test_help_is_chinese_wherever_the_language_is_given(command, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    shown = run(*command, "--help", "--lang", "zh")
    assert shown.status == 0
    assert all(CHINESE.search(line) for line in re.findall(r"(?m)^(?:  )?\S.*", shown.out))
    assert max(map(width, shown.out.splitlines())) < 80
    assert run(*command, "--lang=zh", "-h") == run("--lang", "zh", *command, "-h") == shown
    monkeypatch.setenv("FDSL_LANG", "zh")
    assert run(*command, "--help") == shown
    assert run(*command, "--help", "--lang", "en").out.isascii()


@pytest.mark.parametrize("value", ["zh", "ZH", "zh_CN", "zh-CN", "zh_CN.UTF-8", "zh-Hans", "zh "])
def test_the_variable_may_name_a_locale(value, monkeypatch):
    monkeypatch.setenv("FDSL_LANG", value)
    assert run("fmt", "absent.fdsl").err.startswith("错误[unreadable-file]: 无法读取")


@pytest.mark.parametrize(("value", "flag"), [("", ()), ("en_GB", ()), ("fr", ("--lang", "en"))])
def test_the_flag_wins_and_an_empty_variable_is_none(value, flag, monkeypatch):
    monkeypatch.setenv("FDSL_LANG", value)
    assert run("fmt", "absent.fdsl", *flag).err.startswith("error[unreadable-file]: cannot read")


@pytest.mark.parametrize(
    ("typed", "english", "chinese"),
    [
        ("reprot", "did you mean `report`?", "没有 `reprot` 这个命令"),
        ("check m --strct", "did you mean `--strict`?", "没有 `--strct` 这个选项"),
        ("check", "missing argument `MODEL...`", "缺少参数 `MODEL...`"),
        ("draw m", "missing option `-o, --output FILE`", "缺少选项"),
        ("verify a b", "extra arguments: `a`, `b`", "多余的参数：`a`、`b`"),
        ("report m --top", "`--top` needs a value", "缺少取值"),
        ("check m --strict=1", "`--strict` takes no value", "不带取值"),
        ("report m --top x", "`x` for `--top`, which takes a whole number", "可取：整数"),
        ("report m --cutoff x", "`x` for `--cutoff`, which takes a number", "可取：数值"),
        ("report m --digits 0", "`0` for `--digits`, which takes a whole number from", "1～17"),
        ("cutsets m --max-order -1", "0 or more", "不小于 0"),
        ("verify --format x", "`x` for `--format`, which takes `text` or `json`", "`text` 或"),
        ("verify --lang fr", "`fr` for `--lang`, which takes `en` or `zh`", "`en` 或 `zh`"),
    ],
)
def test_a_mistake_in_the_command_line_is_worded(typed, english, chinese, monkeypatch):
    for language, expected in (("en", english), ("zh", chinese)):
        monkeypatch.setenv("FDSL_LANG", language)
        ran = run(*typed.split())
        assert (ran.status, ran.out) == (2, "")
        assert expected in ran.err


def test_json_stays_english_and_annotations_do_not(tmp_path):
    (model := tmp_path / "m.fdsl").write_text("tree T = (")
    in_json = run("check", model, "--format", "json", "--lang", "zh")
    assert in_json.out == run("check", model, "--format", "json").out
    annotation = run("check", tmp_path / "absent.fdsl", "--format", "github", "--lang", "zh").out
    assert annotation.startswith("::error title=unreadable-file::无法读取")


def test_fmt_tells_what_it_did_in_the_language(tmp_path):
    (model := tmp_path / "m.fdsl").write_text("let  a=1")
    assert run("fmt", model, "--lang", "zh").out == f"已整理 {model}\n"


def test_a_rare_cause_keeps_the_words_of_the_system():
    assert translate(cause_of(OSError(errno.ENOSPC, "full")), "zh") == "磁盘空间不足"
    assert translate(cause_of(OSError(errno.EXDEV, "Cross-device")), "zh") == "Cross-device"


def test_a_shell_completes_a_command_with_its_summary(monkeypatch):
    monkeypatch.setenv("_FDSL_COMPLETE", "complete_zsh")
    monkeypatch.setenv("_TYPER_COMPLETE_ARGS", "fdsl rep")
    monkeypatch.setenv("FDSL_LANG", "zh")
    assert '"report":"显示分析结果，或将其写入文件。"' in run().out
