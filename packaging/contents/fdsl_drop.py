"""Builds the report of each model that is dropped on a script, beside the model, and opens it.

The first argument is the language. Any status but 0 keeps the window open.
"""

import subprocess
import sys
import webbrowser
from pathlib import Path

from fdsl.base.files import stamp
from fdsl.cli import console

USAGE = {
    "en": "Drop a model or a workbook on this script to build its report.\n",
    "zh": "请把模型文件或工作簿拖放到此脚本上，即可生成报告。\n",
}


def models_among(files: list[Path]) -> list[list[Path]]:
    """Open-PSA files make one model together; any other file is a model by itself."""
    parts = [file for file in files if file.suffix.lower() == ".xml"]
    return [[file] for file in files if file not in parts] + ([parts] if parts else [])


def build_and_open(model: list[Path], language: str) -> int:
    folder = model[0].parent / "out" / (model[0].stem.strip(". ") or "model")
    report = folder / "report.html"
    before = stamp(report)
    build = [sys.executable, "-I", "-m", "fdsl", "build", "--lang", language, "-o", folder]
    status = subprocess.run([*build, *model], check=False).returncode
    # After a mistake, the report of an earlier run must not pass for this one's.
    if stamp(report) not in (None, before):
        webbrowser.open(str(report))
    return status


def main(language: str, *dropped: str) -> int:
    if not dropped:
        console.prepare()
        console.tell(USAGE[language])
        return console.REFUSED
    models = models_among([Path(each).absolute() for each in dropped])
    return max(build_and_open(model, language) for model in models)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
