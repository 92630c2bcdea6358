"""`fdsl init`."""

import os
from pathlib import Path
from typing import Annotated

from fdsl.base import wording
from fdsl.base.diagnostics import mistake
from fdsl.base.files import refuse_locked, write_files
from fdsl.base.plain import harmless
from fdsl.base.sources import read_if_possible
from fdsl.base.wording import say, say_in
from fdsl.cli import console
from fdsl.cli.job import Force
from fdsl.cli.parameters import Argument
from fdsl.formats.registry import blank_workbook

# With `-text`, git stores and restores the very bytes whose hashes a report gives.
_RULES = [
    f"*.{ending} -text" for ending in ("fdsl", "csv", "tsv", "txt", "md", "xml", "opsa", "dft")
]


def command(
    folder: Annotated[Path, Argument(metavar="[DIR | FILE.xlsx]")] = Path(),
    force: Force = False,
) -> None:
    language = console.locale.language
    is_workbook = folder.suffix.lower() == ".xlsx"
    path, folder = (folder, folder.parent) if is_workbook else (folder / "model.fdsl", folder)
    attributes = folder / ".gitattributes"
    if os.path.lexists(path) and not force:
        raise mistake("commands.file-exists.starter", file=path)
    if os.path.isfile(folder):  # noqa: PTH113
        cause = say("files.not_a_folder", path=folder)
        raise mistake("commands.unwritable-file.starter", file=path, cause=cause)
    starter = Path(wording.__file__).parent / language / "starter.fdsl"
    files = {path: blank_workbook(language) if is_workbook else starter.read_bytes()}
    if not (is_workbook or os.path.lexists(attributes)):
        lines = [say_in(language, "commands.attributes.comment"), *_RULES, ""]
        files[attributes] = "\n".join(lines).encode()
    refuse_locked(files)
    write_files(files)
    shown = harmless(str(path))
    typed = shown if all(each.isalnum() or each in "._-/\\:" for each in shown) else f'"{shown}"'
    if is_workbook:
        console.write(say("tree_tables.workbook.done", file=shown, typed=typed))
        return
    console.write(say("review.init.done", file=shown, typed=typed))
    present = read_if_possible(attributes) or b""
    if lacking := [rule for rule in _RULES if rule.encode() not in present]:
        file = harmless(str(attributes))
        console.write(say("commands.attributes.add", file=file, rules="\n".join(lacking)))
